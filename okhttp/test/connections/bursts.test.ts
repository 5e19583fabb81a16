import { AsyncLocalStorage } from 'node:async_hooks';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol, Request } from '@okhttp-ts/okhttp';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { BurstPacing, GROUP_SIZE } from '../../src/okhttp3/internal/connection/BurstPacing';

const rule = new OkHttpClientTestRule();
const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));

describe('BurstPacing', () => {
  const started: number[] = [];
  let next = 0;
  const add = (count: number) =>
    times(count, () => next++).map((id) => BurstPacing.turn(Infinity)!.then(() => started.push(id)));
  beforeEach(() => void (started.length = next = 0));

  test('starts one group a turn, in order', async () => {
    const all = add(3 * GROUP_SIZE + 1);
    const counts = [];
    for (let turn = 0; turn < 4; turn++) counts.push(await yieldToEventLoop().then(() => started.length));
    await Promise.all(all);
    expect(counts).toEqual([GROUP_SIZE, 2 * GROUP_SIZE, 3 * GROUP_SIZE, 3 * GROUP_SIZE + 1]);
    expect(started).toEqual(times(all.length, (i) => i));
  });

  test('builds no backlog under a load of many groups a turn', async () => {
    const all = [];
    for (let turn = 0; turn < 20; turn++) {
      all.push(...add(5 * GROUP_SIZE));
      await yieldToEventLoop();
      expect(all.length - started.length).toBeLessThan(5 * GROUP_SIZE);
    }
    await Promise.all(all);
  });

  test("does not hold a quiet client behind another's burst", async () => {
    const all = add(2 * GROUP_SIZE);
    expect(BurstPacing.turn(GROUP_SIZE)).toBeNull();
    await Promise.all(all);
  });
});

describe('a burst of calls', () => {
  const count = 2 * GROUP_SIZE + 10;
  let server: MockWebServer;
  const newCall = (client: OkHttpClient) => client.newCall(new Request({ url: server.url('/') }));
  const get = async (client: OkHttpClient) => (await newCall(client).execute()).body.string();
  const multiplexing = () => rule.newClientBuilder().protocols([Protocol.H2_PRIOR_KNOWLEDGE]);

  beforeEach(async () => {
    server = new MockWebServer();
    server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    server.dispatcher = () => new MockResponse({ body: 'a' });
    await server.start();
  });
  afterEach(() => server.close());

  async function warm(client: OkHttpClient): Promise<OkHttpClient> {
    await get(client);
    return client;
  }

  test('has no limit: every call reaches a server that answers none before it has them all', async () => {
    const client = await warm(multiplexing().build());
    const waiting: ((response: MockResponse) => void)[] = [];
    server.dispatcher = () =>
      new Promise((resolve) => {
        if (waiting.push(resolve) === count) for (const answer of waiting) answer(new MockResponse({ body: 'b' }));
      });
    expect(await Promise.all(times(count, () => get(client)))).toEqual(times(count, () => 'b'));
  });

  test('does not open a connection for each call', async () => {
    let connects = 0;
    const client = multiplexing()
      .eventListener({ connectStart: () => void connects++ })
      .build();
    await Promise.all(times(16 * GROUP_SIZE, () => get(client)));
    expect(connects).toBeLessThanOrEqual(4 * GROUP_SIZE);
  }, 60_000);

  test("starts the application's interceptors at once", async () => {
    const seen: number[] = [];
    let current = -1;
    const builder = multiplexing().addInterceptor((chain) => (seen.push(current), chain.proceed(chain.request())));
    const client = await warm(builder.build());
    await Promise.all(times(count, (i) => ((current = i), get(client))));
    expect(seen.slice(1)).toEqual(times(count, (i) => i));
  });

  describe.each([false, true])('with an application interceptor: %s', (intercepted) => {
    const newBuilder = () =>
      intercepted ? multiplexing().addInterceptor((chain) => chain.proceed(chain.request())) : multiplexing();

    test("keeps each caller's async context", async () => {
      const storage = new AsyncLocalStorage<number>();
      const seen: unknown[] = [];
      const listener = { requestHeadersStart: () => void seen.push(storage.getStore()) };
      const client = await warm(newBuilder().eventListener(listener).build());
      await Promise.all(times(count, (i) => storage.run(i, () => get(client))));
      expect(seen.slice(1)).toEqual(times(count, (i) => i));
    });

    test('sends nothing for a call that is canceled or aborted while it waits', async () => {
      const client = await warm(newBuilder().build());
      const others = times(count, () => get(client));
      const [call, controller] = [newCall(client), new AbortController()];
      const outcomes = Promise.allSettled([call.execute(), newCall(client).execute({ signal: controller.signal })]);
      call.cancel();
      controller.abort('no longer wanted');

      expect(await outcomes).toMatchObject([
        { reason: { message: 'Canceled' } },
        { reason: { cause: 'no longer wanted' } },
      ]);
      await Promise.all(others);
      expect(server.requestCount).toBe(1 + count);
    });
  });
});
