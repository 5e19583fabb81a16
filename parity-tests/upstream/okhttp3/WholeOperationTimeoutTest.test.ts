import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Call, IOException, Request, type RequestBody, type Response } from '@okhttp-ts/okhttp';
import { assertFails } from '../../support/assertions';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { bodyOf } from '../../support/requestBodies';
import { eventually, sleep } from '../../support/waiting';

const clientTestRule = new OkHttpClientTestRule();

/** Too large to be read ahead in full. */
const BIG_ENOUGH_BODY = 'a'.repeat(64 * 1024);

const pausingBody = (pause: () => Promise<void>) =>
  bodyOf(
    async (sink) => {
      await sink.writeUtf8('abc').flush();
      await pause();
      sink.writeUtf8('def');
    },
    { type: 'text/plain' },
  );

/** Enqueues `call`, and runs `handle` within its callback. */
function viaEnqueue(call: Call, handle: (response: Response) => Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) =>
    call.enqueue({
      onFailure: (_, e) => reject(e),
      onResponse: (_, response) => handle(response).then(resolve, reject),
    }),
  );
}

const viaExecute: typeof viaEnqueue = (call, handle) => call.execute().then(handle);

describe('okhttp3.WholeOperationTimeoutTest', () => {
  let server: MockWebServer;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
  });

  function newCall(timeoutMillis: number, body?: RequestBody): Call {
    const call = clientTestRule.newClient().newCall(new Request({ url: server.url('/a'), body }));
    call.timeout().timeout(timeoutMillis);
    return call;
  }

  async function assertTimesOut(call: Call, run = viaExecute, handle = (it: Response): Promise<unknown> => it.close()) {
    await assertFails(IOException, () => run(call, handle), 'timeout');
    expect(call.isCanceled()).toBe(true);
  }

  const delayed = (millis: number) => new MockResponse.Builder().headersDelay(millis);

  test('defaultConfigIsNoTimeout', () => {
    const call = clientTestRule.newClient().newCall(new Request({ url: server.url('/') }));
    expect(call.timeout().timeoutNanos()).toBe(0);
  });

  test('configureClientDefault', () => {
    const client = clientTestRule.newClientBuilder().callTimeout(456).build();
    expect(
      client
        .newCall(new Request({ url: server.url('/') }))
        .timeout()
        .timeoutNanos(),
    ).toBe(456_000_000);
  });

  for (const [suffix, run] of [
    ['', viaExecute],
    ['WithEnqueue', viaEnqueue],
  ] as const) {
    test(`timeoutWritingRequest${suffix}`, async () => {
      server.enqueue(new MockResponse());
      const call: Call = newCall(
        250,
        pausingBody(() => eventually(() => call.isCanceled())),
      );
      await assertTimesOut(call, run);
    });

    test(`timeoutProcessing${suffix}`, async () => {
      server.enqueue(delayed(5000).build());
      await assertTimesOut(newCall(250), run);
    });

    test(`timeoutReadingResponse${suffix}`, async () => {
      server.enqueue(new MockResponse({ body: BIG_ENOUGH_BODY }));
      // Long enough for the headers to arrive first, on a busy machine too.
      const call = newCall(1500);
      const readLate = jest.fn(async (response: Response) => {
        await eventually(() => call.isCanceled());
        return response.body.source().readUtf8();
      });
      await assertTimesOut(call, run, readLate);
      expect(readLate).toHaveBeenCalled();
    });
  }

  test('singleTimeoutForAllFollowUpRequests', async () => {
    for (const path of ['/b', '/c', '/d', '/e', '/f'])
      server.enqueue(delayed(100).code(302).setHeader('Location', path).build());
    server.enqueue(new MockResponse());
    await assertTimesOut(newCall(250));
  });

  test('timeoutFollowingRedirectOnNewConnection', async () => {
    const other = await clientTestRule.newServer();
    server.enqueue(new MockResponse.Builder().code(302).setHeader('Location', other.url('/')).build());
    other.enqueue(delayed(5000).build());
    await assertTimesOut(newCall(250));
  });

  test('noTimeout', async () => {
    server.enqueue(delayed(250).body(BIG_ENOUGH_BODY).build());
    const call = newCall(
      20_000,
      pausingBody(() => sleep(250)),
    );
    const response = await call.execute();
    await sleep(250);
    expect(await response.body.source().readUtf8()).toBe(BIG_ENOUGH_BODY);
    await response.close();
    expect(call.isCanceled()).toBe(false);
  });
});
