import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { IllegalStateException, IOException, Proxy, RequestBody, SocketTimeoutException } from '@okhttp-ts/okhttp';
import type { BufferedSink } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { FakeProxySelector } from '../../../support/FakeProxySelector';
import { bodyOf } from '../../../support/requestBodies';
import {
  assertContent,
  assertExchangeIndexes,
  awaitDisconnect,
  CHUNKED,
  clientTestRule,
  configure,
  END_OF_STREAM,
  enqueue,
  FIXED_LENGTH,
  getResponse,
  mock,
  newRequest,
  post,
  server,
  useHttp2,
  useHttps,
} from './fixture';

const MIB = 1024 * 1024;

/** Writes `total` bytes, `step` at a time. */
async function fill(sink: BufferedSink, total: number, step: number): Promise<void> {
  const piece = new Uint8Array(step).fill(0x78);
  for (let written = 0; written < total; written += step) {
    if (step === 1) sink.writeByte(0x78);
    else await sink.write(piece, 0, Math.min(step, total - written));
  }
}

describe('okhttp3.URLConnectionTest', () => {
  test.each([
    ['requestBodySurvivesRetriesWithFixedLength', FIXED_LENGTH],
    ['requestBodySurvivesRetriesWithChunkedStreaming', CHUNKED],
  ])('%s', async (_, kind) => {
    enqueue({ body: 'abc' });
    const deadProxy = await clientTestRule.newServer();
    configure((it) =>
      it.proxySelector(new FakeProxySelector().addProxy(deadProxy.proxyAddress).addProxy(Proxy.NO_PROXY)),
    );
    await deadProxy.close();

    await assertContent('abc', post('/def', kind.requestBody('body')));
    expect((await server.takeRequest()).body?.utf8()).toBe('body');
  });

  test.each([
    ['chunkedUpload_byteByByte', true, 1],
    ['chunkedUpload_smallBuffers', true, 256],
    ['chunkedUpload_largeBuffers', true, 64 * 1024],
    ['fixedLengthUpload_byteByByte', false, 1],
    ['fixedLengthUpload_smallBuffers', false, 256],
    ['fixedLengthUpload_largeBuffers', false, 64 * 1024],
  ])('%s', async (_, chunked, step) => {
    const size = 512 * 1024;
    server.bodyLimit = 0;
    enqueue({});
    const body = bodyOf((sink) => fill(sink, size, step), { length: chunked ? -1 : size });
    expect((await post('/', body)).code).toBe(200);

    const request = await server.takeRequest();
    expect(request.bodySize).toBe(size);
    if (chunked) expect(request.chunkSizes!.length).toBeGreaterThan(0);
    else expect(request.chunkSizes).toBeNull();
  });

  test('setChunkedStreamingMode', async () => {
    enqueue({});
    expect((await post('/', CHUNKED.requestBody('ABCDEFGHIJKLMNOPQ'))).code).toBe(200);
    const request = await server.takeRequest();
    expect(request.body?.utf8()).toBe('ABCDEFGHIJKLMNOPQ');
    expect(request.chunkSizes).toEqual([17]);
  });

  test.each([
    ['secureFixedLengthStreaming', FIXED_LENGTH, null],
    ['secureChunkedStreaming', CHUNKED, [4]],
  ])('%s', async (_, kind, chunkSizes) => {
    useHttps();
    enqueue({ body: 'Success!' });
    await assertContent('Success!', post('/', kind.requestBody('ABCD')));
    const request = await server.takeRequest();
    expect(request.requestLine).toBe('POST / HTTP/1.1');
    expect(request.chunkSizes).toEqual(chunkSizes);
    expect(request.body?.utf8()).toBe('ABCD');
  });

  test('writeTimeouts', async () => {
    configure((it) => it.writeTimeout(500));
    enqueue(mock().throttleBody(1, 1000));
    // Node cannot shrink a socket's buffers, so this is more than the kernel's will hold.
    const body = bodyOf((sink) => fill(sink, 256 * MIB, 2 * MIB));
    const e = await assertFails(SocketTimeoutException, () => post('/', body));
    // A read timeout would have the same type, but would follow a complete request.
    expect(e.suppressed).toHaveLength(1);
  });

  test('setChunkedEncodingAsRequestProperty', async () => {
    enqueue({});
    const request = newRequest().header('Transfer-encoding', 'chunked').post(CHUNKED.requestBody('ABC'));
    expect((await getResponse(request)).code).toBe(200);
    expect((await server.takeRequest()).body?.utf8()).toBe('ABC');
  });

  test.each([
    ['flushAfterStreamTransmittedWithChunkedEncoding', CHUNKED],
    ['flushAfterStreamTransmittedWithFixedLength', FIXED_LENGTH],
    ['flushAfterStreamTransmittedWithNoLengthHeaders', END_OF_STREAM],
  ])('%s', async (_, kind) => {
    enqueue({ body: 'abc' });
    const delegate = kind.requestBody('def');
    let kept!: BufferedSink;
    const body = bodyOf((sink) => delegate.writeTo((kept = sink)), { length: delegate.contentLength() });
    await assertContent('abc', post('/', body));

    await assertFails(IllegalStateException, () => kept.flush());
    await assertFails(IllegalStateException, async () => {
      await kept.write(Buffer.from('ghi'));
      await kept.emit();
    });
  });

  test('clientSendsContentLength', async () => {
    enqueue({ body: 'A' });
    await assertContent('A', post('/', 'ABC'));
    expect((await server.takeRequest()).headers.get('Content-Length')).toBe('3');
  });

  // Upstream allows the caller a second attempt. The client recovers by itself, so none is made here.
  test.each([
    ['postFailsWithBufferedRequestForSmallRequest', END_OF_STREAM, 1024],
    ['postFailsWithBufferedRequestForLargeRequest', END_OF_STREAM, 16384],
    ['postFailsWithChunkedRequestForSmallRequest', CHUNKED, 1024],
    ['postFailsWithChunkedRequestForLargeRequest', CHUNKED, 16384],
    ['postFailsWithFixedLengthRequestForSmallRequest', FIXED_LENGTH, 1024],
    ['postFailsWithFixedLengthRequestForLargeRequest', FIXED_LENGTH, 16384],
  ])('%s', async (_, kind, size) => {
    enqueue(mock().body('A').onResponseEnd(SocketEffect.ShutdownConnection), { body: 'B' }, { body: 'C' });
    await assertContent('A', getResponse('/a'));
    await awaitDisconnect();

    const content = 'x'.repeat(size);
    await assertContent('B', post('/b', kind.requestBody(content)));
    expect((await server.takeRequest()).url.encodedPath).toBe('/a');
    const second = await server.takeRequest();
    expect(second.url.encodedPath).toBe('/b');
    expect(second.body?.utf8()).toBe(content);
  });

  test('postBodyRetransmittedOnFailureRecovery', async () => {
    enqueue({ body: 'abc' }, mock().onResponseStart(new SocketEffect.CloseSocket()), { body: 'def' });
    await assertContent('abc', getResponse());
    await assertContent('def', post('/', 'body!'));

    await assertExchangeIndexes(0);
    for (const exchangeIndex of [1, 0]) {
      const attempt = await server.takeRequest();
      expect(attempt.body?.utf8()).toBe('body!');
      expect(attempt.exchangeIndex).toBe(exchangeIndex);
    }
  });

  test.each([
    ['fullyBufferedPostIsTooShort', 4, 'abc', 'unexpected end of stream'],
    ['fullyBufferedPostIsTooLong', 3, 'abcd', 'expected 3 bytes but received 4'],
  ])('%s', async (_, length, content, message) => {
    enqueue({ body: 'A' });
    const body = bodyOf((sink) => sink.writeUtf8(content), { length });
    await assertFails(IOException, () => post('/b', body), message);
  });

  test.each([
    ['zeroLengthPost', 'POST', false],
    ['zeroLengthPost_HTTP_2', 'POST', true],
    ['zeroLengthPut', 'PUT', false],
    ['zeroLengthPut_HTTP_2', 'PUT', true],
  ])('%s', async (_, method, http2) => {
    if (http2) useHttp2();
    enqueue({});
    await assertContent('', getResponse(newRequest().method(method, RequestBody.create(''))));
    const request = await server.takeRequest();
    expect(request.method).toBe(method);
    expect(request.headers.get('content-length')).toBe('0');
    expect(request.bodySize).toBe(0);
  });

  test('veryLargeFixedLengthRequest', async () => {
    server.bodyLimit = 0;
    enqueue({});
    const length = 2 ** 31;
    const body = bodyOf((sink) => fill(sink, length, MIB), { length });
    await assertContent('', post('/', body));
    const request = await server.takeRequest();
    expect(request.headers.get('Content-Length')).toBe('2147483648');
    expect(request.bodySize).toBe(length);
  }, 120_000);

  test('bodyPermittedOnDelete', async () => {
    enqueue({});
    expect((await getResponse(newRequest().delete(RequestBody.create('BODY')))).code).toBe(200);
    const request = await server.takeRequest();
    expect(request.method).toBe('DELETE');
    expect(request.body?.utf8()).toBe('BODY');
  });
});
