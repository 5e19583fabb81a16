import { Credentials, Headers, IllegalArgumentException, Request, RequestBody } from '@okhttp-ts/okhttp';
import { assertThrows } from '../../../support/assertions';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import { bodyOf } from '../../../support/requestBodies';
import { CallFixture, mock, plainText } from './fixture';

const t = new CallFixture();
const TEXT_OF_THREE = { 'Content-Length': '3', 'Content-Type': 'text/plain; charset=utf-8' };
const NO_CONTENT = { 'Content-Length': '0', 'Content-Type': null };

/** Sends the request that `method` sets up, and expects `abc` back. */
async function send(method: (builder: Request.Builder) => Request.Builder) {
  t.serve('abc');
  (await t.execute(method(t.request().newBuilder()).build())).assertCode(200).assertBody('abc');
}

describe('okhttp3.CallTest', () => {
  t.testEverywhere('get', async () => {
    t.serve(
      mock({ body: 'abc' }).clearHeaders().addHeader('content-type: text/plain').addHeader('content-length', '3'),
    );
    const before = Date.now();
    const response = await t.execute('/', 'User-Agent', 'SyncApiTest');
    const after = Date.now();
    response
      .assertCode(200)
      .assertSuccessful()
      .assertHeaders(Headers.of('content-type', 'text/plain', 'content-length', '3'))
      .assertBody('abc')
      .assertSentRequestAtMillis(before, after)
      .assertReceivedResponseAtMillis(before, after);
    await t.assertReceived(/^GET /, null, { 'User-Agent': 'SyncApiTest', 'Content-Length': null });
  });

  test('buildRequestUsingHttpUrl', async () => {
    t.serve({});
    (await t.execute()).assertSuccessful();
  });

  test.each([
    ['invalidScheme', 'ftp://hostname/path', "Expected URL scheme 'http' or 'https' but was 'ftp'"],
    ['invalidPort', 'http://localhost:65536/', 'Invalid URL port: "65536"'],
  ])('%s', (_, url, message) => {
    assertThrows(IllegalArgumentException, () => new Request.Builder().url(url), message);
  });

  test('getReturns500', async () => {
    t.serve({ code: 500 });
    (await t.execute()).assertCode(500).assertNotSuccessful();
  });

  test('getWithRequestBody', () => {
    assertThrows(IllegalArgumentException, () => new Request.Builder().method('GET', plainText('abc')));
  });

  t.testEverywhere('head', async () => {
    t.serve({ headers: { 'Content-Type': 'text/plain' } });
    const request = t.request().newBuilder().head().header('User-Agent', 'SyncApiTest').build();
    (await t.execute(request)).assertCode(200).assertHeader('Content-Type', 'text/plain');
    await t.assertReceived(/^HEAD /, null, { 'User-Agent': 'SyncApiTest', 'Content-Length': null });
  });

  test.each([
    ['headResponseContentLengthIsIgnored', 'Content-Length', '100'],
    ['headResponseContentEncodingIsIgnored', 'Content-Encoding', 'chunked'],
  ])('%s', async (_, name, value) => {
    t.serve(mock().headers({ [name]: value }), 'abc');
    (await t.execute(t.request('/', { method: 'HEAD' }))).assertCode(200).assertHeader(name, value).assertBody('');
    (await t.execute()).assertCode(200).assertBody('abc');
    await t.assertExchangeIndexes(0, 1);
  });

  for (const method of ['post', 'put', 'patch'] as const) {
    t.testEverywhere(method, async () => {
      await send((it) => it[method](plainText('def')));
      await t.assertReceived(new RegExp(`^${method.toUpperCase()} `), 'def', TEXT_OF_THREE);
    });
  }

  test('post_Async', async () => {
    t.serve('abc');
    (await t.enqueue(t.request('/', { body: plainText('def') }))).assertCode(200).assertBody('abc');
    await t.assertReceived(/^POST /, 'def', TEXT_OF_THREE);
  });

  t.testEverywhere(
    'postZeroLength',
    async () => {
      await send((it) => it.method('POST', RequestBody.create(new Uint8Array(0))));
      await t.assertReceived(/^POST /, '', NO_CONTENT);
    },
    'postZerolength',
  );

  for (const [name, text] of [
    ['postBodyRetransmittedAfterAuthorizationFail', 'abc'],
    ['postEmptyBodyRetransmittedAfterAuthorizationFail', ''],
  ]) {
    t.testEverywhere(name, async () => {
      const credential = Credentials.basic('jesse', 'secret');
      t.configure((it) => it.authenticator(new RecordingOkAuthenticator(credential, null)));
      t.serve({ code: 401 }, {});
      (await t.execute(t.request('/', { body: RequestBody.create(text) }))).assertCode(200);
      await t.assertReceived(/^POST /, text, { Authorization: null });
      await t.assertReceived(/^POST /, text, { Authorization: credential });
    });
  }

  t.testEverywhere('delete', async () => {
    await send((it) => it.delete());
    await t.assertReceived(/^DELETE /, '', NO_CONTENT);
  });

  test.each([
    ['deleteWithRequestBody', 'DELETE'],
    ['customMethodWithBody', 'CUSTOM'],
  ])('%s', async (_, method) => {
    await send((it) => it.method(method, plainText('def')));
    await t.assertReceived(`${method} / HTTP/1.1`, 'def', TEXT_OF_THREE);
  });

  test('unspecifiedRequestBodyContentTypeDoesNotGetDefault', async () => {
    await send((it) => it.method('POST', RequestBody.create('abc', null)));
    await t.assertReceived(/^POST /, 'abc', { 'Content-Type': null, 'Content-Length': '3' });
  });

  test.each([
    ['uploadBodySmallChunkedEncoding', true, 1_048_576, 256],
    ['uploadBodyEmptyChunkedEncoding', true, 0, 256],
    ['uploadBodyLargeChunkedEncoding', true, 1_048_576, 65_536],
    ['uploadBodySmallFixedLength', false, 1_048_576, 256],
    ['uploadBodyLargeFixedLength', false, 1_048_576, 65_536],
  ])('%s', async (_, chunked, size, writeSize) => {
    const piece = Buffer.alloc(writeSize, 'x');
    const body = bodyOf(
      async (sink) => {
        for (let sent = 0; sent < size; sent += writeSize) await sink.write(piece);
      },
      { type: 'text/plain; charset=utf-8', length: chunked ? -1 : size },
    );
    await send((it) => it.post(body));

    const { bodySize, chunkSizes } = await t.server.takeRequest();
    expect(bodySize).toBe(size);
    if (!chunked) expect(chunkSizes).toBeNull();
    else if (size === 0) expect(chunkSizes).toEqual([]);
    else expect(chunkSizes!.reduce((a, b) => a + b)).toBe(size);
  });
});
