import {
  type Address,
  IllegalArgumentException,
  InetAddress,
  InetSocketAddress,
  Proxy,
  Route,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { ByteString, NoSuchElementException } from '@okhttp-ts/okio';
import { RouteDatabase } from '../../../../../okhttp/src/okhttp3/internal/connection/RouteDatabase';
import { RouteSelector } from '../../../../../okhttp/src/okhttp3/internal/connection/RouteSelector';
import { ResourceRecord } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { assertFails } from '../../../../support/assertions';
import { ENTRY_POINTS, forceEntryPoint } from '../../../../support/DnsTesting';
import { FakeDns } from '../../../../support/FakeDns';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { RecordingProxySelector } from '../../../../support/RecordingProxySelector';
import { TestValueFactory } from '../../../../support/TestValueFactory';

const rule = new OkHttpClientTestRule();

const HOST = 'hosta';
const PORT = 1003;
const DIRECT = Proxy.NO_PROXY;
const PROXY_A = Proxy.get('proxya:1001');
const PROXY_B = Proxy.get('proxyb:1002');
const echConfigList = ByteString.encodeUtf8('this is an encrypted client hello');

describe('okhttp3.internal.connection.RouteSelectorTest', () => {
  describe.each(ENTRY_POINTS)('%s', (entryPoint) => {
    let dns: FakeDns;
    let proxySelector: RecordingProxySelector;
    let factory: TestValueFactory;
    let database: RouteDatabase;
    let address: Address;
    let selector: RouteSelector;

    beforeEach(() => {
      dns = new FakeDns();
      proxySelector = new RecordingProxySelector();
      database = new RouteDatabase();
      const defaults = { dns: forceEntryPoint(dns, entryPoint), proxySelector, uriHost: HOST, uriPort: PORT };
      factory = Object.assign(new TestValueFactory(), defaults);
    });

    async function start(target = factory.newAddress(), fastFallback = false) {
      address = target;
      selector = await RouteSelector.create(address, database, factory.newCall(rule.newClient()), fastFallback);
    }

    const hostOf = (proxy: Proxy) => proxy.address()?.hostName ?? address.url.host;

    /** Gives `proxy`, or the origin if that is direct, `count` new IP addresses. */
    function allocate(proxy: Proxy, count: number) {
      const addresses = dns.allocate(count);
      dns.set(hostOf(proxy), addresses);
      return addresses;
    }

    /** Takes the next selection, which must be exactly `addresses` by way of `proxy`. */
    async function expectSelection(proxy: Proxy, addresses: InetAddress[], ech: ByteString | null = null) {
      expect(selector.hasNext()).toBe(true);
      const selection = await selector.next();
      for (const it of addresses) {
        const route = selection.next();
        expect(route.address).toBe(address);
        expect(route.proxy).toEqual(proxy);
        expect(route.socketAddress).toEqual(new InetSocketAddress(it, proxy.address()?.port ?? PORT));
        expect(route.echConfigList).toEqual(ech);
      }
      expect(selection.hasNext()).toBe(false);
      expect(() => selection.next()).toThrow(NoSuchElementException);
      return selection;
    }

    /** As `expectSelection`, for addresses that take one new look-up. */
    async function expectLookedUp(proxy: Proxy, count: number) {
      const selection = await expectSelection(proxy, allocate(proxy, count));
      dns.assertRequests(hostOf(proxy));
      return selection;
    }

    async function expectExhausted() {
      expect(selector.hasNext()).toBe(false);
      await assertFails(NoSuchElementException, () => selector.next());
    }

    test('singleRoute', async () => {
      await start();
      await expectLookedUp(DIRECT, 1);
      await expectExhausted();
    });

    // A plain look-up has no service metadata.
    if (entryPoint === 'NewCall') {
      test('routeReturnsEncryptedClientHelloData', async () => {
        await start();
        const addresses = allocate(DIRECT, 1);
        dns.addRecord(HOST, { echConfigList });
        await expectSelection(DIRECT, addresses, echConfigList);
        dns.assertRequests(HOST);
      });

      test('echAddressesDoNotFallBackToNonEch', async () => {
        const [withEch, withoutEch] = dns.allocate(2);
        dns.set(HOST, [
          new ResourceRecord.Https({ name: HOST, timeToLive: 5, targetName: `ech.${HOST}`, echConfigList }),
          new ResourceRecord.IpAddress(`ech.${HOST}`, 5, withEch),
          new ResourceRecord.IpAddress(`non-ech.${HOST}`, 5, withoutEch),
        ]);
        await start();
        await expectSelection(DIRECT, [withEch], echConfigList);
        await expectExhausted();
        dns.assertRequests(HOST);
      });
    }

    test('singleRouteReturnsFailedRoute', async () => {
      await start();
      database.failed((await expectLookedUp(DIRECT, 1)).routes[0]);
      await start(address);
      await expectSelection(DIRECT, dns.get(HOST));
      await expectExhausted();
    });

    test.each([
      ['explicitProxyTriesThatProxysAddressesOnly', PROXY_A],
      ['explicitDirectProxy', DIRECT],
    ])('%s', async (_name, proxy) => {
      await start(factory.newAddress({ proxy }));
      await expectLookedUp(proxy, 2);
      await expectExhausted();
      proxySelector.assertRequests();
    });

    test('proxySelectorNotCalledForNullHost', async () => {
      await start(factory.newAddress({ uriHost: '>' }));
      await expectLookedUp(DIRECT, 1);
      await expectExhausted();
      proxySelector.assertRequests();
    });

    test.each([
      ['proxySelectorReturnsNull', () => null],
      [
        'proxySelectorThrowingIllegalArgumentExceptionFallsBackToDirect',
        () => {
          throw new IllegalArgumentException('port out of range:-1');
        },
      ],
    ])('%s', async (_name, answer) => {
      const custom = { select: jest.fn<null, [URL]>(answer), connectFailed: jest.fn() };
      await start(factory.newAddress({ proxySelector: custom }));
      await expectLookedUp(DIRECT, 1);
      await expectExhausted();
      expect(custom.select.mock.calls.map(([url]) => url.hostname)).toEqual([HOST]);
      expect(custom.connectFailed).not.toHaveBeenCalled();
    });

    async function startWith(proxies: Proxy[], target?: Address) {
      proxySelector.proxies.push(...proxies);
      await start(target);
      proxySelector.assertRequests(address.url.toUri());
    }

    test('proxySelectorReturnsNoProxies', async () => {
      await startWith([]);
      await expectLookedUp(DIRECT, 2);
      await expectExhausted();
    });

    test('proxySelectorReturnsMultipleProxies', async () => {
      await startWith([PROXY_A, PROXY_B]);
      await expectLookedUp(PROXY_A, 2);
      await expectLookedUp(PROXY_B, 1);
      await expectExhausted();
    });

    test('proxySelectorDirectConnectionsAreSkipped', async () => {
      await startWith([DIRECT]);
      await expectLookedUp(DIRECT, 1);
      await expectExhausted();
    });

    test('proxyDnsFailureContinuesToNextProxy', async () => {
      await startWith([PROXY_A, PROXY_B, PROXY_A]);
      await expectLookedUp(PROXY_A, 1);
      expect(selector.hasNext()).toBe(true);
      await assertFails(UnknownHostException, () => selector.next());
      dns.assertRequests('proxyb');
      await expectLookedUp(PROXY_A, 1);
      await expectExhausted();
    });

    test('multipleProxiesMultipleInetAddressesMultipleConfigurations', async () => {
      await startWith([PROXY_A, PROXY_B], factory.newHttpsAddress());
      await expectLookedUp(PROXY_A, 2);
      await expectLookedUp(PROXY_B, 2);
      await expectExhausted();
    });

    test('failedRouteWithSingleProxy', async () => {
      await start(factory.newHttpsAddress());
      database.failed((await expectLookedUp(DIRECT, 2)).routes[0]);
      const [failed, good] = dns.get(HOST);

      await start(address);
      await expectSelection(DIRECT, [good]);
      await expectSelection(DIRECT, [failed]);
      await expectExhausted();
    });

    test('failedRouteWithMultipleProxies', async () => {
      await startWith([PROXY_A, PROXY_B], factory.newHttpsAddress());
      const addressesOfB = allocate(PROXY_B, 1);
      database.failed((await expectLookedUp(PROXY_A, 1)).routes[0]);

      await start(address);
      await expectSelection(PROXY_B, addressesOfB);
      dns.assertRequests('proxya', 'proxyb');
      await expectSelection(PROXY_A, dns.get('proxya'));
      dns.assertRequests();
      await expectExhausted();
    });

    test('queryForAllSelectedRoutes', async () => {
      await start();
      const addresses = allocate(DIRECT, 2);
      const selection = await selector.next();
      dns.assertRequests(HOST);
      expect(selection.routes).toEqual(
        addresses.map((it) => new Route(address, DIRECT, new InetSocketAddress(it, PORT))),
      );
      for (const route of selection.routes) expect(selection.next()).toBe(route);
      expect(selection.hasNext()).toBe(false);
      await expectExhausted();
    });

    test.each([
      ['addressesNotSortedWhenFastFallbackIsOff', false, [0, 1, 2, 3]],
      ['addressesSortedWhenFastFallbackIsOn', true, [0, 2, 1, 3]],
    ])('%s', async (_name, fastFallback, order) => {
      await start(factory.newAddress({ proxy: DIRECT }), fastFallback);
      const addresses = [...dns.allocateIpv6(2), ...dns.allocate(2)];
      dns.set(HOST, addresses);
      await expectSelection(
        DIRECT,
        order.map((i) => addresses[i]),
      );
    });

    test('getHostString', async () => {
      const { socketHost } = RouteSelector;
      expect(socketHost(InetSocketAddress.createUnresolved('host', 1234))).toBe('host');
      expect(socketHost(InetSocketAddress.createUnresolved('127.0.0.1', 1234))).toBe('127.0.0.1');
      for (const it of [
        await InetAddress.getByName('localhost'),
        InetAddress.getByAddress([127, 0, 0, 1]),
        InetAddress.getByAddress('foobar', [127, 0, 0, 1]),
      ]) {
        expect(socketHost(new InetSocketAddress(it, 1234))).toBe('127.0.0.1');
      }
    });

    const proxy = Proxy.get('proxy.example.com:1003');
    const text = (uriHost: string, via: Proxy, ip: string, port: number, ech?: ByteString) =>
      String(new Route(factory.newAddress({ uriHost }), via, new InetSocketAddress(ip, port), ech));

    test('routeToString', () => {
      expect(text('1.2.3.4', DIRECT, '1.2.3.4', 1003)).toBe('1.2.3.4:1003');
      expect(text('example.com', DIRECT, '1.2.3.4', 1003)).toBe('example.com at 1.2.3.4:1003');
      expect(text('example.com', proxy, '1.2.3.4', 1003)).toBe('example.com via proxy 1.2.3.4:1003');
      expect(text('example.com', proxy, '1.2.3.4', 5678)).toBe('example.com:1003 via proxy 1.2.3.4:5678');
      expect(text('1.2.3.4', DIRECT, '1.2.3.4', 1003, echConfigList)).toBe('1.2.3.4:1003 with ECH');
    });

    test('routeToStringIpv6', () => {
      expect(text('::1', DIRECT, '::1', 1003)).toBe('[::1]:1003');
      expect(text('example.com', DIRECT, '::1', 1003)).toBe('example.com at [::1]:1003');
      expect(text('example.com', proxy, '::1', 5678)).toBe('example.com:1003 via proxy [::1]:5678');
      expect(text('::2', proxy, '::1', 5678)).toBe('[::2]:1003 via proxy [::1]:5678');
    });
  });
});
