import { IllegalArgumentException, IllegalStateException, TimeUnit } from '@okhttp-ts/okio';
import { INSPECT, lazy, requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import { Proxy } from '../java/Proxy';
import { ProxySelector } from '../java/ProxySelector';
import type { SocketFactory } from '../java/Socket';
import type { HostnameVerifier } from '../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../java/ssl/SSLSocketFactory';
import type { X509TrustManager } from '../java/ssl/X509TrustManager';
import { Address } from './Address';
import { Authenticator } from './Authenticator';
import { Cache } from './Cache';
import type { Call } from './Call';
import { CertificatePinner } from './CertificatePinner';
import { ConnectionPool } from './ConnectionPool';
import { ConnectionSpec } from './ConnectionSpec';
import { CookieJar } from './CookieJar';
import { Dispatcher } from './Dispatcher';
import { Dns } from './Dns';
import { asEventListener, EventListener } from './EventListener';
import { HttpUrl } from './HttpUrl';
import type { Interceptor } from './Interceptor';
import { TaskRunner } from './internal/concurrent/TaskRunner';
import { RealCall } from './internal/connection/RealCall';
import { RouteDatabase } from './internal/connection/RouteDatabase';
import { asDns } from './internal/dns/asDns';
import { listEquals, valueEquals } from './internal/equality';
import { type ChainSettings, chainSettingsOf } from './internal/http/ChainSettings';
import { implementing, type OrFunction } from './internal/OneMethod';
import { Platform } from './internal/platform/Platform';
import { NullProxySelector } from './internal/proxy/NullProxySelector';
import {
  asAuthenticator,
  asHostnameVerifier,
  asProxySelector,
  asSocketFactory,
  checkBoolean,
  checkCookieJar,
  checkInstance,
  checkTls,
} from './internal/settingChecks';
import { listToString } from './internal/strings';
import { CertificateChainCleaner } from './internal/tls/CertificateChainCleaner';
import { OkHostnameVerifier } from './internal/tls/OkHostnameVerifier';
import { checkDuration } from './internal/UtilJvm';
import { Protocol } from './Protocol';
import { Request } from './Request';
import type { WebSocket } from './WebSocket';
import type { WebSocketListener } from './WebSocketListener';

// Loaded on first use, to keep the package quick to import.
const webSockets = lazy(() => require('./internal/ws/onDemand') as typeof import('./internal/ws/onDemand'));

/**
 * Makes calls. Share one client, since it owns a connection pool, and derive variations with
 * `newBuilder`, which share that pool. It needs no closing: idle connections let the process end.
 */
export class OkHttpClient implements Call.Factory, WebSocket.Factory {
  readonly dispatcher: Dispatcher;
  readonly interceptors: readonly Interceptor[];
  readonly networkInterceptors: readonly Interceptor[];
  readonly eventListenerFactory: EventListener.Factory;
  readonly retryOnConnectionFailure: boolean;
  readonly fastFallback: boolean;
  readonly authenticator: Authenticator;
  readonly followRedirects: boolean;
  readonly followSslRedirects: boolean;
  readonly cookieJar: CookieJar;
  readonly cache: Cache | null;
  readonly dns: Dns;
  readonly proxy: Proxy | null;
  readonly proxySelector: ProxySelector;
  readonly proxyAuthenticator: Authenticator;
  readonly socketFactory: SocketFactory;
  /** @internal */
  readonly sslSocketFactoryOrNull: SSLSocketFactory | null = null;

  /** Throws `IllegalStateException` if the client allows only cleartext. */
  get sslSocketFactory(): SSLSocketFactory {
    if (this.sslSocketFactoryOrNull === null) throw new IllegalStateException('CLEARTEXT-only client');
    return this.sslSocketFactoryOrNull;
  }

  readonly x509TrustManager: X509TrustManager | null = null;
  readonly connectionSpecs: readonly ConnectionSpec[];
  readonly protocols: readonly Protocol[];
  readonly hostnameVerifier: HostnameVerifier;
  readonly certificatePinner: CertificatePinner = CertificatePinner.DEFAULT;
  /** Reduces the certificates that a server sent to the verified chain, for pins. */
  readonly certificateChainCleaner: CertificateChainCleaner | null = null;
  readonly callTimeoutMillis: number;
  readonly connectTimeoutMillis: number;
  readonly readTimeoutMillis: number;
  readonly writeTimeoutMillis: number;
  readonly pingIntervalMillis: number;
  /** In milliseconds. */
  readonly webSocketCloseTimeout: number;
  readonly minWebSocketMessageToCompress: number;
  readonly maxWebSocketMessageSize: number;
  /** @internal */
  readonly routeDatabase: RouteDatabase;
  /** @internal */
  readonly taskRunner: TaskRunner;
  readonly connectionPool: ConnectionPool;
  /** @internal */
  readonly chainSettings: ChainSettings;
  /** @internal The whole chain of an ordinary call, once one has been made. */
  allInterceptors: readonly Interceptor[] | null = null;

  /** A client with the default settings. Use `OkHttpClient.Builder` for others. */
  constructor();
  /** @internal */
  constructor(builder: OkHttpClient.Builder);
  constructor(builder: OkHttpClient.Builder = new OkHttpClient.Builder()) {
    if (!(builder instanceof OkHttpClient.Builder)) {
      throw new TypeError('OkHttpClient takes no options: use new OkHttpClient.Builder()');
    }
    this.dispatcher = builder._dispatcher;
    this.interceptors = checkInterceptors('interceptor', builder._interceptors);
    this.networkInterceptors = checkInterceptors('network interceptor', builder._networkInterceptors);
    this.eventListenerFactory = builder._eventListenerFactory;
    this.retryOnConnectionFailure = builder._retryOnConnectionFailure;
    this.fastFallback = builder._fastFallback;
    this.authenticator = builder._authenticator;
    this.followRedirects = builder._followRedirects;
    this.followSslRedirects = builder._followSslRedirects;
    this.cookieJar = builder._cookieJar;
    this.cache = builder._cache;
    this.dns = builder._dns;
    this.proxy = builder._proxy;
    this.proxySelector =
      builder._proxy !== null ? NullProxySelector : (builder._proxySelector ?? ProxySelector.getDefault());
    this.proxyAuthenticator = builder._proxyAuthenticator;
    this.socketFactory = builder._socketFactory;
    this.connectionSpecs = builder._connectionSpecs;
    this.protocols = builder._protocols;
    this.hostnameVerifier = builder._hostnameVerifier;
    this.callTimeoutMillis = builder._callTimeout;
    this.connectTimeoutMillis = builder._connectTimeout;
    this.readTimeoutMillis = builder._readTimeout;
    this.writeTimeoutMillis = builder._writeTimeout;
    this.pingIntervalMillis = builder._pingInterval;
    this.webSocketCloseTimeout = builder._webSocketCloseTimeout;
    this.minWebSocketMessageToCompress = builder._minWebSocketMessageToCompress;
    this.maxWebSocketMessageSize = builder._maxWebSocketMessageSize;
    this.routeDatabase = builder._routeDatabase ?? new RouteDatabase();
    this.taskRunner = builder._taskRunner ?? TaskRunner.INSTANCE;
    // Every client of one builder shares the pool.
    this.connectionPool = builder._connectionPool ??= new ConnectionPool();

    if (this.connectionSpecs.some((it) => it.isTls)) {
      const trustManager = builder._x509TrustManagerOrNull ?? Platform.get().platformTrustManager();
      this.x509TrustManager = trustManager;
      this.sslSocketFactoryOrNull = builder._sslSocketFactoryOrNull ?? Platform.get().newSslSocketFactory(trustManager);
      this.certificateChainCleaner = builder._certificateChainCleaner ?? CertificateChainCleaner.get(trustManager);
      this.certificatePinner = builder._certificatePinner.withCertificateChainCleaner(this.certificateChainCleaner);
    }
    this.chainSettings = chainSettingsOf(this);
  }

  /** What a connection to `url` must match for this client to use it. */
  address(url: HttpUrl): Address {
    checkInstance('url', url, HttpUrl, 'HttpUrl');
    return new Address({
      uriHost: url.host,
      uriPort: url.port,
      dns: this.dns,
      socketFactory: this.socketFactory,
      sslSocketFactory: url.isHttps ? this.sslSocketFactory : null,
      hostnameVerifier: url.isHttps ? this.hostnameVerifier : null,
      certificatePinner: url.isHttps ? this.certificatePinner : null,
      proxyAuthenticator: this.proxyAuthenticator,
      proxy: this.proxy,
      protocols: this.protocols,
      connectionSpecs: this.connectionSpecs,
      proxySelector: this.proxySelector,
    });
  }

  /** Prepares a call. Nothing is sent until it is executed or enqueued. */
  newCall(request: Request): Call {
    if (!(request instanceof Request)) throw wrongType('request', 'a Request', request);
    return new RealCall(this, request, false);
  }

  /** Starts connecting a web socket. The outcome goes to `listener`. */
  newWebSocket(request: Request, listener: WebSocketListener.Like): WebSocket {
    if (!(request instanceof Request)) throw wrongType('request', 'a Request', request);
    const webSocket = new (webSockets().RealWebSocket)({
      taskRunner: this.taskRunner,
      originalRequest: request,
      listener,
      pingIntervalMillis: this.pingIntervalMillis,
      extensions: null,
      minimumDeflateSize: this.minWebSocketMessageToCompress,
      webSocketCloseTimeout: this.webSocketCloseTimeout,
      maxMessageSize: this.maxWebSocketMessageSize,
    });
    webSocket.connect(this);
    return webSocket;
  }

  newBuilder(): OkHttpClient.Builder {
    return new OkHttpClient.Builder(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `OkHttpClient{protocols=${listToString(this.protocols)}, interceptors=${this.interceptors.length}}`;
  }
}

function checkInterceptors(
  kind: string,
  interceptors: readonly OrFunction<Interceptor, 'intercept'>[],
): readonly Interceptor[] {
  if (interceptors.some((it) => it === null))
    throw new IllegalStateException(`Null ${kind}: ${listToString(interceptors)}`);
  return Object.freeze(interceptors.map(asInterceptor));
}

function asInterceptor(interceptor: OrFunction<Interceptor, 'intercept'>): Interceptor {
  return implementing<Interceptor, 'intercept'>('interceptor', 'intercept', interceptor);
}

export namespace OkHttpClient {
  /** Collects the settings of a client. Whatever is not set has its default. */
  export class Builder {
    /** @internal */ _dispatcher: Dispatcher = new Dispatcher();
    /** @internal */ _connectionPool: ConnectionPool | null = null;
    /** @internal */ readonly _interceptors: Interceptor[] = [];
    /** @internal */ readonly _networkInterceptors: Interceptor[] = [];
    /** @internal */ _eventListenerFactory: EventListener.Factory = { create: () => EventListener.NONE };
    /** @internal */ _retryOnConnectionFailure = true;
    /** @internal */ _fastFallback = true;
    /** @internal */ _authenticator = Authenticator.NONE;
    /** @internal */ _followRedirects = true;
    /** @internal */ _followSslRedirects = true;
    /** @internal */ _cookieJar = CookieJar.NO_COOKIES;
    /** @internal */ _cache: Cache | null = null;
    /** @internal */ _dns: Dns = Dns.SYSTEM;
    /** @internal */ _proxy: Proxy | null = null;
    /** @internal */ _proxySelector: ProxySelector | null = null;
    /** @internal */ _proxyAuthenticator = Authenticator.NONE;
    /** @internal */ _socketFactory: SocketFactory = Platform.get().socketFactory;
    /** @internal */ _sslSocketFactoryOrNull: SSLSocketFactory | null = null;
    /** @internal */ _x509TrustManagerOrNull: X509TrustManager | null = null;
    /** @internal */ _connectionSpecs: readonly ConnectionSpec[] = Object.freeze([
      ConnectionSpec.MODERN_TLS,
      ConnectionSpec.CLEARTEXT,
    ]);
    /** @internal */ _protocols: readonly Protocol[] = Object.freeze([Protocol.HTTP_2, Protocol.HTTP_1_1]);
    /** @internal */ _hostnameVerifier: HostnameVerifier = OkHostnameVerifier;
    /** @internal */ _certificatePinner = CertificatePinner.DEFAULT;
    /** @internal */ _certificateChainCleaner: CertificateChainCleaner | null = null;
    /** @internal */ _callTimeout = 0;
    /** @internal */ _connectTimeout = 10_000;
    /** @internal */ _readTimeout = 10_000;
    /** @internal */ _writeTimeout = 10_000;
    /** @internal */ _pingInterval = 0;
    /** @internal */ _webSocketCloseTimeout = 60_000;
    /** @internal */ _minWebSocketMessageToCompress = 1024;
    /** @internal */ _maxWebSocketMessageSize = 100 * 1024 * 1024;
    /** @internal */ _routeDatabase: RouteDatabase | null = null;
    /** @internal */ _taskRunner: TaskRunner | null = null;

    constructor(client?: OkHttpClient) {
      if (client === undefined) return;
      checkInstance('client', client, OkHttpClient, 'OkHttpClient');
      this._dispatcher = client.dispatcher;
      this._connectionPool = client.connectionPool;
      this._interceptors.push(...client.interceptors);
      this._networkInterceptors.push(...client.networkInterceptors);
      this._eventListenerFactory = client.eventListenerFactory;
      this._retryOnConnectionFailure = client.retryOnConnectionFailure;
      this._fastFallback = client.fastFallback;
      this._authenticator = client.authenticator;
      this._followRedirects = client.followRedirects;
      this._followSslRedirects = client.followSslRedirects;
      this._cookieJar = client.cookieJar;
      this._cache = client.cache;
      this._dns = client.dns;
      this._proxy = client.proxy;
      this._proxySelector = client.proxySelector;
      this._proxyAuthenticator = client.proxyAuthenticator;
      this._socketFactory = client.socketFactory;
      this._sslSocketFactoryOrNull = client.sslSocketFactoryOrNull;
      this._x509TrustManagerOrNull = client.x509TrustManager;
      this._connectionSpecs = client.connectionSpecs;
      this._protocols = client.protocols;
      this._hostnameVerifier = client.hostnameVerifier;
      this._certificatePinner = client.certificatePinner;
      this._certificateChainCleaner = client.certificateChainCleaner;
      this._callTimeout = client.callTimeoutMillis;
      this._connectTimeout = client.connectTimeoutMillis;
      this._readTimeout = client.readTimeoutMillis;
      this._writeTimeout = client.writeTimeoutMillis;
      this._pingInterval = client.pingIntervalMillis;
      this._webSocketCloseTimeout = client.webSocketCloseTimeout;
      this._minWebSocketMessageToCompress = client.minWebSocketMessageToCompress;
      this._maxWebSocketMessageSize = client.maxWebSocketMessageSize;
      this._routeDatabase = client.routeDatabase;
      this._taskRunner = client.taskRunner;
    }

    /** Sets what queues and limits enqueued calls. Clients may share one. */
    dispatcher(dispatcher: Dispatcher): this {
      this._dispatcher = checkInstance('dispatcher', dispatcher, Dispatcher, 'Dispatcher');
      return this;
    }

    /** Sets where idle connections wait. By default a new pool keeps 5, for 5 minutes. */
    connectionPool(connectionPool: ConnectionPool): this {
      this._connectionPool = checkInstance('connectionPool', connectionPool, ConnectionPool, 'ConnectionPool');
      return this;
    }

    /** The application interceptors, as a list to edit. */
    interceptors(): Interceptor[] {
      return this._interceptors;
    }

    /** Adds an interceptor that sees each call once, whether the network or the cache answers it. */
    addInterceptor(interceptor: OrFunction<Interceptor, 'intercept'>): this {
      this._interceptors.push(asInterceptor(interceptor));
      return this;
    }

    /** The network interceptors, as a list to edit. */
    networkInterceptors(): Interceptor[] {
      return this._networkInterceptors;
    }

    /** Adds an interceptor that sees each exchange as it goes over the wire. */
    addNetworkInterceptor(interceptor: OrFunction<Interceptor, 'intercept'>): this {
      this._networkInterceptors.push(asInterceptor(interceptor));
      return this;
    }

    /** One listener for all calls. It replaces any earlier listener or factory. */
    eventListener(eventListener: EventListener.Like): this {
      const listener = asEventListener(eventListener);
      return this.eventListenerFactory(() => listener);
    }

    /** Gives each call a listener of its own. */
    eventListenerFactory(eventListenerFactory: OrFunction<EventListener.Factory, 'create'>): this {
      this._eventListenerFactory = implementing<EventListener.Factory, 'create'>(
        'eventListenerFactory',
        'create',
        eventListenerFactory,
      );
      return this;
    }

    /** Whether to repeat a request that met a stale pooled connection or a failing route. On by default. */
    retryOnConnectionFailure(retryOnConnectionFailure: boolean): this {
      this._retryOnConnectionFailure = checkBoolean('retryOnConnectionFailure', retryOnConnectionFailure);
      return this;
    }

    /** Whether to race a host's addresses, 250 ms apart, rather than try them in turn. On by default. */
    fastFallback(fastFallback: boolean): this {
      this._fastFallback = checkBoolean('fastFallback', fastFallback);
      return this;
    }

    /** Answers a server's 401. By default the caller gets that response. */
    authenticator(authenticator: OrFunction<Authenticator, 'authenticate'>): this {
      this._authenticator = asAuthenticator('authenticator', authenticator);
      return this;
    }

    /** On by default. */
    followRedirects(followRedirects: boolean): this {
      this._followRedirects = checkBoolean('followRedirects', followRedirects);
      return this;
    }

    /** Whether to follow redirects between HTTP and HTTPS, in either direction. On by default. */
    followSslRedirects(followProtocolRedirects: boolean): this {
      this._followSslRedirects = checkBoolean('followProtocolRedirects', followProtocolRedirects);
      return this;
    }

    /** By default no cookies are kept. */
    cookieJar(cookieJar: CookieJar): this {
      this._cookieJar = checkCookieJar(cookieJar);
      return this;
    }

    /** By default nothing is cached. */
    cache(cache: Cache | null): this {
      this._cache = cache === null ? null : checkInstance('cache', cache, Cache, 'Cache');
      return this;
    }

    /** @internal */
    taskRunner(taskRunner: TaskRunner): this {
      this._taskRunner = taskRunner;
      return this;
    }

    /** Sets how host names become addresses. The default is `Dns.SYSTEM`. */
    dns(dns: Dns.Like): this {
      this._dns = this.affectingRoutes(this._dns, asDns(dns));
      return this;
    }

    /** Takes precedence over the proxy selector. `Proxy.NO_PROXY` connects directly. */
    proxy(proxy: Proxy | null): this {
      this._proxy = this.affectingRoutes(
        this._proxy,
        proxy === null ? null : checkInstance('proxy', proxy, Proxy, 'Proxy'),
      );
      return this;
    }

    /** The default follows `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`. */
    proxySelector(proxySelector: OrFunction<ProxySelector, 'select'>): this {
      this._proxySelector = this.affectingRoutes(this._proxySelector, asProxySelector(proxySelector));
      return this;
    }

    /** Answers an HTTP proxy's 407, and may add headers to a `CONNECT` before it is sent. */
    proxyAuthenticator(proxyAuthenticator: OrFunction<Authenticator, 'authenticate'>): this {
      const authenticator = asAuthenticator('proxyAuthenticator', proxyAuthenticator);
      this._proxyAuthenticator = this.affectingRoutes(this._proxyAuthenticator, authenticator);
      return this;
    }

    /** Supplies the unconnected sockets that carry TCP. */
    socketFactory(socketFactory: OrFunction<SocketFactory, 'createSocket'>): this {
      this._socketFactory = this.affectingRoutes(this._socketFactory, asSocketFactory(socketFactory));
      return this;
    }

    /** Sets what to trust and which certificate to present. `HandshakeCertificates` gives both arguments. */
    sslSocketFactory(sslSocketFactory: SSLSocketFactory, trustManager: X509TrustManager): this {
      checkTls(sslSocketFactory, trustManager);
      this._sslSocketFactoryOrNull = this.affectingRoutes(this._sslSocketFactoryOrNull, sslSocketFactory);
      this._x509TrustManagerOrNull = this.affectingRoutes(this._x509TrustManagerOrNull, trustManager);
      this._certificateChainCleaner = CertificateChainCleaner.get(trustManager);
      return this;
    }

    /** The TLS configurations to try, in order. Without `ConnectionSpec.CLEARTEXT`, `http:` is refused. */
    connectionSpecs(connectionSpecs: readonly ConnectionSpec[]): this {
      if (!Array.isArray(connectionSpecs)) throw wrongType('connectionSpecs', 'an array', connectionSpecs);
      const copy = connectionSpecs.map((it: ConnectionSpec) =>
        checkInstance('each of connectionSpecs', it, ConnectionSpec, 'ConnectionSpec'),
      );
      if (!listEquals(copy, this._connectionSpecs)) this._routeDatabase = null;
      this._connectionSpecs = Object.freeze(copy);
      return this;
    }

    /** Either a list that includes HTTP/1.1, or `H2_PRIOR_KNOWLEDGE` alone for HTTP/2 without TLS. */
    protocols(protocols: readonly Protocol[]): this {
      if (!Array.isArray(protocols)) throw wrongType('protocols', 'an array', protocols);
      const given = [...(protocols as (Protocol | null)[])];
      for (const it of given) if (it !== null) checkInstance('each of protocols', it, Protocol, 'Protocol');
      const refuse = (rule: string): never => {
        throw new IllegalArgumentException(`protocols ${rule}: ${listToString(given)}`);
      };
      const priorKnowledge = given.includes(Protocol.H2_PRIOR_KNOWLEDGE);
      if (!priorKnowledge && !given.includes(Protocol.HTTP_1_1)) refuse('must contain h2_prior_knowledge or http/1.1');
      if (priorKnowledge && given.length > 1) refuse('containing h2_prior_knowledge cannot use other protocols');
      if (given.includes(Protocol.HTTP_1_0)) refuse('must not contain http/1.0');
      if (given.includes(null)) throw new IllegalArgumentException('protocols must not contain null');

      const copy = (given as Protocol[]).filter((it) => it !== Protocol.SPDY_3);
      if (!listEquals(copy, this._protocols)) this._routeDatabase = null;
      this._protocols = Object.freeze(copy);
      return this;
    }

    /** Replaces the check that a server's certificate names its host. */
    hostnameVerifier(hostnameVerifier: OrFunction<HostnameVerifier, 'verify'>): this {
      this._hostnameVerifier = this.affectingRoutes(this._hostnameVerifier, asHostnameVerifier(hostnameVerifier));
      return this;
    }

    /** Limits which trusted certificates a host may use. */
    certificatePinner(certificatePinner: CertificatePinner): this {
      checkInstance('certificatePinner', certificatePinner, CertificatePinner, 'CertificatePinner');
      this._certificatePinner = this.affectingRoutes(this._certificatePinner, certificatePinner);
      return this;
    }

    /** Bounds a whole call, redirects and body included, but not its time in the queue. None by default. */
    callTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._callTimeout = checkDuration('timeout', timeout, unit);
      return this;
    }

    /** Bounds each TCP connection attempt. 10 seconds by default; zero means none. */
    connectTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._connectTimeout = checkDuration('timeout', timeout, unit);
      return this;
    }

    /** Bounds each wait for the peer's next bytes. 10 seconds by default; zero means none. */
    readTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._readTimeout = checkDuration('timeout', timeout, unit);
      return this;
    }

    /** Bounds each wait for the peer to take more bytes. 10 seconds by default; zero means none. */
    writeTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._writeTimeout = checkDuration('timeout', timeout, unit);
      return this;
    }

    /** Pings HTTP/2 and web socket connections, and fails one that has not answered by the next. Off by default. */
    pingInterval(interval: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._pingInterval = checkDuration('interval', interval, unit);
      return this;
    }

    /** How long a closing web socket waits for the peer before it is canceled. 60 seconds by default. */
    webSocketCloseTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._webSocketCloseTimeout = checkDuration('webSocketCloseTimeout', timeout, unit);
      return this;
    }

    /** Smaller messages are sent uncompressed. 1024 by default. */
    minWebSocketMessageToCompress(bytes: number): this {
      requireNumber('bytes', bytes);
      if (bytes < 0) throw new IllegalArgumentException(`minWebSocketMessageToCompress must be positive: ${bytes}`);
      this._minWebSocketMessageToCompress = bytes;
      return this;
    }

    /** A larger incoming message, counted after decompression, fails the web socket. 100 MiB by default. */
    maxWebSocketMessageSize(bytes: number): this {
      requireNumber('bytes', bytes);
      if (bytes < 1) throw new IllegalArgumentException(`maxWebSocketMessageSize must be positive: ${bytes}`);
      this._maxWebSocketMessageSize = bytes;
      return this;
    }

    build(): OkHttpClient {
      return new OkHttpClient(this);
    }

    /** Which routes failed under the old setting says nothing about the new one. */
    private affectingRoutes<T>(current: unknown, next: T): T {
      if (!valueEquals(next, current)) this._routeDatabase = null;
      return next;
    }

    /** @internal */
    [INSPECT](): string {
      return `OkHttpClient.Builder{protocols=${listToString(this._protocols)}, interceptors=${this._interceptors.length}}`;
    }
  }
}
