import { text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { IOException, ProtocolException, type Response, SocketTimeoutException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import {
  assertContent,
  assertExchangeIndexes,
  awaitDisconnect,
  CHUNKED,
  END_OF_STREAM,
  enqueue,
  FIXED_LENGTH,
  getResponse,
  gzip,
  mock,
  newRequest,
  readAscii,
  readByte,
  server,
  shutdownInput,
  useHttps,
} from './fixture';

const { ShutdownConnection } = SocketEffect;
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** A chunked response whose framing is the caller's. */
const rawChunks = (wire: string) => mock().body(wire).clearHeaders().addHeader('Transfer-encoding: chunked');
const gzipped = (content: string) => mock().body(gzip(content)).addHeader('Content-Encoding: gzip');
const gunzip = (response: Response) => text(response.body.byteStream().pipe(createGunzip()));
const accepting = (encoding: string) => getResponse(newRequest().header('Accept-Encoding', encoding));

describe('okhttp3.URLConnectionTest', () => {
  test('contentDisagreesWithContentLengthHeaderBodyTooLong', async () => {
    enqueue(mock().body('abc\r\nYOU SHOULD NOT SEE THIS').setHeader('Content-Length', 3));
    await assertContent('abc', getResponse());
  });

  test('contentDisagreesWithContentLengthHeaderBodyTooShort', async () => {
    enqueue(mock().body('abc').setHeader('Content-Length', 5).onResponseEnd(ShutdownConnection));
    const response = await getResponse();
    await assertFails(ProtocolException, () => response.body.source().readUtf8(5));
  });

  test('contentDisagreesWithChunkedHeaderBodyTooLong', async () => {
    enqueue(rawChunks('3\r\nabc\r\n0\r\n\r\nYOU SHOULD NOT SEE THIS'));
    await assertContent('abc', getResponse());
  });

  test('contentDisagreesWithChunkedHeaderBodyTooShort', async () => {
    enqueue(rawChunks('5\r\na').onResponseEnd(ShutdownConnection));
    const response = await getResponse();
    await assertFails(IOException, () => response.body.source().readUtf8(7));
  });

  // A Readable has no mark() or reset() to refuse. What remains is that reading goes on from where it was.
  test.each([
    ['markAndResetWithContentLengthHeader', FIXED_LENGTH],
    ['markAndResetWithChunkedEncoding', CHUNKED],
    ['markAndResetWithNoLengthHeaders', END_OF_STREAM],
  ])('%s', async (_, kind) => {
    enqueue(kind.response(ALPHABET, 1024), kind.response(ALPHABET, 1024));
    const stream = (await getResponse()).body.byteStream();
    expect(await readAscii(stream, 5)).toBe('ABCDE');
    expect(await text(stream)).toBe('FGHIJKLMNOPQRSTUVWXYZ');
    await assertContent(ALPHABET, getResponse());
  });

  test('nonHexChunkSize', async () => {
    enqueue(rawChunks('5\r\nABCDE\r\nG\r\nFGHIJKLMNOPQRSTU\r\n0\r\n\r\n'));
    await using response = await getResponse();
    await assertFails(IOException, () => response.body.string());
  });

  test('malformedChunkSize', async () => {
    enqueue(rawChunks('5:x\r\nABCDE\r\n0\r\n\r\n'));
    await using response = await getResponse();
    await assertFails(IOException, () => text(response.body.byteStream()));
  });

  test('extensionAfterChunkSize', async () => {
    enqueue(rawChunks('5;x\r\nABCDE\r\n0\r\n\r\n'));
    await assertContent('ABCDE', getResponse());
  });

  test('missingChunkBody', async () => {
    enqueue(rawChunks('5').onResponseEnd(ShutdownConnection));
    await using response = await getResponse();
    await assertFails(IOException, () => text(response.body.byteStream()));
  });

  test('gzipEncodingEnabledByDefault', async () => {
    enqueue(gzipped('ABCABCABC'));
    const response = await getResponse();
    await assertContent('ABCABCABC', response);
    expect(response.header('Content-Encoding')).toBeNull();
    expect(response.body.contentLength()).toBe(-1);
    expect((await server.takeRequest()).headers.get('Accept-Encoding')).toBe('gzip');
  });

  test('clientConfiguredGzipContentEncoding', async () => {
    enqueue(gzipped(ALPHABET));
    const response = await accepting('gzip');
    expect(await gunzip(response)).toBe(ALPHABET);
    expect(response.body.contentLength()).toBe(gzip(ALPHABET).length);
    expect((await server.takeRequest()).headers.get('Accept-Encoding')).toBe('gzip');
  });

  test.each([
    ['gzipAndConnectionReuseWithFixedLength', FIXED_LENGTH, false],
    ['gzipAndConnectionReuseWithChunkedEncoding', CHUNKED, false],
    ['gzipAndConnectionReuseWithFixedLengthAndTls', FIXED_LENGTH, true],
    ['gzipAndConnectionReuseWithChunkedEncodingAndTls', CHUNKED, true],
  ])('%s', async (_, kind, tls) => {
    if (tls) useHttps();
    enqueue(kind.response(gzip('one (gzipped)'), 5).addHeader('Content-Encoding: gzip'));
    enqueue(kind.response('two (identity)', 5));
    expect(await gunzip(await accepting('gzip'))).toBe('one (gzipped)');
    await assertContent('two (identity)', getResponse());
    await assertExchangeIndexes(0, 1);
  });

  test('clientConfiguredCustomContentEncoding', async () => {
    enqueue({ headers: { 'Content-Encoding': 'custom' }, body: 'ABCDE' });
    await assertContent('ABCDE', accepting('custom'));
    expect((await server.takeRequest()).headers.get('Accept-Encoding')).toBe('custom');
  });

  test('transparentGzipWorksAfterExceptionRecovery', async () => {
    enqueue(mock().body('a').onResponseEnd(shutdownInput), gzipped('b'));
    await assertContent('a', getResponse());
    await awaitDisconnect();
    await assertContent('b', getResponse());
    await assertExchangeIndexes(0, 0);
  });

  test('noTransparentGzipFor304NotModified', async () => {
    enqueue(mock().clearHeaders().code(304).addHeader('Content-Encoding: gzip'), { body: 'b' });
    for (const [code, content] of [
      [304, ''],
      [200, 'b'],
    ] as const) {
      const response = await getResponse();
      expect(response.code).toBe(code);
      await assertContent(content, response);
    }
    await assertExchangeIndexes(0, 1);
  });

  test('gzipWithRedirectAndConnectionReuse', async () => {
    enqueue(gzipped('Moved! Moved! Moved!').code(302).addHeader('Location: /foo'), { body: 'This is the new page!' });
    await assertContent('This is the new page!', getResponse());
    await assertExchangeIndexes(0, 1);
  });

  test('readTimeouts', async () => {
    // The server keeps the connection open, one byte short.
    enqueue(mock().body('ABC').setHeader('Content-Length', 4));
    const source = (await getResponse()).body.source();
    source.timeout().timeout(1000);
    for (const letter of 'ABC') expect(await source.readByte()).toBe(letter.charCodeAt(0));
    const start = performance.now();
    await assertFails(SocketTimeoutException, () => source.readByte());
    expect(performance.now() - start).toBeLessThan(10_000); // The client's own read timeout.
    await source.close();
  });

  test('responseCodeDisagreesWithHeaders', async () => {
    enqueue({ code: 204, body: 'This body is not allowed!' });
    await assertFails(IOException, getResponse, 'HTTP 204 had non-zero Content-Length: 25');
  });

  test('singleByteReadIsSigned', async () => {
    enqueue({ body: Uint8Array.of(-2, -1) });
    const stream = (await getResponse()).body.byteStream();
    for (const expected of [254, 255, -1]) expect(await readByte(stream)).toBe(expected);
  });

  test('readAfterLastByte', async () => {
    enqueue(END_OF_STREAM.response('ABC', 0).addHeader('Connection: close'));
    const stream = (await getResponse()).body.byteStream();
    expect(await readAscii(stream, 3)).toBe('ABC');
    expect(await readByte(stream)).toBe(-1);
    expect(await readByte(stream)).toBe(-1);
  });

  test.each([
    ['inputStreamAvailableWithChunkedEncoding', CHUNKED],
    ['inputStreamAvailableWithContentLengthHeader', FIXED_LENGTH],
    ['inputStreamAvailableWithNoLengthHeaders', END_OF_STREAM],
  ])('%s', async (_, kind) => {
    enqueue(kind.response('ABCDEFGH', 4));
    const stream = (await getResponse()).body.byteStream();
    for (const letter of 'ABCDEFGH') {
      expect(stream.readableLength).toBeGreaterThanOrEqual(0);
      expect(await readAscii(stream, 1)).toBe(letter);
    }
    expect(stream.readableLength).toBe(0);
    expect(await readByte(stream)).toBe(-1);
  });
});
