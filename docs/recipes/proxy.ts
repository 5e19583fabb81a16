// Calls through an HTTP proxy that wants a password: forwarded for http, and in a tunnel for https.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { Credentials, OkHttpClient, Proxy, Request } from '@okhttp-ts/okhttp';
import { TlsUtil } from '@okhttp-ts/okhttp/tls';

async function main(): Promise<void> {
  const certificates = TlsUtil.localhost();
  await using forwarder = new MockWebServer();
  await forwarder.start();
  forwarder.enqueue(new MockResponse({ body: 'forwarded' }));

  // This one plays both the proxy and, inside the tunnel, the server.
  await using tunnel = new MockWebServer();
  tunnel.useHttps(certificates.sslSocketFactory());
  await tunnel.start();
  tunnel.enqueue(new MockResponse.Builder().inTunnel().build());
  tunnel.enqueue(new MockResponse({ body: 'tunneled' }));

  async function getThrough(proxy: MockWebServer, url: string): Promise<string> {
    // Without proxy(), a client follows http_proxy, https_proxy and no_proxy. socks5:// works too.
    const client = new OkHttpClient.Builder()
      .proxy(Proxy.get(`http://ann:secret@localhost:${proxy.port}`))
      .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
      .build();
    await using response = await client.newCall(new Request({ url })).execute();

    const { requestLine, headers } = await proxy.takeRequest();
    console.log(requestLine);
    assert.equal(headers.get('Proxy-Authorization'), Credentials.basic('ann', 'secret'));
    return await response.body.string();
  }

  assert.equal(await getThrough(forwarder, 'http://shop.test/'), 'forwarded');
  assert.equal(await getThrough(tunnel, `https://localhost:${tunnel.port}/`), 'tunneled');
  // The password went to the proxy alone.
  assert.equal((await tunnel.takeRequest()).headers.get('Proxy-Authorization'), null);
}

void main();
