import { networkInterfaces } from 'node:os';
import { MockResponse, MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { BindException, type InetAddress, IOException, type OkHttpClient, Protocol, Request } from '@okhttp-ts/okhttp';
import { ErrorCode } from '../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
import { assertFails } from '../../support/assertions';
import { ip } from '../../support/DnsTesting';
import { EventRecorder } from '../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import {
  StallingSocketFactory,
  UNREACHABLE_ADDRESS_IPV4,
  UNREACHABLE_ADDRESS_IPV6,
} from '../../support/StallingSocketFactory';

const rule = new OkHttpClientTestRule();

const IPV4 = ip('127.0.0.1');
const IPV6 = ip('::1');
const hasIpv6 = Object.values(networkInterfaces()).some((list) => list?.some((it) => it.address === '::1'));

(hasIpv6 ? describe : describe.skip)('okhttp3.FastFallbackTest', () => {
  let serverIpv4: MockWebServer;
  let serverIpv6: MockWebServer;
  let request: Request;
  let recorder: EventRecorder;
  let client: OkHttpClient;
  let dnsResults: InetAddress[];

  /** The port that is free for one family may be taken for the other. */
  async function startOnOnePort(): Promise<void> {
    [serverIpv4, serverIpv6] = [new MockWebServer(), new MockWebServer()];
    await serverIpv4.start(IPV4, 0);
    try {
      await serverIpv6.start(IPV6, serverIpv4.port);
    } catch (e) {
      await serverIpv4.close();
      if (!(e instanceof BindException)) throw e;
      await startOnOnePort();
    }
  }

  beforeEach(async () => {
    await startOnOnePort();
    request = new Request({ url: `http://localhost:${serverIpv4.port}/` });
    dnsResults = [IPV4, IPV6];
    recorder = new EventRecorder();
    client = rule
      .newClientBuilder()
      .eventListener(recorder.eventListener)
      .socketFactory(new StallingSocketFactory())
      .connectTimeout(60_000)
      .dns(() => dnsResults)
      .fastFallback(true)
      .build();
  });

  afterEach(() => Promise.all([serverIpv4.close(), serverIpv6.close()]));

  const fetchText = async () => (await client.newCall(request).execute()).body.string();

  async function answeredBy(): Promise<string> {
    serverIpv4.enqueue(new MockResponse({ body: 'IPv4' }));
    serverIpv6.enqueue(new MockResponse({ body: 'IPv6' }));
    return fetchText();
  }

  function expectConnects({ failed, ended }: { failed: number; ended: number }) {
    const count = (name: string) => recorder.recordedEventTypes().filter((it) => it === name).length;
    expect(count('ConnectStart')).toBe(failed + ended);
    expect(count('ConnectFailed')).toBe(failed);
    expect(count('ConnectEnd')).toBe(ended);
  }

  test.each([
    ['callIpv6FirstEvenWhenIpv4IpIsListedFirst', [IPV4, IPV6]],
    ['callIpv6WhenBothServersAreReachable', [IPV6, IPV4]],
  ])('%s', async (_name, addresses) => {
    dnsResults = addresses;
    expect(await answeredBy()).toBe('IPv6');
    expectConnects({ failed: 0, ended: 1 });
  });

  test('reachesIpv4WhenIpv6IsDown', async () => {
    await serverIpv6.close();
    expect(await answeredBy()).toBe('IPv4');
    expectConnects({ failed: 1, ended: 1 });
  });

  test('reachesIpv6WhenIpv4IsDown', async () => {
    await serverIpv4.close();
    expect(await answeredBy()).toBe('IPv6');
    expectConnects({ failed: 0, ended: 1 });
  });

  test('failsWhenBothServersAreDown', async () => {
    await Promise.all([serverIpv4.close(), serverIpv6.close()]);
    await assertFails(IOException, fetchText);
    expectConnects({ failed: 2, ended: 0 });
  });

  test('reachesIpv4AfterUnreachableIpv6Address', async () => {
    dnsResults = [UNREACHABLE_ADDRESS_IPV6.address!, IPV4];
    await serverIpv6.close();
    expect(await answeredBy()).toBe('IPv4');
    expectConnects({ failed: 1, ended: 1 });
  });

  test('timesOutWithFastFallbackDisabled', async () => {
    dnsResults = [UNREACHABLE_ADDRESS_IPV4.address!, IPV6];
    await serverIpv4.close();
    client = client.newBuilder().fastFallback(false).callTimeout(1_000).build();
    await assertFails(IOException, answeredBy, 'timeout');
  });

  test('preferCallConnectionOverDeferredConnection', async () => {
    dnsResults = [IPV4, IPV6, UNREACHABLE_ADDRESS_IPV4.address!];
    serverIpv4.protocols = serverIpv6.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];

    // Only the first attempt on IPv6 stalls, so its deferred retry would get through.
    const sockets: StallingSocketFactory = new StallingSocketFactory(
      ({ address }) => !address!.isLoopbackAddress || sockets.stalled.length === 0,
    );
    client = client.newBuilder().protocols([Protocol.H2_PRIOR_KNOWLEDGE]).socketFactory(sockets).build();
    const refusal = new SocketEffect.CloseStream(ErrorCode.REFUSED_STREAM.httpCode);
    serverIpv4.enqueue(new MockResponse.Builder().onRequestStart(refusal).build());

    expect(await answeredBy()).toBe('IPv4');
    expect((await serverIpv4.takeRequest()).exchangeIndex).toBe(0);
    expect((await serverIpv4.takeRequest()).exchangeIndex).toBe(1);
  });
});
