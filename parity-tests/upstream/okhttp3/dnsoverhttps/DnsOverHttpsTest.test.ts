import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  Cache,
  Dispatcher,
  Dns,
  DnsCache,
  EOFException,
  type InetAddress,
  IOException,
  type OkHttpClient,
  Protocol,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { DnsOverHttps } from '@okhttp-ts/okhttp/dnsoverhttps';
import { Buffer, ByteString } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { DnsMessage, Question, TYPE_A, TYPE_AAAA } from '../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { assertFails } from '../../../support/assertions';
import { type DnsEvent, ENTRY_POINTS, ip, toEventsQueue } from '../../../support/DnsTesting';
import { EventRecorder } from '../../../support/EventRecorder';
import { FakeDns } from '../../../support/FakeDns';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';
import { eventually } from '../../../support/waiting';

const rule = new OkHttpClientTestRule();

const HOST = 'lysine.dev';
const [IPV4, OTHER_IPV4, IPV6, OTHER_IPV6] = ['10.20.30.40', '55.66.77.88', '1:2::3:4', '11:22::33:44'].map(ip);
const FAILURE = { failure: expect.any(IOException) };

const addressEvent = (address: InetAddress, last = false) => ({
  last,
  records: [new Dns.Record.IpAddress(HOST, address)],
});

describe('okhttp3.dnsoverhttps.DnsOverHttpsTest', () => {
  let zone: FakeDns;
  let server: MockWebServer;
  let client: OkHttpClient;
  let recorder: EventRecorder;
  /** Runs before each query leaves. */
  let beforeQuery: () => void;

  beforeEach(async () => {
    zone = new FakeDns();
    server = await rule.newServer();
    server.dispatcher = (request) => zone.dispatch(request);
    recorder = new EventRecorder();
    beforeQuery = () => {};
    client = rule
      .newClientBuilder()
      // One query at a time keeps their order fixed.
      .dispatcher(Object.assign(new Dispatcher(), { maxRequestsPerHost: 1 }))
      .eventListener(recorder.eventListener)
      .addInterceptor((chain) => (beforeQuery(), chain.proceed(chain.request())))
      .build();
  });

  afterEach(async () => {
    await eventually(() => client.dispatcher.runningCallsCount() === 0);
    await client.cache?.close();
  });

  const ipv4Only = () =>
    new DnsOverHttps.Builder()
      .client(client)
      .url(server.url('/lookup?ct'))
      .includeIPv6(false)
      .includeServiceMetadata(false)
      .resolvePrivateAddresses(true);
  const bothFamilies = () => ipv4Only().includeIPv6(true);
  const everything = () => bothFamilies().includeServiceMetadata(true);

  /** Answers the query with this index with `byteCount` zeros. */
  function override(index: number, byteCount = 0) {
    const body = new Buffer();
    body.write(new Uint8Array(byteCount));
    zone.sequenceIndexToOverride.set(
      index,
      new MockResponse.Builder().addHeader('content-type', 'application/dns-message').body(body).build(),
    );
  }

  async function expectQuery(type: number, name = HOST) {
    const { dnsRequest, httpRequest } = await zone.takeRequest();
    expect(httpRequest!.method).toBe('GET');
    expect(dnsRequest).toEqual(new DnsMessage({ id: 0, flags: 256, questions: [new Question(name, type)] }));
  }

  const newCall = (builder: DnsOverHttps.Builder) => builder.build().newCall(new Dns.Request(HOST));

  async function eventsOf(call: Dns.Call): Promise<DnsEvent[]> {
    const queue = toEventsQueue(call);
    const events = [await queue.take()];
    while (events.at(-1)!.last === false) events.push(await queue.take());
    return events;
  }

  async function expectEvents(call: Dns.Call, ...expected: unknown[]) {
    const events = await eventsOf(call);
    expected.forEach((event, i) => expect(events[i]).toEqual(event));
    expect(events).toHaveLength(expected.length);
  }

  describe.each(ENTRY_POINTS)('%s', (entryPoint) => {
    async function resolve(dns: DnsOverHttps, hostname = HOST): Promise<readonly InetAddress[]> {
      if (entryPoint === 'Lookup') return dns.lookup(hostname);
      const events = await eventsOf(dns.newCall(new Dns.Request(hostname)));
      if (events.at(-1)!.failure) throw events.at(-1)!.failure;
      const addresses = events.flatMap((it) => it.records!).map((it) => (it as Dns.Record.IpAddress).address);
      if (addresses.length === 0) throw new UnknownHostException('no results');
      return addresses;
    }

    test('getOne', async () => {
      zone.set(HOST, [IPV4]);
      expect(await resolve(ipv4Only().build())).toEqual([IPV4]);
      await expectQuery(TYPE_A);
    });

    test('getWithCache', async () => {
      const dns = ipv4Only().cache(new DnsCache()).build();
      zone.set(HOST, [IPV4]);
      expect(await resolve(dns)).toEqual([IPV4]);
      await expectQuery(TYPE_A);

      zone.set(HOST, [OTHER_IPV4]);
      expect(await resolve(dns)).toEqual([IPV4]);
      expect(zone.pollRequest()).toBeNull();
    });

    test('getIpv6', async () => {
      zone.set(HOST, [IPV4, IPV6]);
      expect(await resolve(bothFamilies().build())).toEqual([IPV6, IPV4]);
      await expectQuery(TYPE_AAAA);
      await expectQuery(TYPE_A);
    });

    test('failsBecauseNoRecords', async () => {
      await assertFails(UnknownHostException, () => resolve(ipv4Only().build()));
      await expectQuery(TYPE_A);
    });

    test('resolveForbiddenPrivateDomain', async () => {
      const dns = ipv4Only().resolvePrivateAddresses(false).build();
      await assertFails(UnknownHostException, () => resolve(dns, 'dev'), 'private hosts not resolved');
      expect(zone.pollRequest()).toBeNull();
    });

    test('resolveForbiddenPublicDomain', async () => {
      const dns = ipv4Only().resolvePublicAddresses(false).build();
      await assertFails(UnknownHostException, () => resolve(dns), 'public hosts not resolved');
      expect(zone.pollRequest()).toBeNull();
    });

    test('failOnExcessiveResponse', async () => {
      override(0, 65537);
      const message = 'response size exceeds limit (65536 bytes): 65537 bytes';
      await assertFails(IOException, () => resolve(ipv4Only().build()), message);
    });

    test('failOnBadResponse', async () => {
      override(0, 1);
      await assertFails(EOFException, () => resolve(ipv4Only().build()));
    });

    describe('with an HTTP cache and no DNS cache', () => {
      const ALTERNATE = 'alternate.lysine.dev';

      function cachedDns(cacheControl: string, post = false) {
        zone.set(HOST, [IPV4]).set(ALTERNATE, [OTHER_IPV4]).extraHeaders = { 'cache-control': cacheControl };
        client = client
          .newBuilder()
          .cache(new Cache(new FakeFileSystem(), 'cache', 100 * 1024))
          .build();
        const dns = ipv4Only()
          .post(post)
          .cache(new DnsCache({ maxEntryCount: 0 }))
          .build();
        return async (hostname: string, cacheEvent: string) => {
          recorder.clearAllEvents();
          expect(await resolve(dns, hostname)).toEqual(zone.get(hostname));
          expect(recorder.recordedEventTypes().filter((it) => it.includes('Cache'))).toEqual([cacheEvent]);
          if (cacheEvent === 'CacheHit') expect(zone.pollRequest()).toBeNull();
        };
      }

      test('usesHttpCache', async () => {
        const expectResolved = cachedDns('private, max-age=298');
        await expectResolved(HOST, 'CacheMiss');
        await expectQuery(TYPE_A);
        await expectResolved(HOST, 'CacheHit');
        await expectResolved(ALTERNATE, 'CacheMiss');
        await expectQuery(TYPE_A, ALTERNATE);
      });

      test('usesHttpCacheEvenForPost', async () => {
        async function expectPost() {
          const { method, url, headers, chunkSizes } = (await zone.takeRequest()).httpRequest!;
          expect([method, url.encodedQuery, chunkSizes]).toEqual(['POST', 'ct', null]);
          expect(Number(headers.get('Content-Length'))).toBeGreaterThan(12);
        }
        const expectResolved = cachedDns('private, max-age=298', true);
        await expectResolved(HOST, 'CacheMiss');
        await expectPost();
        await expectResolved(HOST, 'CacheHit');
        await expectResolved(ALTERNATE, 'CacheMiss');
        await expectPost();
      });

      test('usesHttpCacheOnlyIfFresh', async () => {
        const expectResolved = cachedDns('no-store');
        for (let i = 0; i < 2; i++) {
          await expectResolved(HOST, 'CacheMiss');
          await expectQuery(TYPE_A);
        }
      });
    });
  });

  test('lookupDoesNotRequestServiceMetadata', async () => {
    zone.set(HOST, [IPV4, IPV6]);
    expect(await everything().build().lookup(HOST)).toEqual([IPV6, IPV4]);
    await expectQuery(TYPE_AAAA);
    await expectQuery(TYPE_A);
    expect(zone.pollRequest()).toBeNull();
  });

  test.each([
    ['lookupReturnsNormallyIfIpv4FailsAndIpv6Succeeds', 1, OTHER_IPV6],
    ['lookupReturnsNormallyIfIpv6FailsAndIpv6Succeeds', 0, IPV4],
  ])('%s', async (_name, failingQuery, address) => {
    zone.set(HOST, [address]);
    override(failingQuery);
    expect(await bothFamilies().build().lookup(HOST)).toEqual([address]);
  });

  test('completeHttpsRecordsReturned', async () => {
    const parameters = {
      port: 8843,
      ipAddressHints: [OTHER_IPV4, ip('aa:bb::cc:dd')],
      echConfigList: ByteString.encodeUtf8('this is an encrypted client hello'),
    };
    zone.set(HOST, [IPV4, IPV6]).addRecord(HOST, { targetName: 'cdn.lysine.dev', alpnIds: ['h2'], ...parameters });
    const service = new Dns.Record.ServiceMetadata({
      hostname: 'cdn.lysine.dev',
      alpnIds: [Protocol.HTTP_2],
      ...parameters,
    });
    await expectEvents(
      newCall(everything()),
      { last: false, records: [service] },
      addressEvent(IPV6),
      addressEvent(IPV4, true),
    );
  });

  test('serviceMetadataEmptyTargetNameAliasesToRequestHostname', async () => {
    zone.set(HOST, [IPV4]).addRecord(HOST, { targetName: '', alpnIds: ['h2'] });
    const service = new Dns.Record.ServiceMetadata({ hostname: HOST, alpnIds: [Protocol.HTTP_2] });
    await expectEvents(newCall(everything()), { last: false, records: [service] }, addressEvent(IPV4, true));
  });

  test('httpsFailureIsDeliveredAfterIpv6AndIpv4Records', async () => {
    zone.set(HOST, [OTHER_IPV6, IPV4]);
    override(0);
    await expectEvents(newCall(everything()), addressEvent(OTHER_IPV6), addressEvent(IPV4), FAILURE);
  });

  test('ipv6FailureIsDeliveredAfterIpv4Records', async () => {
    zone.set(HOST, [IPV4]);
    override(1);
    await expectEvents(newCall(everything()), addressEvent(IPV4), FAILURE);
  });

  test('emptyResultsAreSkipped', async () => {
    zone.set(HOST, [IPV4]);
    await expectEvents(newCall(everything()), addressEvent(IPV4, true));
  });

  test('lastEventIsDeliveredEventIfItIsEmpty', async () => {
    await expectEvents(newCall(everything()), { last: true, records: [] });
  });

  test('callIsCanceledBeforeItIsStarted', async () => {
    const call = newCall(everything());
    call.cancel();
    expect(call.isCanceled()).toBe(true);
    await expectEvents(call, FAILURE);
  });

  test('callIsCanceledBeforeItReachesTheNetwork', async () => {
    const call = newCall(everything());
    beforeQuery = () => call.cancel();
    await expectEvents(call, FAILURE);
    expect(call.isCanceled()).toBe(true);
  });

  test('callIsCanceledAfterPartialSuccess', async () => {
    zone.set(HOST, [OTHER_IPV6]);
    const call = newCall(bothFamilies());
    let queries = 0;
    beforeQuery = () => void (++queries === 2 && call.cancel());
    await expectEvents(call, addressEvent(OTHER_IPV6), FAILURE);
    expect(call.isCanceled()).toBe(true);
  });

  test.each([
    ['callbackIsCalledSequentiallyWhenHttpCallsAreParallel', false],
    ['callbackIsCalledSequentiallyWhenCallsFail', true],
  ])('%s', async (_name, oneFails) => {
    zone.set(HOST, [IPV4, IPV6]).addRecord(HOST, { alpnIds: ['h2'] });
    if (oneFails) override(0);
    client.dispatcher.maxRequestsPerHost = 3;

    // The first callback lasts until every query has ended.
    const steps: string[] = [];
    await new Promise<void>((done) => {
      const onCallback = async (last: boolean) => {
        steps.push('enter');
        await eventually(() => client.dispatcher.runningCallsCount() === 0);
        steps.push('leave');
        if (last) done();
      };
      newCall(everything()).enqueue({
        onRecords: (_call, last) => onCallback(last),
        onFailure: () => onCallback(true),
      });
    });
    expect(steps.join(' ')).toBe('enter leave '.repeat(oneFails ? 3 : 2).trim());
  });
});
