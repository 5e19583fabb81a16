import {
  type Authenticator,
  Cache,
  CertificatePinner,
  ConnectionPool,
  ConnectionSpec,
  type CookieJar,
  Dns,
  IllegalStateException,
  InetSocketAddress,
  type Interceptor,
  IOException,
  type OkHttpClient,
  Proxy,
  RequestBody,
  Socket,
  SocketTimeoutException,
  SSLException,
  SSLPeerUnverifiedException,
  type SSLSocketFactory,
  TimeUnit,
  X509TrustManager,
} from '@okhttp-ts/okhttp';
import { ForwardingFileSystem } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { TaskRunner } from '../../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { ConnectionListener } from '../../../okhttp/src/okhttp3/internal/connection/ConnectionListener';
import { Platform } from '../../../okhttp/src/okhttp3/internal/platform/Platform';
import { assertFails, assertThrows } from '../../support/assertions';
import { DelegatingSocketFactory } from '../../support/DelegatingSocketFactory';
import { FakeDns } from '../../support/FakeDns';
import { bodyOf } from '../../support/requestBodies';
import {
  DelegatingSSLSocketFactory,
  FallbackTestClientSocketFactory,
  localhostHandshakeCertificates,
  withTls,
} from '../../support/tls';
import { CallFixture, mock } from './CallTest/fixture';

const t = new CallFixture();
const localhost = localhostHandshakeCertificates();
type Chain = Interceptor.Chain;

/** One setting that a chain can override. */
interface Setting<T> {
  read(chain: Chain): T;
  onChain(chain: Chain, value: T): Chain;
  onClient(builder: OkHttpClient.Builder, value: T): OkHttpClient.Builder;
  /** Works, but is not the default. */
  other: T;
  /** Fails a call that `arrange` has prepared, with `failure`. */
  bad: T;
  failure?: abstract new (...args: never[]) => Error;
  /** Rescues that call, where `other` would not. */
  good?: T;
  /** May return a body for the request. */
  arrange?(): RequestBody | void;
  /** What the error in a network interceptor calls it. */
  label: string;
}

class BadSettingUsed extends Error {}

function misbehave(): never {
  throw new BadSettingUsed();
}

/** A setting whose getter, `with` method and builder method follow from `name`. */
function plain<T>(name: string, rest: Pick<Setting<T>, 'other' | 'bad'> & Partial<Setting<T>>): Setting<T> {
  const invoke = (target: object, method: string, value?: T) => Reflect.get(target, method).call(target, value);
  const isTimeout = name.endsWith('Timeout');
  return {
    read: (chain) => (isTimeout ? invoke(chain, `${name}Millis`) : Reflect.get(chain, name)),
    onChain: (chain, value) => invoke(chain, `with${name[0].toUpperCase()}${name.slice(1)}`, value),
    onClient: (builder, value) => invoke(builder, name, value),
    label: isTimeout ? 'Timeouts' : name,
    ...rest,
  };
}

function useTls() {
  t.configure((it) => withTls(it));
  t.server.useHttps(localhost.sslSocketFactory());
}

const pinning = (host: string, pin = 'sha256/afwiKY3RxoMmLkuRW1l7QsPZTJPwDS2pdDROQjXw8ig=') =>
  new CertificatePinner.Builder().add(host, pin).build();
const factoryFor = (trustManager = X509TrustManager.getDefault()) => Platform.get().newSslSocketFactory(trustManager);
const repeatRequest: Authenticator = { authenticate: (_, response) => response.request };
const emptyJar: CookieJar = { loadForRequest: () => [], saveFromResponse() {} };
const trustAll: X509TrustManager = { checkClientTrusted() {}, checkServerTrusted() {}, acceptedIssuers: [] };

const SETTINGS: Record<string, () => Setting<unknown>> = {
  Authenticator: () =>
    plain('authenticator', {
      other: repeatRequest,
      bad: { authenticate: misbehave },
      arrange: () => t.serve({ code: 401 }),
    }),
  Cache: () => {
    const broken = new (class extends ForwardingFileSystem {
      override onPathParameter = misbehave;
    })(new FakeFileSystem());
    return plain('cache', { other: new Cache(new FakeFileSystem(), '/cash', 1), bad: new Cache(broken, '/cash', 1) });
  },
  CertificatePinner: () =>
    plain('certificatePinner', {
      other: pinning('publicobject.com'),
      bad: pinning('localhost'),
      failure: SSLPeerUnverifiedException,
      good: pinning('localhost', CertificatePinner.pin(localhost.trustManager.acceptedIssuers[0])),
      arrange: useTls,
    }),
  ConnectTimeout: () => {
    class Impatient extends Socket {
      override connect(endpoint: InetSocketAddress, timeoutMillis?: number) {
        return timeoutMillis === 10 ? Promise.reject(new IOException()) : super.connect(endpoint, timeoutMillis);
      }
    }
    const arrange = () => t.configure((it) => it.socketFactory(() => new Impatient()));
    return plain('connectTimeout', { other: 5_000, bad: 10, failure: IOException, arrange });
  },
  ConnectionPool: () => {
    const listener = new (class extends ConnectionListener {
      override connectStart = misbehave;
    })();
    return plain('connectionPool', {
      // It keeps no idle connection, since the leak check cannot see this pool.
      other: new ConnectionPool(0, 1, TimeUnit.MINUTES),
      bad: new ConnectionPool(5, 1, TimeUnit.MINUTES, TaskRunner.INSTANCE, listener),
    });
  },
  CookieJar: () => plain('cookieJar', { other: emptyJar, bad: { ...emptyJar, loadForRequest: misbehave } }),
  Dns: () => plain<Dns.Like>('dns', { other: (host) => Dns.SYSTEM.lookup(host), bad: misbehave }),
  HostnameVerifier: () =>
    plain('hostnameVerifier', { other: { verify: () => true }, bad: { verify: misbehave }, arrange: useTls }),
  Proxy: () =>
    plain('proxy', {
      other: Proxy.NO_PROXY,
      bad: new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved('proxy.example.com', 1003)),
      failure: IOException,
      arrange() {
        const dns = new FakeDns().set(t.server.hostName, [t.server.socketAddress.address!]);
        t.configure((it) => it.dns(dns));
      },
    }),
  ProxyAuthenticator: () =>
    plain('proxyAuthenticator', {
      other: repeatRequest,
      bad: { authenticate: misbehave },
      arrange() {
        t.configure((it) => it.proxy(t.server.proxyAddress));
        t.serve(mock({ code: 407, headers: { 'Proxy-Authenticate': 'Basic realm="localhost"' } }));
      },
    }),
  ProxySelector: () =>
    plain('proxySelector', { other: { select: () => [Proxy.NO_PROXY] }, bad: { select: misbehave } }),
  ReadTimeout: () =>
    plain('readTimeout', {
      other: 5_000,
      bad: 10,
      failure: SocketTimeoutException,
      arrange: () => t.serve(mock().headersDelay(500)),
    }),
  RetryOnConnectionFailure: () =>
    plain('retryOnConnectionFailure', {
      other: false,
      bad: false,
      failure: SSLException,
      good: true,
      arrange() {
        useTls();
        t.serve(mock().failHandshake());
        t.configure((it) =>
          it
            .connectionSpecs([ConnectionSpec.RESTRICTED_TLS, ConnectionSpec.MODERN_TLS])
            .sslSocketFactory(
              new FallbackTestClientSocketFactory(localhost.sslSocketFactory()),
              localhost.trustManager,
            ),
        );
      },
    }),
  SocketFactory: () =>
    plain<object>('socketFactory', { other: new DelegatingSocketFactory(), bad: { createSocket: misbehave } }),
  SslSocketFactory: () =>
    plain<SSLSocketFactory>('sslSocketFactory', {
      read: (chain) => chain.sslSocketFactoryOrNull!,
      onChain: (chain, value) => chain.withSslSocketFactory(value, chain.x509TrustManagerOrNull),
      onClient: (builder, value) => builder.sslSocketFactory(value, localhost.trustManager),
      other: new DelegatingSSLSocketFactory(factoryFor()),
      bad: Object.assign(new DelegatingSSLSocketFactory(factoryFor()), { configureSocket: misbehave }),
      good: localhost.sslSocketFactory(),
      arrange: useTls,
    }),
  WriteTimeout: () =>
    plain('writeTimeout', {
      other: 5_000,
      bad: 10,
      failure: SocketTimeoutException,
      // The head and the small body leave in one write, as the body is closed. That write is made slow.
      arrange() {
        t.configure((it) =>
          it.addNetworkInterceptor((chain) => {
            const { nodeSocket } = chain.connection()!.socket();
            const write = nodeSocket._write.bind(nodeSocket);
            nodeSocket._write = (...args) => void setTimeout(() => nodeSocket.destroyed || write(...args), 500).unref();
            return chain.proceed(chain.request());
          }),
        );
        return bodyOf((sink) => sink.writeUtf8('test'), { length: 4 });
      },
    }),
  X509TrustManager: () =>
    plain<X509TrustManager>('sslSocketFactory', {
      read: (chain) => chain.x509TrustManagerOrNull!,
      onChain: (chain, value) => chain.withSslSocketFactory(factoryFor(value), value),
      onClient: (builder, value) => builder.sslSocketFactory(factoryFor(value), value),
      other: trustAll,
      bad: { ...trustAll, checkServerTrusted: misbehave },
      failure: SSLException,
      good: localhost.trustManager,
      arrange: useTls,
    }),
};

describe('okhttp3.InterceptorOverridesTest', () => {
  for (const [name, create] of Object.entries(SETTINGS)) {
    test.each([false, true])(`testOverrideInApplicationInterceptor [${name}, isDefault=%s]`, async (isDefault) => {
      const { read, onChain, other } = create();
      let original: unknown;
      let overridden: unknown;
      t.configure((it) =>
        it
          .addInterceptor((chain) => {
            original = read(chain);
            const changed = onChain(chain, other);
            overridden = read(changed);
            expect(changed).not.toBe(chain);
            expect(overridden).not.toBe(original);
            expect(read(chain)).toBe(original);
            if (isDefault) expect(read(onChain(changed, original))).toEqual(original);
            return changed.proceed(chain.request());
          })
          .addNetworkInterceptor((chain) => {
            expect(read(chain)).toBe(overridden);
            return chain.proceed(chain.request());
          }),
      );
      t.serve({});
      (await t.execute()).assertCode(200);
      expect(original).toBe(clientValue(name));
    });

    test(`testOverrideInNetworkInterceptor [${name}]`, async () => {
      const { read, onChain, other, label } = create();
      t.configure((it) =>
        it.addNetworkInterceptor((chain) => {
          expect(read(chain)).toBe(clientValue(name));
          assertThrows(
            IllegalStateException,
            () => onChain(chain, other),
            `${label} can't be adjusted in a network interceptor`,
          );
          return chain.proceed(chain.request());
        }),
      );
      t.serve({});
      (await t.execute()).assertCode(200);
    });

    test.each([false, true])(`testOverrideBadImplementation [${name}, testItFails=%s]`, async (testItFails) => {
      const { onChain, onClient, arrange, other, bad, good = other, failure = BadSettingUsed } = create();
      const body = arrange?.() ?? null;
      t.serve({});
      t.configure((it) =>
        onClient(it, bad).addInterceptor((chain) =>
          (testItFails ? chain : onChain(chain, good)).proceed(chain.request()),
        ),
      );
      const request = t.request('/', { body });
      if (testItFails) await assertFails(failure, () => t.newCall(request).execute());
      else (await t.execute(request)).assertCode(200);
    });
  }
});

function clientValue(name: string): unknown {
  return Reflect.get(t.client, `${name[0].toLowerCase()}${name.slice(1)}${name.endsWith('Timeout') ? 'Millis' : ''}`);
}
