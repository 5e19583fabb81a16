import { constants } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { CompressionInterceptor, type OkHttpClient, Request, RequestBody, ResponseBody } from '@okhttp-ts/okhttp';
import {
  BodyTooLargeException,
  Deflate,
  limitBodySize,
  type Progress,
  withDownloadProgress,
  withUploadProgress,
} from '@okhttp-ts/okhttp/node';
import { Buffer as OkioBuffer, EOFException, IllegalArgumentException, IOException, Okio } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { connect, endBodiesAfterEach, inTwoParts, PROTOCOLS } from './fixture';

const rule = new OkHttpClientTestRule();
const CONTENT = randomBytes(300_000);

describe.each(PROTOCOLS)('a body [%s]', (protocol) => {
  let server: MockWebServer;
  let builder: OkHttpClient.Builder;
  endBodiesAfterEach();
  beforeEach(async () => {
    const pair = await connect(rule, protocol);
    [server, builder] = [pair.server, pair.client.newBuilder()];
  });

  function call(reply: MockResponse | Uint8Array | string, encoding?: string, body?: RequestBody) {
    const headers: Record<string, string> = encoding === undefined ? {} : { 'Content-Encoding': encoding };
    server.enqueue(reply instanceof MockResponse ? reply : new MockResponse({ headers, body: reply }));
    return builder
      .build()
      .newCall(new Request({ url: server.url('/'), body }))
      .execute();
  }
  const released = () =>
    rule.newClient().connectionPool.connectionCount() === rule.newClient().connectionPool.idleConnectionCount();

  const views: Record<string, (body: ResponseBody) => AsyncIterable<Uint8Array>> = {
    'for await': (body) => body,
    stream: (body) => body.stream(),
    byteStream: (body) => body.byteStream(),
  };

  test.each(Object.keys(views))('%s gives chunks that stay valid', async (name) => {
    const chunks = [];
    for (let i = 0; i < 2; i++) for await (const chunk of views[name]((await call(CONTENT)).body)) chunks.push(chunk);
    expect(Buffer.concat(chunks).equals(Buffer.concat([CONTENT, CONTENT]))).toBe(true);
    expect(released()).toBe(true);
  });

  test.each(Object.keys(views))('%s closes the body when it is left early', async (name) => {
    for await (const chunk of views[name]((await call(inTwoParts('abc'))).body)) {
      expect(Buffer.from(chunk).toString()).toBe('abc');
      break;
    }
    await rule.ensureAllConnectionsReleased();
  });

  test('stream reports a failure, and can be canceled while a read waits', async () => {
    const reader = (await call(inTwoParts('abc'))).body.stream().getReader();
    await reader.read();
    const waiting = reader.read();
    await new Promise(setImmediate);
    await reader.cancel();
    expect((await waiting).done).toBe(true);
    await assertFails(IOException, async () =>
      new Response((await call('this is not gzip', 'gzip')).body.stream()).text(),
    );
  });

  test('json parses, and closes the body even if that fails', async () => {
    expect(await (await call('\ufeff{"a":"é"}')).body.json()).toEqual({ a: 'é' });
    await assertFails(SyntaxError, async () => (await call('{')).body.json());
    expect(released()).toBe(true);
  });

  test('that declares more than a string can hold is refused unread', async () => {
    const length = constants.MAX_STRING_LENGTH + 1;
    const reply = inTwoParts('abc').newBuilder().setHeader('Content-Length', length).build();
    await assertFails(
      IOException,
      async () => (await call(reply)).body.string(),
      `Cannot buffer entire body for content length: ${length}`,
    );
  });

  test.each([deflateSync, deflateRawSync])('Deflate reads %p, and keeps the connection', async (compress) => {
    builder.addInterceptor(new CompressionInterceptor(Deflate));
    const chunked = new MockResponse.Builder()
      .addHeader('Content-Encoding: deflate')
      .body(compress('abc'))
      .throttleBody(1, 0);
    expect(await (await call(chunked.build())).body.string()).toBe('abc');
    expect(CONTENT.equals(await (await call(compress(CONTENT), 'deflate')).body.bytes())).toBe(true);
    expect((await server.takeRequest()).headers.get('Accept-Encoding')).toBe('deflate');
    expect((await server.takeRequest()).exchangeIndex).toBe(1);
    await assertFails(EOFException, async () =>
      (await call(compress(CONTENT).subarray(0, 999), 'deflate')).body.bytes(),
    );
  });

  test('limitBodySize allows the limit and refuses one byte more, decoded or declared', async () => {
    builder.addInterceptor(limitBodySize(100_000));
    expect(await (await call(gzipSync(Buffer.alloc(100_000)), 'gzip')).body.bytes()).toHaveLength(100_000);
    for (const response of [await call(gzipSync(Buffer.alloc(100_001)), 'gzip'), await call(CONTENT)]) {
      const sink = new OkioBuffer();
      const read = () => response.body.source().readAll(sink);
      await assertFails(BodyTooLargeException, read, 'response body exceeds the limit of 100000 bytes');
      await assertFails(BodyTooLargeException, read);
      expect(sink.size + response.body.source().buffer.size).toBeLessThanOrEqual(100_000);
    }
  });

  test('reports progress in both directions', async () => {
    const [up, down]: Progress[][] = [[], []];
    const response = await call(
      CONTENT,
      undefined,
      withUploadProgress(RequestBody.create(CONTENT, 'a/b'), (it) => up.push(it)),
    );
    expect(CONTENT.equals(await withDownloadProgress(response, (it) => down.push(it)).body.bytes())).toBe(true);
    const request = await server.takeRequest();
    expect([request.headers.get('Content-Type'), CONTENT.equals(request.body!.toByteArray())]).toEqual(['a/b', true]);
    for (const reports of [up, down]) {
      const counts = reports.map((it) => it.transferred);
      expect(counts.length).toBeGreaterThan(4);
      expect(counts).toEqual(counts.toSorted((a, b) => a - b));
      expect(reports.filter((it) => it.done)).toEqual([{ transferred: 300_000, total: 300_000, done: true }]);
      expect(reports.at(-1)!.done).toBe(true);
    }
  });

  test('reports progress of unknown length, and fails with its listener', async () => {
    const reports: Progress[] = [];
    await withDownloadProgress(await call(gzipSync('abc'), 'gzip'), (it) => reports.push(it)).body.string();
    expect(reports.at(-1)).toEqual({ transferred: 3, total: -1, done: true });
    const bug = () => void new Array(-1);
    await assertFails(RangeError, async () => withDownloadProgress(await call(CONTENT), bug).body.bytes());
    await assertFails(RangeError, () => call('', undefined, withUploadProgress(RequestBody.create(CONTENT), bug)));
  });
});

describe('a body', () => {
  test('with no end is refused at what a string can hold', async () => {
    const chunk = new Uint8Array(16 << 20);
    let served = 0;
    const source = Okio.source(
      new ReadableStream({ pull: (it) => void (it.enqueue(chunk), (served += chunk.length)) }),
    );
    const message = `Cannot buffer entire body: a string holds at most ${constants.MAX_STRING_LENGTH} bytes. Stream it instead.`;
    await assertFails(IOException, () => ResponseBody.create(Okio.buffer(source)).string(), message);
    expect(served).toBeLessThan(constants.MAX_STRING_LENGTH + 4 * chunk.length);
  });

  test('Deflate refuses a preset dictionary', async () => {
    const compressed = new OkioBuffer();
    compressed.write(deflateSync('abc', { dictionary: Buffer.from('abc') }));
    await assertFails(IOException, () => Okio.buffer(Deflate.decompress(compressed)).readUtf8(), /dictionary/);
  });

  test('limitBodySize refuses a negative limit', () => {
    assertThrows(IllegalArgumentException, () => limitBodySize(-1), 'maxByteCount < 0: -1');
  });
});
