import { createReadStream, openAsBlob, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Call, MultipartBody, type OkHttpClient, Request, RequestBody } from '@okhttp-ts/okhttp';
import { jsonBody, withUploadProgress } from '@okhttp-ts/okhttp/node';
import {
  Buffer,
  type BufferedSink,
  FileNotFoundException,
  IllegalArgumentException,
  InterruptedIOException,
  IOException,
  ProtocolException,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { eventually } from '../../../parity-tests/support/waiting';
import { connect, deferred, enqueued, failureOf, never, PROTOCOLS, STALL } from './fixture';

const rule = new OkHttpClientTestRule();
const directory = temporaryDirectories();
const bytes = (text: string) => new TextEncoder().encode(text);

/** Each kind of stream: one that gives `chunks` and then ends or stalls, and whether it was released. */
const KINDS: Record<string, (chunks: string[], stall: boolean) => { body: RequestBody; released(): boolean }> = {
  'Node stream'(chunks, stall) {
    const stream = new PassThrough();
    for (const chunk of chunks) stream.write(chunk);
    if (!stall) stream.end();
    return { body: RequestBody.create(stream), released: () => stream.destroyed };
  },
  'web stream'(chunks, stall) {
    let canceled = false;
    const stream = new ReadableStream<Uint8Array>({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(bytes(chunk));
        if (!stall) controller.close();
      },
      cancel: () => void (canceled = true),
    });
    return { body: RequestBody.create(stream), released: () => canceled };
  },
  'async iterable'(chunks, stall) {
    let returned = false;
    const iterator: AsyncIterator<string> = {
      next: async () =>
        chunks.length > 0 ? { value: chunks.shift()! } : stall ? never() : { done: true, value: null },
      return: async () => ({ done: (returned = true), value: null }),
    };
    return { body: RequestBody.create({ [Symbol.asyncIterator]: () => iterator }), released: () => returned };
  },
};

describe.each(PROTOCOLS)('a streamed request body [%s]', (protocol) => {
  let server: MockWebServer;
  let client: OkHttpClient;
  beforeEach(async () => void ({ server, client } = await connect(rule, protocol)));
  const post = (body: RequestBody) => client.newCall(new Request({ url: server.url('/'), body }));
  const sending = (call: Call) =>
    new Promise((resolve) => call.addEventListener({ requestBodyStart: () => setImmediate(resolve, null) }));

  describe.each(Object.keys(KINDS))('from a %s', (kind) => {
    test('is sent once, and does not follow a 307', async () => {
      server.enqueue(new MockResponse({ code: 307, headers: { Location: '/b' } }));
      const { body } = KINDS[kind](['ab', 'cé'], false);
      expect((await post(body).execute()).code).toBe(307);
      expect((await server.takeRequest()).body!.utf8()).toBe('abcé');
      await assertFails(IOException, () => post(body).execute(), 'a one-shot request body cannot be used again');
    });

    test.each(['cancel', 'call timeout', 'signal'])('that stalls yields to %s', async (how) => {
      const { body, released } = KINDS[kind](['ab'], true);
      const controller = new AbortController();
      const call = post(body);
      if (how === 'call timeout') call.timeout().timeout(50);
      const failure = failureOf(call.execute({ signal: how === 'signal' ? controller.signal : null }));
      if (how !== 'call timeout') await sending(call);
      if (how === 'cancel') call.cancel();
      controller.abort();
      expect(await failure).toBeInstanceOf(how === 'call timeout' ? InterruptedIOException : IOException);
      expect(released()).toBe(true);
    });

    test('is released if the call fails before sending it', async () => {
      client = client
        .newBuilder()
        .dns(() => Promise.reject(new IOException('no such host')))
        .build();
      const { body, released } = KINDS[kind](['ab'], true);
      await assertFails(IOException, () => post(body).execute(), 'no such host');
      expect(released()).toBe(true);
    });
  });

  const wrappers: Record<string, (body: RequestBody) => RequestBody> = {
    multipart: (body) => new MultipartBody.Builder().addPart(body).build(),
    gzip: (body) => new Request.Builder().post(body).gzip().url('http://localhost/').build().body!,
    progress: (body) => withUploadProgress(body, () => {}),
    "application's own": (body) =>
      new (class extends RequestBody {
        contentType = () => null;
        writeTo = (sink: BufferedSink) => body.writeTo(sink);
      })(),
  };
  test.each(Object.keys(wrappers))('that stalls inside a %s body yields to cancel', async (name) => {
    const { body, released } = KINDS['Node stream'](['ab'], true);
    const call = post(wrappers[name](body));
    const failure = failureOf(call.execute());
    await sending(call);
    call.cancel();
    expect(await failure).toBeInstanceOf(IOException);
    expect(released()).toBe(true);
  });

  test.each(Object.keys(wrappers))('that fails inside a %s body never reaches the server as complete', async (name) => {
    const cause = new Error('disk on fire');
    async function* failing() {
      yield 'half';
      throw cause;
    }
    server.dispatcher = () => new MockResponse();
    const ends: unknown[] = [];
    const call = post(wrappers[name](RequestBody.create(failing())));
    call.addEventListener({ requestBodyEnd: (_, byteCount) => ends.push(byteCount) });
    expect((await assertFails(IOException, () => call.execute(), 'disk on fire')).cause).toBe(cause);
    expect(ends).toEqual([]);
  });

  test('is released when its call is aborted in the queue', async () => {
    server.enqueue(STALL);
    client.dispatcher.maxRequests = 1;
    const holder = failureOf(enqueued(post(RequestBody.EMPTY)));
    const { body, released } = KINDS['web stream']([], true);
    await failureOf(enqueued(post(wrappers.multipart(body)), { signal: AbortSignal.timeout(1) }));
    expect(released()).toBe(true);
    client.dispatcher.cancelAll();
    await holder;
  });

  test('that an interceptor supplies is released too', async () => {
    const { body, released } = KINDS['Node stream']([], true);
    client = client
      .newBuilder()
      .addInterceptor((chain) => chain.proceed(chain.request().newBuilder().post(body).build()))
      .addNetworkInterceptor(() => Promise.reject(new RangeError('bug')))
      .build();
    await assertFails(RangeError, () => post(RequestBody.EMPTY).execute());
    expect(released()).toBe(true);
  });

  test('with a length sends it, and fails if it is wrong', async () => {
    server.enqueue(new MockResponse());
    await post(RequestBody.create(Readable.from(['abc']), 'text/plain', 3)).execute();
    expect((await server.takeRequest()).headers.get('Content-Length')).toBe('3');
    for (const length of [2, 4]) {
      await assertFails(ProtocolException, () =>
        post(RequestBody.create(Readable.from(['abc']), null, length)).execute(),
      );
    }
  });

  test('from a missing file fails the call, however long it waited', async () => {
    const stream = createReadStream(join(directory(), 'missing'));
    const body = RequestBody.create(stream);
    await eventually(() => stream.destroyed);
    await assertFails(FileNotFoundException, () => post(body).execute());
  });

  test('from a Blob has its type and length, and follows a 307', async () => {
    server.enqueue(new MockResponse({ code: 307, headers: { Location: '/b' } }));
    server.enqueue(new MockResponse());
    const file = join(directory(), 'blob');
    writeFileSync(file, 'x'.repeat(200_000));
    await post(RequestBody.create(await openAsBlob(file, { type: 'text/csv' }))).execute();
    for (const target of ['/', '/b']) {
      const { headers, body, ...request } = await server.takeRequest();
      expect([request.target, headers.get('Content-Type'), headers.get('Content-Length')]).toEqual([
        target,
        'text/csv',
        '200000',
      ]);
      expect(body!.utf8()).toBe('x'.repeat(200_000));
    }
  });

  test('from a FileHandle is closed if it is never sent', async () => {
    const handle = await open(__filename);
    await failureOf(post(RequestBody.create(handle)).execute({ signal: AbortSignal.abort() }));
    await eventually(() => handle.fd === -1);
    expect(server.requestCount).toBe(0);
  });
});

describe('a request body', () => {
  test('flushes what it has while its source pauses', async () => {
    const stream = new PassThrough();
    const sink = new Buffer();
    const flushed = deferred<string>();
    sink.flush = () => flushed.resolve(sink.readUtf8());
    stream.write('first');
    const writing = RequestBody.create(stream).writeTo(sink);
    expect(await flushed.promise).toBe('first');
    stream.end('last');
    await writing;
    expect(sink.readUtf8()).toBe('last');
  });

  test('refuses a spent stream, a bad length and a chunk that is not bytes', async () => {
    const spent = Readable.from(['a']);
    await spent.toArray();
    assertThrows(IllegalArgumentException, () => RequestBody.create(spent), 'content has already been read to its end');
    assertThrows(
      IllegalArgumentException,
      () => RequestBody.create(new PassThrough(), null, 1.5),
      'contentLength: 1.5',
    );
    assertThrows(TypeError, () => RequestBody.create(new PassThrough(), null, '3' as never), /^contentLength must/);
    await assertFails(TypeError, () => RequestBody.create(Readable.from([{}])).writeTo(new Buffer()), /^chunk must/);
  });

  test('holds JSON', async () => {
    const body = jsonBody({ name: 'é' });
    const sink = new Buffer();
    await body.writeTo(sink);
    expect([String(body.contentType()), body.contentLength(), sink.readUtf8()]).toEqual([
      'application/json',
      13,
      '{"name":"é"}',
    ]);
    expect(String(jsonBody(null, 'application/ld+json').contentType())).toBe('application/ld+json');
    assertThrows(TypeError, () => jsonBody(undefined), 'value must be something that JSON can hold but was undefined');
  });
});
