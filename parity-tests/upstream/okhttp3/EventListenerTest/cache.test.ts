import type { MockResponse } from '@okhttp-ts/mockwebserver';
import { Cache, CacheControl, type Call } from '@okhttp-ts/okhttp';
import { CONNECT, END, EXCHANGE, HEADERS, RESPONSE_BODY } from '../../../support/eventSequences';
import { temporaryDirectories } from '../../../support/temporaryDirectory';
import { assertCall, configure, enqueue, eventTest, listenTo, newCall, recorder, succeed } from './fixture';

describe('okhttp3.EventListenerTest', () => {
  const newDirectory = temporaryDirectories();

  function cacheTest(name: string, body: () => Promise<void>): void {
    eventTest(name, async () => {
      await using cache = new Cache(newDirectory(), 1024 * 1024);
      configure((it) => it.cache(cache));
      await body();
    });
  }

  /** Caches `response`, which is read if `content` is given. Returns a call that asks for it again. */
  async function seed(response: MockResponse.Options, content?: string): Promise<Call> {
    enqueue(response);
    const call = await succeed(newCall(), content);
    recorder.clearAllEvents();
    return listenTo(call.clone());
  }

  cacheTest('cacheMiss', async () => {
    enqueue({ body: 'abc' });
    await succeed(newCall(), 'abc');
    assertCall('CacheMiss', CONNECT, EXCHANGE, END);
  });

  cacheTest('conditionalCache', async () => {
    const again = await seed({ headers: { ETag: 'v1' }, body: 'abc' });
    enqueue({ code: 304 });
    await succeed(again, 'abc');
    assertCall(
      'CacheConditionalHit',
      'ConnectionAcquired',
      HEADERS,
      RESPONSE_BODY,
      'CacheHit',
      'FollowUpDecision',
      END,
    );
  });

  cacheTest('conditionalCacheMiss', async () => {
    const again = await seed({ headers: { ETag: 'v1' }, body: 'abc' });
    enqueue({ headers: { ETag: 'v2' }, body: 'abd' });
    await succeed(again, 'abd');
    assertCall(
      'CacheConditionalHit',
      'ConnectionAcquired',
      HEADERS,
      'CacheMiss',
      'FollowUpDecision',
      RESPONSE_BODY,
      END,
    );
  });

  cacheTest('satisfactionFailure', async () => {
    await using response = await newCall({ headers: { 'Cache-Control': String(CacheControl.FORCE_CACHE) } }).execute();
    expect(response.code).toBe(504);
    assertCall('SatisfactionFailure', 'FollowUpDecision', 'CallEnd');
    expect(recorder.findEvent('FollowUpDecision').nextRequest).toBeNull();
  });

  cacheTest('cacheHit', async () => {
    const again = await seed({ headers: { 'cache-control': 'public, max-age=300' }, body: 'abc' }, 'abc');
    await succeed(again, 'abc');
    assertCall('CacheHit', 'FollowUpDecision', 'CallEnd');
  });
});
