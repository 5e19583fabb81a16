// The call path's deliberate differences from upstream, as docs/differences.md lists them.
import { MockResponse } from '@okhttp-ts/mockwebserver';
import { CompressionInterceptor, ConnectionSpec, Gzip, Protocol, Request, Response } from '@okhttp-ts/okhttp';
import {
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  ProtocolException,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../parity-tests/support/RawServer';

const rule = new OkHttpClientTestRule();
const OK = 'HTTP/1.1 200 OK\r\n';
const secrets = { Authorization: 'a', Cookie: 'b=c', 'Proxy-Authorization': 'd' };
const redirectTo = (url: unknown) => new MockResponse({ code: 302, headers: { Location: String(url) } });
const secretsIn = ({ headers }: Pick<Request, 'headers'>) =>
  Object.keys(secrets).filter((name) => headers.get(name) !== null);

describe('a redirect', () => {
  test('keeps credentials within an origin, and drops them all beyond it', async () => {
    const [first, second] = [await rule.newServer(), await rule.newServer()];
    first.enqueue(redirectTo('/next'));
    first.enqueue(redirectTo(second.url('/')));
    second.enqueue(new MockResponse());

    await (
      await rule
        .newClient()
        .newCall(new Request({ url: first.url('/'), headers: secrets }))
        .execute()
    ).close();
    await first.takeRequest();
    expect(secretsIn(await first.takeRequest())).toEqual(Object.keys(secrets));
    expect(secretsIn(await second.takeRequest())).toEqual([]);
  });

  test('keeps Proxy-Authorization for the proxy that forwards it, but not for a tunnel', async () => {
    const proxy = await rule.newServer();
    proxy.enqueue(redirectTo('http://b.test/'));
    proxy.enqueue(redirectTo('https://c.test/'));
    proxy.enqueue(new MockResponse.Builder().inTunnel().code(403).build());
    const followUps: Request[] = [];
    const client = rule
      .newClientBuilder()
      .proxy(proxy.proxyAddress)
      .eventListener({ followUpDecision: (_call, _response, next) => followUps.push(next!) });

    await assertFails(IOException, () =>
      client
        .build()
        .newCall(new Request({ url: 'http://a.test/', headers: secrets }))
        .execute(),
    );
    expect(followUps.map(secretsIn)).toEqual([['Proxy-Authorization'], []]);
  });
});

describe.each(['Content-Length: 0\r\n\r\n', 'Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n', '\r\n'])(
  'an empty gzip body [%j]',
  (rest) => {
    test.each([false, true])('reads as empty [interceptor: %s]', async (intercepted) => {
      await using server = await RawServer.start((socket) => socket.end(`${OK}Content-Encoding: gzip\r\n${rest}`));
      const client = rule.newClientBuilder();
      if (intercepted) client.addInterceptor(new CompressionInterceptor(Gzip));
      const response = await client
        .build()
        .newCall(new Request({ url: server.url }))
        .execute();
      expect(await response.body.string()).toBe('');
    });
  },
);

test('a client without TLS does not send an https request in cleartext', async () => {
  const server = await rule.newServer();
  const client = rule.newClientBuilder().connectionSpecs([ConnectionSpec.CLEARTEXT]).build();
  const url = server.url('/').newBuilder().scheme('https').build();
  await assertFails(
    IllegalStateException,
    () => client.newCall(new Request({ url })).execute(),
    'CLEARTEXT-only client',
  );
  expect(server.requestCount).toBe(0);
});

describe('what would be an unchecked exception upstream', () => {
  test('a negative Content-Length', async () => {
    await using server = await RawServer.start((socket) => socket.write(`${OK}Content-Length: -5\r\n\r\n`));
    await assertFails(ProtocolException, () =>
      rule
        .newClient()
        .newCall(new Request({ url: server.url }))
        .execute(),
    );
  });

  test('a huge Retry-After', async () => {
    const server = await rule.newServer();
    server.enqueue(new MockResponse({ code: 503, headers: { 'Retry-After': '99999999999' } }));
    await using response = await rule
      .newClient()
      .newCall(new Request({ url: server.url('/') }))
      .execute();
    expect(response.code).toBe(503);
  });
});

test.each([
  ['digits', '0', ProtocolException],
  ['extensions', ';', EOFException],
])('endless chunk %s are cut off', async (_name, filler, type) => {
  await using server = await RawServer.start((socket) =>
    socket.write(`${OK}Transfer-Encoding: chunked\r\n\r\n0${filler.repeat(300_000)}`),
  );
  const response = await rule
    .newClient()
    .newCall(new Request({ url: server.url }))
    .execute();
  await assertFails(type, () => response.body.string());
});

test.each(['GET / HTTP/1.1\r\nX: y\r\n\r\nGET', 'A B', 'A\0'])('the method %j is refused', (method) => {
  assertThrows(
    IllegalArgumentException,
    () => new Request({ url: 'http://localhost/', method }),
    /^Unexpected char in method/,
  );
});

describe('a name look-up that never ends', () => {
  const request = new Request({ url: 'http://a.test/' });
  const stalled = () => rule.newClientBuilder().dns(() => new Promise<never>(() => {}));

  test('yields to cancel', async () => {
    const call = stalled()
      .eventListener({ dnsStart: (it) => setImmediate(() => it.cancel()) })
      .build()
      .newCall(request);
    await assertFails(IOException, () => call.execute(), 'Canceled');
  });

  test('yields to the call timeout', async () => {
    await assertFails(
      InterruptedIOException,
      () => stalled().callTimeout(50).build().newCall(request).execute(),
      'timeout',
    );
  });
});

test('an exception from a callback is logged', async () => {
  const thrown = new Error('boom');
  const client = rule
    .newClientBuilder()
    .addInterceptor((chain) =>
      new Response.Builder().request(chain.request()).protocol(Protocol.HTTP_1_1).code(200).message('OK').build(),
    );
  client
    .build()
    .newCall(new Request({ url: 'http://a.test/' }))
    .enqueue({ onFailure() {}, onResponse: () => Promise.reject(thrown) });
  expect(await rule.takeUncaughtException()).toBe(thrown);
});
