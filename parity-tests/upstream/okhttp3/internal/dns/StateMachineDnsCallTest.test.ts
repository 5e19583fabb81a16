import { Dns, Protocol } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { TYPE_A, TYPE_AAAA, TYPE_HTTPS } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { ip } from '../../../../support/DnsTesting';
import { HOST, StateMachineDnsCallTester } from './StateMachineDnsCallTester';

const [blue6, blue4, green6, green4] = ['1:2::3:4', '10.20.30.40', '5:6::7:8', '50.60.70.80'].map(ip);
const H2 = [Protocol.HTTP_2];
const LAST = { last: true };
const CACHED_ADDRESSES = { caching: true, metadata: false };
const CACHED_IPV4 = { ...CACHED_ADDRESSES, ipv6: false };

describe('okhttp3.internal.dns.StateMachineDnsCallTest', () => {
  let t: StateMachineDnsCallTester;
  beforeEach(() => void (t = new StateMachineDnsCallTester()));
  afterEach(() => t.verify());

  function testWithAndWithoutCache(name: string, block: (caching: boolean) => Promise<void>) {
    test.each([true, false])(`${name} [caching=%s]`, block);
  }

  async function takeThreeQueries(httpsName = HOST) {
    const https = await t.takeQuery(TYPE_HTTPS, httpsName);
    const ipv6 = await t.takeQuery(TYPE_AAAA);
    return { https, ipv6, ipv4: await t.takeQuery(TYPE_A) };
  }

  /** An IPv4 call that has to go to the network. */
  async function miss(address = blue4, timeToLive?: number) {
    const call = t.start(CACHED_IPV4);
    await t.answer(TYPE_A, [address], timeToLive);
    await call.expectAllAddresses(address);
  }

  /** An IPv4 call that is answered without the network. */
  const hit = (address = blue4) => t.start(CACHED_IPV4).expectAllAddresses(address);

  async function seedBothFamilies(timeToLive?: number) {
    const call = t.start(CACHED_ADDRESSES);
    await t.answer(TYPE_AAAA, [blue6], timeToLive);
    await t.answer(TYPE_A, [blue4], timeToLive);
    await call.expectAllAddresses(blue6, blue4);
  }

  async function seedFailure() {
    const call = t.start(CACHED_IPV4);
    (await t.takeQuery(TYPE_A)).fail('boom!');
    await call.expectFailure('boom!');
  }

  testWithAndWithoutCache('happy path', async (caching) => {
    const call = t.start({ caching });
    const { https, ipv6, ipv4 } = await takeThreeQueries();
    ipv6.answer([blue6]);
    await call.expectAddresses([blue6]);
    ipv4.answer([blue4]);
    await call.expectAddresses([blue4]);
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectMetadata(H2, LAST);
    if (caching) t.expectCounts(3, 3, 3, 0);
  });

  testWithAndWithoutCache('attrleaf is used for nondefault ports', async (caching) => {
    const call = t.start({ port: 8443, caching });
    const { https, ipv6, ipv4 } = await takeThreeQueries('_8443._https.lysine.dev');
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectMetadata(H2);
    ipv6.answer([blue6]);
    await call.expectAddresses([blue6]);
    ipv4.answer([blue4]);
    await call.expectAddresses([blue4], LAST);
    if (caching) t.expectCounts(3, 3, 3, 0);
  });

  test('caches are independent per hostname', async () => {
    const other = { ...CACHED_IPV4, hostname: 'commonhaus.org' };
    await miss(blue4);
    const call = t.start(other);
    (await t.takeQuery(TYPE_A, other.hostname)).answer([green4]);
    await call.expectAllAddresses(green4);

    await hit(blue4);
    await t.start(other).expectAllAddresses(green4);
    t.expectCounts(2, 4, 2, 2);
  });

  test('cache already completed values', async () => {
    await seedBothFamilies();
    await t.start(CACHED_ADDRESSES).expectAllAddresses(blue6, blue4);
    t.expectCounts(2, 4, 2, 2);
  });

  test('cache evictAll causes misses', async () => {
    await miss(blue4);
    t.cache.evictAll();
    await miss(green4);
    t.expectCounts(1, 2, 2, 0);
  });

  test('server time to live is honored', async () => {
    await miss(blue4, 30);
    await t.sleep(27);
    await hit(blue4);
    await t.sleep(3);
    await miss(green4);
    t.expectCounts(1, 3, 2, 1);
  });

  test('time to live is measured from call send time', async () => {
    const call = t.start(CACHED_IPV4);
    await t.sleep(30);
    await t.answer(TYPE_A, [blue4], 30);
    await call.expectAllAddresses(blue4);
    await miss(green4, 30);
    t.expectCounts(1, 2, 2, 0);
  });

  test('server time to live is clamped to at least configured minimum', async () => {
    await miss(blue4, 1);
    await t.sleep(2);
    await hit(blue4);
    t.expectCounts(1, 2, 1, 1);
  });

  test('server time to live is clamped to at most configured maximum', async () => {
    await miss(blue4, 100);
    await t.sleep(62);
    await miss(green4, 1);
    t.expectCounts(1, 2, 2, 0);
  });

  test('cache in flight calls', async () => {
    const calls = [t.start(CACHED_ADDRESSES)];
    const ipv6 = await t.takeQuery(TYPE_AAAA);
    const ipv4 = await t.takeQuery(TYPE_A);
    calls.push(t.start(CACHED_ADDRESSES));

    ipv6.answer([blue6]);
    for (const call of calls) await call.expectAddresses([blue6]);
    ipv4.answer([blue4]);
    for (const call of calls) await call.expectAddresses([blue4], LAST);
    t.expectCounts(2, 4, 2, 0);
  });

  test('cache revalidate returns cached result and also makes request', async () => {
    await seedBothFamilies(10);
    await t.sleep(8);
    await t.start(CACHED_ADDRESSES).expectAllAddresses(blue6, blue4);
    await t.answer(TYPE_AAAA, [green6]);
    await t.answer(TYPE_A, [green4]);
    await t.start(CACHED_ADDRESSES).expectAllAddresses(green6, green4);
    t.expectCounts(2, 6, 4, 4);
  });

  test('new call joins incomplete revalidate call', async () => {
    await seedBothFamilies(10);
    await t.sleep(8);
    await t.start(CACHED_ADDRESSES).expectAllAddresses(blue6, blue4);
    const slowRefresh = await t.takeQuery(TYPE_AAAA);
    await t.answer(TYPE_A, [green4]);

    await t.sleep(2);
    const call = t.start(CACHED_ADDRESSES);
    await call.expectAddresses([green4]);
    slowRefresh.answer([green6]);
    await call.expectAddresses([green6], LAST);
    t.expectCounts(2, 6, 4, 3);
  });

  testWithAndWithoutCache('failure returned last', async (caching) => {
    const call = t.start({ caching });
    const { https, ipv6, ipv4 } = await takeThreeQueries();
    ipv6.fail('boom!');
    ipv4.answer([blue4]);
    await call.expectAddresses([blue4]);
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectMetadata(H2);
    await call.expectFailure('boom!');
    if (caching) t.expectCounts(3, 3, 3, 0);
  });

  test('partial failure is cached', async () => {
    for (const cached of [false, true]) {
      const call = t.start(CACHED_ADDRESSES);
      if (!cached) {
        (await t.takeQuery(TYPE_AAAA)).fail('boom!');
        await t.answer(TYPE_A, [blue4]);
      }
      await call.expectAddresses([blue4]);
      await call.expectFailure('boom!');
    }
    t.expectCounts(2, 4, 2, 2);
  });

  test('failure expires', async () => {
    await seedFailure();
    await t.sleep(5);
    await miss(green4);
    t.expectCounts(1, 2, 2, 0);
  });

  test('empty result expires on the same schedule as failure', async () => {
    const first = t.start(CACHED_IPV4);
    await t.answer(TYPE_A, []);
    await first.expectAddresses([], LAST);
    await t.start(CACHED_IPV4).expectAddresses([], LAST);

    await t.sleep(5);
    const later = t.start(CACHED_IPV4);
    await t.answer(TYPE_A, [blue4]);
    await later.expectAddresses([blue4], LAST);
    t.expectCounts(1, 3, 2, 1);
  });

  test('failure is revalidated', async () => {
    await seedFailure();
    await t.sleep(3);
    await t.start(CACHED_IPV4).expectFailure('boom!');
    await t.answer(TYPE_A, [blue4]);
    await hit(blue4);
    t.expectCounts(1, 3, 2, 2);
  });

  testWithAndWithoutCache('calls to onRecords are serialized', async (caching) => {
    const call = t.start({ caching });
    const { https, ipv6, ipv4 } = await takeThreeQueries();
    t.onNextEvent = () => {
      ipv4.answer([blue4]);
      ipv6.answer([blue6]);
    };
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectMetadata(H2);
    await call.expectAddresses([blue4, blue6], LAST);
    if (caching) t.expectCounts(3, 3, 3, 0);
  });

  testWithAndWithoutCache('cancel before enqueue', async (caching) => {
    const tester = t.newCall({ caching });
    tester.call.cancel();
    await tester.enqueue().expectFailure('canceled');
    t.expectCounts(0, 0, 0, 0);
  });

  async function cancelAfterFirstAnswer(caching: boolean) {
    const call = t.start({ caching });
    const { https, ipv6, ipv4 } = await takeThreeQueries();
    ipv6.answer([blue6]);
    await call.expectAddresses([blue6]);
    call.call.cancel();
    return { call, https, ipv4 };
  }

  test('cancel ignored if canceled query completes', async () => {
    const { call, https, ipv4 } = await cancelAfterFirstAnswer(false);
    await t.takeCancel(TYPE_HTTPS);
    await t.takeCancel(TYPE_A);
    ipv4.answer([blue4]);
    await call.expectAddresses([blue4]);
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectMetadata(H2, LAST);
  });

  test('cancel ignored if canceled query completes with caching', async () => {
    const { call, https, ipv4 } = await cancelAfterFirstAnswer(true);
    ipv4.answer([blue4]);
    https.answerHttps({ alpnIds: ['h2'] });
    await call.expectFailure('canceled');
    t.expectCounts(3, 3, 3, 0);
  });

  test.each([
    ['alias mode records are ignored', [{ priority: 0, alpnIds: ['h2'] }]],
    ['service mode records are ignored if any alias mode record is present', [{ priority: 0 }, { alpnIds: ['h2'] }]],
  ])('%s', async (_name, records) => {
    const call = t.start({});
    (await t.takeQuery(TYPE_HTTPS)).answerHttps(...records);
    await t.answer(TYPE_AAAA, [blue6]);
    await t.answer(TYPE_A, [blue4]);
    await call.expectAddresses([blue6]);
    await call.expectAddresses([blue4], LAST);
  });

  /** Serves one record for each label, and returns the labels in the order that the call gave them. */
  async function orderOf(priorities: Record<string, number>, caching: boolean, cached = false) {
    const call = t.start({ caching, ipv6: false });
    if (!cached) {
      const records = Object.entries(priorities).map(([label, priority]) => ({
        priority,
        echConfigList: ByteString.encodeUtf8(label),
      }));
      (await t.takeQuery(TYPE_HTTPS)).answerHttps(...records);
      await t.answer(TYPE_A, [blue4]);
    }
    const records = await call.takeAllRecords();
    return records.filter((it) => it instanceof Dns.Record.ServiceMetadata).map((it) => it.echConfigList!.utf8());
  }

  testWithAndWithoutCache('service mode records are sorted by priority', async (caching) => {
    expect(await orderOf({ three: 3, one: 1, two: 2 }, caching)).toEqual(['one', 'two', 'three']);
  });

  testWithAndWithoutCache('service mode records are shuffled within each priority', async (caching) => {
    const orders = new Set<string>();
    for (let i = 0; i < 16; i++) orders.add(String(await orderOf({ A: 1, B: 1, C: 1 }, caching, caching && i > 0)));
    expect(orders.size).toBeGreaterThan(1);
  });
});
