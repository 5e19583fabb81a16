import { getEventListeners } from 'node:events';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cache, type Call, Headers, type OkHttpClient, Request, RequestBody, type Response } from '@okhttp-ts/okhttp';
import { type BufferedSink, InterruptedIOException, IOException, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { EventRecorder } from '../../../parity-tests/support/EventRecorder';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';
import { StallingSocketFactory } from '../../../parity-tests/support/StallingSocketFactory';
import { eventually, sleep } from '../../../parity-tests/support/waiting';
import {
  connect,
  deferred,
  endBodiesAfterEach,
  enqueued,
  failureOf,
  inTwoParts,
  never,
  PROTOCOLS,
  STALL,
} from './fixture';

const rule = new OkHttpClientTestRule();
const REASON = new Error('the user left');
const STARTS = { execute: (call: Call, options: Call.Options) => call.execute(options), enqueue: enqueued };

describe.each(PROTOCOLS.flatMap((it) => [[it, 'execute'] as const, [it, 'enqueue'] as const]))(
  'a signal [%s, %s]',
  (protocol, how) => {
    let server: MockWebServer;
    let builder: OkHttpClient.Builder;
    let events: EventRecorder;
    let controller: AbortController;

    endBodiesAfterEach();
    beforeEach(async () => {
      const pair = await connect(rule, protocol);
      server = pair.server;
      events = new EventRecorder();
      controller = new AbortController();
      builder = pair.client
        .newBuilder()
        .eventListener(events.eventListener)
        .readTimeout(0)
        .writeTimeout(0)
        .connectTimeout(0);
    });
    afterEach(() => expect(getEventListeners(controller.signal, 'abort')).toEqual([]));

    const start = (options: Partial<Request.Options> = {}): Promise<Response> =>
      STARTS[how](builder.build().newCall(new Request({ url: server.url('/'), ...options })), {
        signal: controller.signal,
      });
    const reached = (name: string) => eventually(() => (events.recordedEventTypes() as string[]).includes(name), name);
    const endings = () => events.recordedEventTypes().filter((it) => it === 'CallEnd' || it === 'CallFailed');

    async function assertAborts(pending: Promise<unknown>): Promise<void> {
      controller.abort(REASON);
      const e = await assertFails(IOException, () => pending, 'Canceled');
      expect(e.cause).toBe(REASON);
      expect(e.code).toBe('ABORT_ERR');
      expect(endings()).toEqual(['CallFailed']);
    }

    test('that is already aborted sends nothing', async () => {
      controller.abort(REASON);
      await assertAborts(start());
      expect(events.recordedEventTypes()).toEqual(['CallStart', 'Canceled', 'CallFailed']);
    });

    test('aborted in the same tick sends nothing', async () => {
      await assertAborts(start());
      expect(server.requestCount).toBe(0);
    });

    const stalls: Record<string, (stall: () => Promise<never>) => unknown> = {
      'a name look-up': (stall) => builder.dns(stall),
      'an application interceptor': (stall) => builder.addInterceptor(stall),
      'a network interceptor': (stall) => builder.addNetworkInterceptor(stall),
      'an interceptor that holds the response': (stall) =>
        builder.addInterceptor((it) => it.proceed(it.request()).then(stall)),
      'a network interceptor that holds the response': (stall) =>
        builder.addNetworkInterceptor((it) => it.proceed(it.request()).then(stall)),
      'a cookie jar': (stall) => builder.cookieJar({ loadForRequest: stall, saveFromResponse() {} }),
      'an authenticator': (stall) => builder.authenticator(stall),
    };
    test.each(Object.keys(stalls))('ends a call that waits for %s', async (name) => {
      server.enqueue(new MockResponse({ code: 401, body: 'who?' }));
      const entered = deferred();
      stalls[name](() => (entered.resolve(), never()));
      const pending = start();
      await entered.promise;
      await assertAborts(pending);
    });

    test.each(['addInterceptor', 'addNetworkInterceptor'] as const)('fails a late proceed after %s', async (add) => {
      const [entered, resume, late] = [deferred(), deferred(), deferred<unknown>()];
      builder[add](async (chain) => {
        entered.resolve();
        await resume.promise;
        const result = chain.proceed(chain.request());
        result.then(late.resolve, late.resolve);
        return result;
      });
      const pending = start();
      await entered.promise;
      await assertAborts(pending);
      resume.resolve();
      expect(await late.promise).toBeInstanceOf(IOException);
      expect(server.requestCount).toBe(0);
      expect(endings()).toEqual(['CallFailed']);
    });

    test('ends connecting', async () => {
      const sockets = new StallingSocketFactory(() => true);
      builder.socketFactory(sockets);
      const pending = start();
      await eventually(() => sockets.stalled.length > 0);
      await assertAborts(pending);
      expect(sockets.stalled[0].socket.isClosed).toBe(true);
    });

    test('ends a TLS handshake', async () => {
      await using silent = await RawServer.start(() => {});
      builder = enableTls(builder.build(), []).newBuilder();
      const pending = start({ url: silent.url.replace('http', 'https') });
      await reached('SecureConnectStart');
      await assertAborts(pending);
      await eventually(() => silent.sockets.size === 0);
    });

    test('ends an upload that the server does not read', async () => {
      server.enqueue(new MockResponse.Builder().throttleBody(1, 60_000).build());
      const pending = start({ body: RequestBody.create(new Uint8Array(32 << 20)) });
      await reached('RequestBodyStart');
      await assertAborts(pending);
    });

    test("ends an application's own body that stalls", async () => {
      const body = new (class extends RequestBody {
        contentType = () => null;
        writeTo = () => never();
      })();
      const pending = start({ body });
      await reached('RequestBodyStart');
      await assertAborts(pending);
    });

    test('ends the wait for headers', async () => {
      server.enqueue(STALL);
      const pending = start();
      await server.takeRequest();
      await assertAborts(pending);
    });

    test('ends the second request of a redirect', async () => {
      server.enqueue(new MockResponse({ code: 302, headers: { Location: '/b' } }));
      server.enqueue(STALL);
      const pending = start();
      await eventually(() => server.requestCount === 2);
      await assertAborts(pending);
    });

    test('ends a read of the body', async () => {
      server.enqueue(inTwoParts('abc'));
      const reading = (await start()).body.string();
      await reached('ResponseBodyStart');
      await assertAborts(reading);
    });

    test('releases a body that nobody is reading, and fails a later read', async () => {
      server.enqueue(inTwoParts('abc'));
      const response = await start();
      controller.abort(REASON);
      expect(events.recordedEventTypes().slice(-2)).toEqual(['ConnectionReleased', 'CallFailed']);
      await assertAborts(response.body.string());
    });

    test('gives the exception of a call timeout if it timed out', async () => {
      server.enqueue(STALL);
      const signal = AbortSignal.timeout(20);
      const call = builder.build().newCall(new Request({ url: server.url('/') }));
      const e = await assertFails(InterruptedIOException, () => STARTS[how](call, { signal }), 'timeout');
      expect(e.cause).toBe(signal.reason);
      expect(call.isCanceled()).toBe(true);
    });

    test('is let go by a call that succeeds, fails or is closed, and then has no effect', async () => {
      server.enqueue(new MockResponse({ body: 'read' }));
      server.enqueue(new MockResponse({ body: 'closed' }));
      server.enqueue(new MockResponse({ code: 204 }));
      server.enqueue(new MockResponse({ code: 407 }));
      expect(await (await start()).body.string()).toBe('read');
      await (await start()).close();
      await start();
      await assertFails(IOException, () => start());
      expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
      controller.abort();
      expect(events.recordedEventTypes()).not.toContain('Canceled');
    });

    test('aborted at any event gives one outcome and leaks nothing', async () => {
      server.dispatcher = () => new MockResponse({ body: 'ok' });
      const body = RequestBody.create('question');
      await (await start({ body })).body.string();
      const names = events.recordedEventTypes().map((it) => it[0].toLowerCase() + it.slice(1));
      expect(names).toContain('connectStart');

      for (const name of names) {
        for (const turns of [0, 2, 5]) {
          rule.newClient().connectionPool.evictAll();
          [events, controller] = [new EventRecorder(), new AbortController()];
          const aborting = controller;
          const abort = async () => {
            for (let i = 0; i < turns; i++) await null;
            aborting.abort(REASON);
          };
          builder.eventListener(events.eventListener.plus({ [name]: () => void abort() }));
          const outcome = await start({ body })
            .then((it) => it.body.string())
            .catch((e) => e.cause);
          expect(['ok', REASON]).toContain(outcome);
          await eventually(() => endings().length > 0, `the end of a call aborted at ${name}`);
          expect([name, endings().length]).toEqual([name, 1]);
          expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
        }
      }
    });

    test('shared by many calls has one listener, and ends them all', async () => {
      server.dispatcher = () => STALL;
      const failures = Array.from({ length: 15 }, () => failureOf(start()));
      expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
      await server.takeRequest();
      controller.abort(REASON);
      expect((await Promise.all(failures)).map((e) => e.cause)).toEqual(Array(15).fill(REASON));
    });
  },
);

describe.each(PROTOCOLS)('a queued call [%s]', (protocol) => {
  test('fails at its deadline and is never sent, while five stalled calls hold the slots', async () => {
    const { server, client } = await connect(rule, protocol);
    server.dispatcher = (request) => (request.target === '/slow' ? STALL : new MockResponse());
    const call = (path: string) => client.newCall(new Request({ url: server.url(path) }));
    const holders = Array.from({ length: 5 }, () => failureOf(enqueued(call('/slow'))));
    await eventually(() => server.requestCount === 5);

    const events = new EventRecorder();
    const queued = call('/queued');
    queued.addEventListener(events.eventListener);
    await assertFails(InterruptedIOException, () => enqueued(queued, { signal: AbortSignal.timeout(30) }), 'timeout');
    expect(events.recordedEventTypes()).toEqual([
      'CallStart',
      'DispatcherQueueStart',
      'Canceled',
      'DispatcherQueueEnd',
      'CallFailed',
    ]);
    expect([client.dispatcher.runningCallsCount(), client.dispatcher.queuedCallsCount()]).toEqual([5, 0]);

    client.dispatcher.cancelAll();
    await Promise.all(holders);
    await (await enqueued(call('/after'))).close();
    expect(server.requestCount).toBe(6);
  });
});

describe('a signal', () => {
  endBodiesAfterEach();

  test('resets one HTTP/2 stream and spares its neighbour', async () => {
    const { server, client } = await connect(rule, 'h2');
    const rest = deferred<string>();
    server.enqueue(inTwoParts('abc', rest.promise));
    server.enqueue(inTwoParts('xyz'));
    const request = new Request({ url: server.url('/') });
    const controller = new AbortController();
    const spared = await client.newCall(request).execute();
    await client.newCall(request).execute({ signal: controller.signal });
    controller.abort();
    await sleep(5);
    rest.resolve('def');
    expect(await spared.body.string()).toBe('abcdef');
    expect(client.connectionPool.connectionCount()).toBe(1);
  });

  test('ends a duplex call whose request body is still open', async () => {
    const { server, client } = await connect(rule, 'h2');
    server.enqueue(new MockResponse.Builder().socketHandler(() => {}).build());
    let sink!: BufferedSink;
    const body = new (class extends RequestBody {
      contentType = () => null;
      writeTo = (it: BufferedSink) => void (sink = it);
      override isDuplex = () => true;
    })();
    const controller = new AbortController();
    await client.newCall(new Request({ url: server.url('/'), body })).execute({ signal: controller.signal });
    controller.abort();
    expect(client.connectionPool.idleConnectionCount()).toBe(1);
    await assertFails(IOException, () => sink.writeUtf8('late').flush());
  });

  test.each([
    ['fresh', 'max-age=60', 1],
    ['revalidated', 'max-age=0', 2],
  ])('ends a %s body from the cache, and leaves the entry whole', async (_, cacheControl, requestCount) => {
    const { server, client } = await connect(rule);
    const text = 'x'.repeat(1 << 20);
    const headers = Headers.of('Cache-Control', cacheControl, 'ETag', 'v1', 'Content-Type', 'text/plain');
    server.enqueue(new MockResponse({ headers, body: text }));
    for (let i = 0; i < 2; i++) server.enqueue(new MockResponse({ code: 304 }));
    const fileSystem = new FakeFileSystem();
    await using cache = new Cache(fileSystem, Path.get('/cache'), 1 << 24);
    const caching = client.newBuilder().cache(cache).build();
    const get = (signal?: AbortSignal) => caching.newCall(new Request({ url: server.url('/') })).execute({ signal });
    await (await get()).body.string();

    const controller = new AbortController();
    const { body } = await get(controller.signal);
    expect(server.requestCount).toBe(requestCount);
    expect([String(body.contentType()), body.contentLength()]).toEqual(['text/plain', text.length]);
    expect(await body.source().readUtf8(3)).toBe('xxx');
    controller.abort(REASON);
    const e = await assertFails(IOException, () => body.source().readUtf8(), 'Canceled');
    expect(e).toMatchObject({ code: 'ABORT_ERR', cause: REASON });
    expect(fileSystem.openPaths.map((it) => it.name)).toEqual(['journal']);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);

    expect(await (await get(new AbortController().signal)).body.string()).toBe(text);
    expect(cache.hitCount()).toBe(2);
  });

  test('of the wrong type is refused, and the call stays usable', async () => {
    const call = rule.newClient().newCall(new Request({ url: 'http://localhost/' }));
    const controller = new AbortController();
    const message = 'signal must be an AbortSignal but was AbortController';
    await assertFails(TypeError, () => call.execute({ signal: controller as never }), message);
    assertThrows(
      TypeError,
      () => call.enqueue({ onResponse() {}, onFailure() {} }, controller.signal as never),
      /^options must be/,
    );
    expect(call.isExecuted()).toBe(false);
  });
});
