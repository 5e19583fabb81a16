import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Request, type Route } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { FakeDns } from '../../../parity-tests/support/FakeDns';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();

test('a host that publishes ECH keys is reached with an ordinary handshake, which names it', async () => {
  const echConfigList = ByteString.encodeUtf8('keys');
  const dns = new FakeDns().set('private.test', ['127.0.0.1']);
  dns.addRecord('private.test', { echConfigList });
  const server = await rule.newServer();
  server.enqueue(new MockResponse({ body: 'hello' }));

  let route: Route | undefined;
  const client = enableTls(rule.newClient(), [server])
    .newBuilder()
    .dns(dns)
    .addNetworkInterceptor((chain) => {
      route = chain.connection()!.route();
      return chain.proceed(chain.request());
    })
    .build();
  const response = await client.newCall(new Request({ url: `https://private.test:${server.port}/` })).execute();

  expect(await response.body.string()).toBe('hello');
  expect(route?.echConfigList).toEqual(echConfigList);
  expect((await server.takeRequest()).handshakeServerNames).toEqual(['private.test']);
});
