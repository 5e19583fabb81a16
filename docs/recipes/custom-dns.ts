// Resolves names from a table, as /etc/hosts or a service registry would.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Proxy, Request, UnknownHostException } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse());

  const hosts = new Map([['orders.test', ['127.0.0.1']]]);
  const client = new OkHttpClient.Builder()
    .dns((hostname) => {
      const addresses = hosts.get(hostname);
      // To fall back to the system instead, return Dns.SYSTEM.lookup(hostname).
      if (addresses === undefined) throw new UnknownHostException(hostname);
      return addresses;
    })
    // A proxy would resolve the name itself.
    .proxy(Proxy.NO_PROXY)
    .build();
  const get = (host: string) => client.newCall(new Request({ url: `http://${host}:${server.port}/` })).execute();

  await using response = await get('orders.test');
  const host = (await server.takeRequest()).headers.get('Host');
  console.log(response.code, 'from', host);
  assert.equal(host, `orders.test:${server.port}`);
  await assert.rejects(get('stock.test'), UnknownHostException);
}

void main();
