import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  type Call,
  CertificatePinner,
  type Connection,
  EventListener,
  InetAddress,
  type InetSocketAddress,
  type OkHttpClient,
  Protocol,
  Request,
  type Response,
  Socket,
  SSLPeerUnverifiedException,
} from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import { CountDownLatch } from '../../../okhttp/src/java/CountDownLatch';
import { assertFails } from '../../support/assertions';
import { issue, presenting, trusting } from '../../support/certificateChains';
import { EventRecorder } from '../../support/EventRecorder';
import { FakeDns } from '../../support/FakeDns';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { withTls } from '../../support/tls';

const rule = new OkHttpClientTestRule();
const root = issue('root', null, 0).build();
const certificate = ['localhost', 'san.com', '*.wildcard.com', 'differentdns.com']
  .reduce((it, name) => it.addSubjectAlternativeName(name), issue('localhost', root))
  .build();
const WRONG_PIN = 'sha1/afwiKY3RxoMmLkuRW1l7QsPZTJPwDS2pdDROQjXw8ig=';

let server: MockWebServer;
let dns: FakeDns;
let client: OkHttpClient;

const urlOf = (host: string) => server.url('/robots.txt').newBuilder().host(host).build();
const execute = (host: string, using = client) => using.newCall(new Request({ url: urlOf(host) })).execute();
const configure = (change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder) =>
  (client = change(client.newBuilder()).build());
const pinSan = (pin: string) =>
  configure((it) => it.certificatePinner(new CertificatePinner.Builder().add('san.com', pin).build()));

async function expect200(response: Response, host: string) {
  await response.body.string();
  expect(response.code).toBe(200);
  expect(response.request.url.host).toBe(host);
  expect(response.protocol).toBe(Protocol.HTTP_2);
}

async function visit(...hosts: string[]) {
  for (const host of hosts) {
    server.enqueue(new MockResponse());
    await expect200(await execute(host), host);
  }
}

async function expectConnections(count: number, hosts = ['localhost', 'san.com']) {
  await visit(...hosts);
  expect(client.connectionPool.connectionCount()).toBe(count);
}

async function expectSecondFails(type: typeof IOException, host: string) {
  await visit('localhost');
  server.enqueue(new MockResponse());
  await assertFails(type, () => execute(host));
}

function redirectTo(host: string) {
  server.enqueue(
    new MockResponse.Builder()
      .code(301)
      .addHeader('Location', String(urlOf(host)))
      .build(),
  );
  server.enqueue(new MockResponse());
  return execute('localhost');
}

async function nextIndexes() {
  const { connectionIndex, exchangeIndex } = await server.takeRequest();
  return [connectionIndex, exchangeIndex];
}

function onAcquired(action: (connection: Connection) => void) {
  return new (class extends EventListener {
    override connectionAcquired(_: Call, connection: Connection) {
      action(connection);
    }
  })();
}

describe('okhttp3.ConnectionCoalescingTest', () => {
  beforeEach(async () => {
    server = await rule.newServer();
    server.useHttps(presenting(certificate).sslSocketFactory());
    dns = new FakeDns().set('differentdns.com', []);
    for (const host of ['localhost', 'san.com', 'nonsan.com', 'www.wildcard.com'])
      dns.set(host, [server.socketAddress.address!]);
    client = withTls(rule.newClientBuilder(), trusting(root)).fastFallback(false).dns(dns).build();
  });

  test('commonThenAlternative', () => expectConnections(1));
  test('alternativeThenCommon', () => expectConnections(1, ['san.com', 'localhost']));

  test('staleCoalescedConnection', async () => {
    let connection!: Connection;
    configure((it) => it.eventListener(onAcquired((acquired) => (connection = acquired))));
    await visit('localhost');
    connection.socket().close();
    await expectConnections(1, ['san.com']);
  });

  // Listeners cannot wait here, so the sockets do.
  test('coalescedConnectionDestroyedAfterAcquire', async () => {
    server.enqueue(new MockResponse());
    server.enqueue(new MockResponse());
    const secondIsConnecting = new CountDownLatch(1);
    const firstIsDone = new CountDownLatch(1);
    const connectingAfter = (wait: () => Promise<unknown>) => () =>
      new (class extends Socket {
        override async connect(endpoint: InetSocketAddress, timeout?: number) {
          await wait();
          return super.connect(endpoint, timeout);
        }
      })();

    const acquired: Connection[] = [];
    const client1 = client
      .newBuilder()
      .socketFactory(connectingAfter(() => secondIsConnecting.await()))
      .eventListener(onAcquired((it) => acquired.push(it)))
      .build();
    const client2 = client
      .newBuilder()
      .socketFactory(
        connectingAfter(() => {
          secondIsConnecting.countDown();
          return firstIsDone.await();
        }),
      )
      .eventListener(onAcquired((it) => acquired.push(it) === 2 && it.socket().close()))
      .build();

    const [first, second] = [execute('san.com', client1), execute('san.com', client2)];
    await expect200(await first, 'san.com');
    firstIsDone.countDown();
    await expect200(await second, 'san.com');
    expect(acquired.map((it) => it === acquired[0])).toEqual([true, true, false]);
  });

  test('skipsWhenDnsDontMatch', () => expectSecondFails(IOException, 'differentdns.com'));

  test('skipsOnRedirectWhenDnsDontMatch', async () => {
    await assertFails(IOException, () => redirectTo('differentdns.com'));
  });

  test('skipsWhenNotSubjectAltName', () => expectSecondFails(SSLPeerUnverifiedException, 'nonsan.com'));

  test('skipsOnRedirectWhenNotSubjectAltName', async () => {
    await assertFails(SSLPeerUnverifiedException, () => redirectTo('nonsan.com'));
  });

  test('coalescesWhenCertificatePinsMatch', async () => {
    pinSan(CertificatePinner.pin(certificate.certificate));
    await expectConnections(1);
  });

  test('skipsWhenCertificatePinningFails', async () => {
    pinSan(WRONG_PIN);
    await expectSecondFails(SSLPeerUnverifiedException, 'san.com');
  });

  test('skipsOnRedirectWhenCertificatePinningFails', async () => {
    pinSan(WRONG_PIN);
    await assertFails(SSLPeerUnverifiedException, () => redirectTo('san.com'));
  });

  test('skipsWhenHostnameVerifierUsed', async () => {
    configure((it) => it.hostnameVerifier(() => true));
    await expectConnections(2);
  });

  test('skipsOnRedirectWhenHostnameVerifierUsed', async () => {
    configure((it) => it.hostnameVerifier(() => true));
    await expect200(await redirectTo('san.com'), 'san.com');
    expect(client.connectionPool.connectionCount()).toBe(2);
    expect(await nextIndexes()).toEqual([0, 0]);
    expect(await nextIndexes()).toEqual([1, 0]);
  });

  test('prefersExistingCompatible', async () => {
    const recorder = new EventRecorder(false);
    configure((it) => it.eventListener(recorder.eventListener));
    dns.set('san.com', [InetAddress.getByAddress('san.com', [127, 0, 0, 2]), server.socketAddress.address!]);
    await expectConnections(1);
    expect(recorder.recordedEventTypes().filter((it) => it === 'ConnectStart')).toHaveLength(1);
  });

  test('commonThenWildcard', () => expectConnections(1, ['localhost', 'www.wildcard.com']));

  test('worksWithNetworkInterceptors', async () => {
    configure((it) => it.addNetworkInterceptor((chain) => chain.proceed(chain.request())));
    await expectConnections(1);
  });

  test('misdirectedRequestResponseCode', async () => {
    await visit('localhost');
    server.enqueue(new MockResponse({ code: 421, body: 'misdirected!' }));
    server.enqueue(new MockResponse({ body: 'after misdirect' }));

    const response = await execute('san.com');
    expect(await response.body.string()).toBe('after misdirect');
    expect(response.code).toBe(200);
    expect(response.priorResponse!.code).toBe(421);
    expect(await nextIndexes()).toEqual([0, 0]);
    expect(await nextIndexes()).toEqual([0, 1]);
    expect(await nextIndexes()).toEqual([1, 0]);
    expect(client.connectionPool.connectionCount()).toBe(2);
  });

  test('redirectWithDevSetup', async () => {
    const withoutRoots = { checkClientTrusted() {}, checkServerTrusted() {}, acceptedIssuers: [] };
    configure((it) => it.sslSocketFactory(client.sslSocketFactory, withoutRoots));
    await expectConnections(2);
  });
});
