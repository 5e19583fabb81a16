// The promises of "Blocking becomes awaiting" in docs/porting.md. Those about exit and crashes are in process.test.ts.
import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Cache, Cookie, InetAddress, Request, RequestBody } from '@okhttp-ts/okhttp';
import { EventSources } from '@okhttp-ts/okhttp/sse';
import { Buffer, type BufferedSink, IOException, Okio, Pipe, Timeout } from '@okhttp-ts/okio';
import { assertFails } from '../../../parity-tests/support/assertions';
import { EventRecorder } from '../../../parity-tests/support/EventRecorder';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';
import { TaskFaker } from '../../../parity-tests/support/TaskFaker';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { eventually, sleep } from '../../../parity-tests/support/waiting';
import { connect, deferred, endBodiesAfterEach, enqueued, failureOf, inTwoParts, PROTOCOLS, STALL } from './fixture';

const rule = new OkHttpClientTestRule();
const later = <T>(value: T) => sleep(2).then(() => value);
afterEach(() => jest.restoreAllMocks());

describe('the event loop', () => {
  const newDirectory = temporaryDirectories();

  test('is not blocked by the disk', async () => {
    const { server, client } = await connect(rule);
    server.enqueue(new MockResponse({ headers: { 'Cache-Control': 'max-age=60' }, body: 'x'.repeat(200_000) }));
    const directory = newDirectory();
    const blocking = Object.keys(fs).filter((it) => it.endsWith('Sync') && typeof fs[it as 'statSync'] === 'function');
    const spies = blocking.map((it) => jest.spyOn(fs, it as 'statSync'));

    await using cache = new Cache(directory, 1 << 20);
    const cached = client.newBuilder().cache(cache).build();
    for (let i = 0; i < 2; i++)
      await (await cached.newCall(new Request({ url: server.url('/') })).execute()).body.string();
    await cache.flush();
    expect(cache.hitCount()).toBe(1);
    // Jest loads modules with these.
    expect(spies.flatMap((it) => it.mock.calls).filter(([file]) => String(file).startsWith(directory))).toEqual([]);
  });

  test('turns while a large body inflates', async () => {
    const { server, client } = await connect(rule);
    server.enqueue(
      new MockResponse({ headers: { 'Content-Encoding': 'gzip' }, body: gzipSync(new Uint8Array(16 << 20)) }),
    );
    const response = await client.newCall(new Request({ url: server.url('/') })).execute();
    let [turns, reading] = [0, true];
    const count = () => reading && (turns++, setImmediate(count));
    count();
    await response.body.source().readAll(Okio.blackhole());
    reading = false;
    expect(turns).toBeGreaterThan(8);
  });

  test.each(['headers', 'body'])('being busy does not time out %s that have arrived', async (part) => {
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 350);
    const head = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n';
    const waiting = deferred();
    await using server = await RawServer.start(async (socket) => {
      if (part === 'body') await (socket.write(head), waiting.promise);
      setImmediate(() => (socket.write(part === 'body' ? 'ok' : `${head}ok`), block()));
    });
    const client = rule.newClientBuilder().readTimeout(300).build();
    const reading = (await client.newCall(new Request({ url: server.url })).execute()).body.string();
    waiting.resolve();
    expect(await reading).toBe('ok');
  });
});

describe('what an application implements is awaited', () => {
  test('in a call', async () => {
    const { server, client } = await connect(rule);
    server.dispatcher = (request) =>
      later(
        new MockResponse({ code: request.headers.get('Authorization') ? 200 : 401, headers: { 'Set-Cookie': 'a=1' } }),
      );
    let cookies: readonly Cookie[] = [];
    const body = new (class extends RequestBody {
      contentType = () => null;
      override contentLength = () => later(2);
      writeTo = async (sink: BufferedSink) => void sink.writeUtf8(await later('hi'));
    })();
    await client
      .newBuilder()
      .dns(() => later([InetAddress.parse('127.0.0.1')!]))
      .addInterceptor(async (chain) => chain.proceed(await later(chain.request().newBuilder().post(body).build())))
      .authenticator((_, response) => later(response.request.newBuilder().header('Authorization', 'x').build()))
      .cookieJar({
        saveFromResponse: async (_, it) => void (cookies = await later(it)),
        loadForRequest: () => later(cookies),
      })
      .build()
      .newCall(new Request({ url: server.url('/') }))
      .execute();
    await server.takeRequest();
    const { headers, body: sent } = await server.takeRequest();
    expect([headers.get('Cookie'), headers.get('Content-Length'), sent!.utf8()]).toEqual(['a=1', '2', 'hi']);
  });

  test('in a callback, which holds its slot meanwhile', async () => {
    const { server, client } = await connect(rule);
    server.enqueue(new MockResponse());
    const [entered, finish] = [deferred(), deferred()];
    const onResponse = () => (entered.resolve(), finish.promise);
    client.newCall(new Request({ url: server.url('/') })).enqueue({ onResponse, onFailure() {} });
    await entered.promise;
    await sleep(2);
    expect(client.dispatcher.runningCallsCount()).toBe(1);
    finish.resolve();
  });

  test.each(['web socket', 'event source'])('in the listener of a %s', async (kind) => {
    const { server, client } = await connect(rule);
    const request = new Request({ url: server.url('/') });
    const log: string[] = [];
    const done = deferred();
    const handle = async (message: unknown) =>
      void (log.push(`${message} starts`), log.push(await later(`${message} ends`)));
    if (kind === 'web socket') {
      const reply = new MockResponse.Builder().webSocketUpgrade({
        onOpen: (it) => (it.send('a'), it.send('b'), it.close(1000)),
      });
      server.enqueue(reply.build());
      client.newWebSocket(request, {
        onMessage: (_, it) => handle(it),
        onClosing: (it) => it.close(1000),
        onClosed: () => done.resolve(),
      });
    } else {
      server.enqueue(
        new MockResponse({ headers: { 'Content-Type': 'text/event-stream' }, body: 'data:a\n\ndata:b\n\n' }),
      );
      const listener = { onEvent: (...args: unknown[]) => handle(args[3]), onClosed: () => done.resolve() };
      EventSources.createFactory(client).newEventSource(request, listener);
    }
    await done.promise;
    expect(log).toEqual(['a starts', 'a ends', 'b starts', 'b ends']);
  });
});

describe('Okio', () => {
  test('a Buffer answers at once, and a stream with a promise after which its buffer does', async () => {
    const buffer = new Buffer().writeUtf8('abcd');
    expect([buffer.request(1), buffer.readUtf8(1)]).toEqual([true, 'a']);
    const source = Okio.buffer(Okio.source([buffer.readByteArray()]));
    await expect(source.require(3)).resolves.toBeUndefined();
    expect(source.buffer.readUtf8(3)).toBe('bcd');
  });

  test('typed writers chain and send complete segments, and their failure comes at the next await', async () => {
    let writes = 0;
    const write = async () => Promise.reject(new IOException(`write ${++writes}`));
    const sink = Okio.buffer({ write, flush() {}, close() {}, timeout: () => Timeout.NONE });
    expect(sink.writeUtf8('x'.repeat(8192)).writeByte(1)).toBe(sink);
    expect(writes).toBe(1);
    await sleep(2);
    await assertFails(IOException, () => sink.flush(), 'write 1');
  });

  test('an awaited write waits for the reader', async () => {
    const pipe = new Pipe(1);
    let flushed = false;
    const flushing = Promise.resolve(Okio.buffer(pipe.sink).writeUtf8('ab').flush()).then(() => (flushed = true));
    await sleep(2);
    expect(flushed).toBe(false);
    expect(await Okio.buffer(pipe.source).readUtf8(2)).toBe('ab');
    await flushing;
  });
});

test('a TaskFaker drives the time of a TaskRunner', async () => {
  const faker = new TaskFaker();
  const ranAt: number[] = [];
  faker.taskRunner.newQueue().execute('hourly', () => void ranAt.push(faker.nanoTime), { delayNanos: 3600e9 });
  await faker.advanceUntil(3600e9);
  expect(ranAt).toEqual([3600e9]);
});

describe.each(PROTOCOLS)('calls [%s]', (protocol) => {
  endBodiesAfterEach();

  test('a body that is closed during a read fails that read, and does not look complete', async () => {
    const { server, client } = await connect(rule, protocol);
    server.enqueue(inTwoParts('abc'));
    const response = await client.newCall(new Request({ url: server.url('/') })).execute();
    const failure = failureOf(response.body.string());
    await sleep(2);
    void response.close();
    expect((await failure).message).toMatch(/closed/i);
  });

  test("execute ignores the dispatcher's limits, and enqueue obeys them", async () => {
    const { server, client } = await connect(rule, protocol);
    server.dispatcher = () => STALL;
    client.dispatcher.maxRequests = 1;
    const call = () => client.newCall(new Request({ url: server.url('/') }));
    const failures = [enqueued(call()), enqueued(call()), call().execute(), call().execute()].map(failureOf);
    await eventually(() => server.requestCount === 3);
    expect(client.dispatcher.queuedCallsCount()).toBe(1);
    client.dispatcher.cancelAll();
    await Promise.all(failures);
  });

  test("run in their caller's async context, also when queued, sharing a connection, timed out or aborted", async () => {
    const { server, client: base } = await connect(rule, protocol);
    server.dispatcher = (request) =>
      request.target.includes('stall') ? STALL : new MockResponse({ body: 'x'.repeat(70_000) });
    const storage = new AsyncLocalStorage<string>();
    const wrong: string[] = [];
    let checks = 0;
    const check = (request: Request, where: string) => {
      checks++;
      if (storage.getStore() !== request.url.encodedPath)
        wrong.push(`${request.url.encodedPath} ${where} in ${storage.getStore()}`);
    };
    const events = new EventRecorder();
    events.eventSequence.push = (event) => (check(event.call.request(), event.name), 0);
    const client = base
      .newBuilder()
      .eventListener(events.eventListener)
      .addNetworkInterceptor((chain) =>
        chain.proceed(chain.request()).finally(() => check(chain.request(), 'interceptor')),
      )
      .build();
    client.dispatcher.maxRequests = 2;

    const controller = new AbortController();
    const paths = ['/e1', '/e2', '/q1', '/q2', '/q3', '/q-stall-timeout', '/q-stall-abort', '/e-stall-abort', '/q4'];
    const runs = paths.map((path) =>
      storage.run(path, async () => {
        const call = client.newCall(new Request({ url: server.url(path) }));
        if (path.includes('timeout')) call.timeout().timeout(20);
        const options = { signal: path.includes('abort') ? controller.signal : null };
        if (path[1] === 'e')
          return call.execute(options).then(
            (it) => it.body.string(),
            () => {},
          );
        const done = deferred<unknown>();
        const finish = (result: unknown) => (check(call.request(), 'callback'), done.resolve(result));
        call.enqueue({ onResponse: (_, it) => it.body.string().then(finish), onFailure: (_, e) => finish(e) }, options);
        return done.promise;
      }),
    );
    await runs.at(-1);
    controller.abort();
    await Promise.all(runs);
    expect(wrong).toEqual([]);
    expect(checks).toBeGreaterThan(paths.length * 8);
  });
});
