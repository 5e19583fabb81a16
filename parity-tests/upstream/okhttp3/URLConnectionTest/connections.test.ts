import dns from 'node:dns';
import { SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  ConnectException,
  IllegalArgumentException,
  IOException,
  SocketFactory,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { RuntimeException } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { Stopwatch } from '../../../support/Stopwatch';
import {
  assertContent,
  assertExchangeIndexes,
  awaitDisconnect,
  CHUNKED,
  client,
  closeStream,
  configure,
  enqueue,
  FIXED_LENGTH,
  getResponse,
  mock,
  newRequest,
  post,
  readAscii,
  readByte,
  server,
  shutdownInput,
  useHttp2,
  useHttps,
} from './fixture';

const { CloseSocket, ShutdownConnection } = SocketEffect;

describe('okhttp3.URLConnectionTest', () => {
  afterEach(() => jest.restoreAllMocks());

  test('connectRetriesUntilConnectedOrFailed', async () => {
    const request = newRequest('/foo');
    await server.close();
    await assertFails(IOException, () => getResponse(request));
  });

  // The unread tail of one response must not turn up in the next.
  test('bug2939', async () => {
    const response = CHUNKED.response('ABCDE\nFGHIJ\nKLMNO\nPQR', 8);
    enqueue(response, response);
    await using first = await getResponse();
    expect(await first.body.source().readUtf8(5)).toBe('ABCDE');
    await using second = await getResponse();
    expect(await second.body.source().readUtf8(5)).toBe('ABCDE');
  });

  test.each([
    ['connectionsArePooled', FIXED_LENGTH],
    ['chunkedConnectionsArePooled', CHUNKED],
  ])('%s', async (_, kind) => {
    for (const [index, path] of ['/foo', '/bar?baz=quux', '/z'].entries()) {
      enqueue(kind.response('ABCDEFGHIJKLMNOPQR', 5));
      await assertContent('ABCDEFGHIJKLMNOPQR', getResponse(path));
      await assertExchangeIndexes(index);
    }
  });

  test.each([
    ['serverClosesSocket', ShutdownConnection],
    ['serverShutdownInput', shutdownInput],
    ['serverShutdownOutput', new CloseSocket({ closeSocket: false, shutdownOutput: true })],
  ])('%s', async (_, effect) => {
    // Twice, because the broken connection may take one.
    const after = { body: 'This comes after a busted connection' };
    enqueue(mock().body("This connection won't pool properly").onResponseEnd(effect), after, after);

    const first = await getResponse('/a');
    first.body.source().timeout().timeout(5000);
    await assertContent("This connection won't pool properly", first);
    await assertExchangeIndexes(0);
    await awaitDisconnect();

    const second = await getResponse('/b');
    first.body.source().timeout().timeout(100);
    await assertContent(after.body, second);
    const indexes = [(await server.takeRequest()).exchangeIndex];
    if (server.requestCount === 3) indexes.push((await server.takeRequest()).exchangeIndex);
    expect(indexes).toContain(0);
  });

  test('invalidHost', async () => {
    // What looks like an address goes to the system's resolver and not to the client's Dns, so that is faked too.
    const notFound = Object.assign(new Error('not found'), { code: 'ENOTFOUND' });
    jest.spyOn(dns, 'lookup').mockImplementation((...args) => process.nextTick(args.at(-1) as never, notFound));
    await assertFails(UnknownHostException, () => getResponse('http://1234.1.1.1/index.html'));
  });

  test.each([
    ['dnsFailureThrowsIOException', 'http://host.unlikelytld'],
    ['malformedUrlThrowsUnknownHostException', 'http://-/foo.html'],
  ])('%s', async (_, url) => {
    await assertFails(UnknownHostException, () => getResponse(url));
  });

  test('unexpectedExceptionSync', async () => {
    configure((it) =>
      it.dns(() => {
        throw new RuntimeException('boom!');
      }),
    );
    enqueue({});
    await assertFails(RuntimeException, getResponse, 'boom!');
  });

  test.each([
    ['connectHttpViaSocketFactory', false],
    ['connectHttpsViaSocketFactory', true],
  ])('%s', async (_, https) => {
    if (https) useHttps();
    enqueue({});
    configure((it) =>
      it.socketFactory(() => {
        throw new IllegalArgumentException('useless');
      }),
    );
    await assertFails(IllegalArgumentException, getResponse, 'useless');

    configure((it) => it.socketFactory(SocketFactory.getDefault()));
    expect((await getResponse()).code).toBe(200);
  });

  test('disconnectedConnection', async () => {
    enqueue(mock().throttleBody(2, 10_000).body('ABCD'));
    const call = client.newCall(newRequest().build());
    const stream = (await call.execute()).body.byteStream();
    expect(await readAscii(stream, 1)).toBe('A');
    call.cancel();
    // 'B' may have arrived already, but 'C' has not.
    await assertFails(IOException, () => readByte(stream).then(() => readByte(stream)));
    await closeStream(stream);
  });

  test('disconnectDuringConnect_cookieJar', async () => {
    const loadForRequest = () => {
      call.cancel();
      return [];
    };
    configure((it) => it.cookieJar({ saveFromResponse() {}, loadForRequest }));
    const call = client.newCall(newRequest().build());
    await assertFails(IOException, () => call.execute(), 'Canceled');
  });

  test('disconnectBeforeConnect', async () => {
    enqueue({ body: 'A' });
    const call = client.newCall(newRequest().build());
    call.cancel();
    await assertFails(IOException, () => call.execute());
  });

  test('endOfStreamResponseIsNotPooled', async () => {
    enqueue(mock().body('{}').clearHeaders().onResponseEnd(ShutdownConnection));
    await assertContent('{}', getResponse());
    expect(client.connectionPool.idleConnectionCount()).toBe(0);
  });

  test.each([
    ['earlyDisconnectDoesntHarmPoolingWithChunkedEncoding', CHUNKED],
    ['earlyDisconnectDoesntHarmPoolingWithFixedLengthEncoding', FIXED_LENGTH],
  ])('%s', async (_, kind) => {
    for (const content of ['ABCDEFGHIJK', 'LMNOPQRSTUV']) {
      enqueue(kind.response(content, 1024));
      const call = client.newCall(newRequest().build());
      const stream = (await call.execute()).body.byteStream();
      expect(await readAscii(stream, 5)).toBe(content.slice(0, 5));
      await closeStream(stream);
      call.cancel();
    }
    await assertExchangeIndexes(0, 1);
  });

  test('streamDiscardingIsTimely', async () => {
    // The whole body takes ten seconds, though no single read takes long.
    enqueue(mock().body(new Uint8Array(100_000)).throttleBody(100, 10), { body: 'A' });
    const watch = new Stopwatch();
    await closeStream((await getResponse()).body.byteStream());
    watch.expectElapsed(0, 500);

    await assertContent('A', getResponse());
    await assertExchangeIndexes(0, 0);
  });

  test('connectionCloseInRequest', async () => {
    enqueue({}, {});
    expect((await getResponse(newRequest().header('Connection', 'close'))).code).toBe(200);
    expect((await getResponse()).code).toBe(200);
    await assertExchangeIndexes(0, 0);
  });

  test('connectionCloseInResponse', async () => {
    enqueue({ headers: { Connection: 'close' } }, {});
    expect((await getResponse()).code).toBe(200);
    expect((await getResponse()).code).toBe(200);
    await assertExchangeIndexes(0, 0);
  });

  test('getHeadersThrows', async () => {
    enqueue(mock().onRequestStart(new CloseSocket()));
    await assertFails(IOException, getResponse);
  });

  test('getKeepAlive', async () => {
    enqueue({ body: 'ABC' });
    const response = await getResponse();
    response.body.source().timeout().timeout(5000);
    await assertContent('ABC', response);
    await server.close();
    await assertFails(ConnectException, getResponse);
  });

  const requestTimeout = () =>
    mock().code(408).addHeader('Connection', 'Close').body('You took too long!').onResponseEnd(ShutdownConnection);

  test('getClientRequestTimeout', async () => {
    enqueue(requestTimeout(), { body: 'Body' });
    const response = await getResponse();
    expect(response.code).toBe(200);
    await assertContent('Body', response);
  });

  test.each([
    ['bufferedBodyWithClientRequestTimeout', 'Hello'],
    ['streamedBodyWithClientRequestTimeout', CHUNKED.requestBody('Hello')],
  ])('%s', async (_, body) => {
    enqueue(requestTimeout(), { body: 'Body' });
    await using response = await post('/', body);
    expect(response.code).toBe(200);
    await assertContent('Body', response);
    expect(server.requestCount).toBe(2);
    for (let i = 0; i < 2; i++) expect((await server.takeRequest()).body?.utf8()).toBe('Hello');
  });

  test('streamedBodyIsRetriedOnHttp2Shutdown', async () => {
    useHttp2();
    enqueue(mock().body('abc').onResponseEnd(ShutdownConnection), { body: 'def' });
    await assertContent('abc', getResponse());
    await awaitDisconnect();
    await assertContent('def', post('/', '123'));

    await assertExchangeIndexes(0);
    const second = await server.takeRequest();
    expect(second.body?.utf8()).toBe('123');
    expect(second.exchangeIndex).toBe(0);
  });
});
