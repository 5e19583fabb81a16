import { type Awaitable, IllegalStateException, TimeUnit } from '@okhttp-ts/okio';
import { INSPECT, wrongType } from '@okhttp-ts/okio/internal';
import { NullPointerException } from '../../../java/exceptions';
import { Proxy } from '../../../java/Proxy';
import type { ProxySelector } from '../../../java/ProxySelector';
import type { SocketFactory } from '../../../java/Socket';
import type { HostnameVerifier } from '../../../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../../../java/ssl/SSLSocketFactory';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import { Address } from '../../Address';
import type { Authenticator } from '../../Authenticator';
import { Cache } from '../../Cache';
import { CertificatePinner } from '../../CertificatePinner';
import type { Connection } from '../../Connection';
import { ConnectionPool } from '../../ConnectionPool';
import type { CookieJar } from '../../CookieJar';
import type { Dns } from '../../Dns';
import type { EventListener } from '../../EventListener';
import type { HttpUrl } from '../../HttpUrl';
import type { Interceptor } from '../../Interceptor';
import { Request } from '../../Request';
import { Response } from '../../Response';
import type { Exchange } from '../connection/Exchange';
import type { RealCall } from '../connection/RealCall';
import { asDns } from '../dns/asDns';
import type { OrFunction } from '../OneMethod';
import {
  asAuthenticator,
  asHostnameVerifier,
  asProxySelector,
  asSocketFactory,
  checkBoolean,
  checkCookieJar,
  checkInstance,
  checkTls,
} from '../settingChecks';
import { CertificateChainCleaner } from '../tls/CertificateChainCleaner';
import { checkDuration } from '../UtilJvm';
import type { ChainSettings } from './ChainSettings';

/** One of the five interceptors that make up a call. Its result needs no checking. */
export interface BuiltInInterceptor extends Interceptor {
  readonly builtIn: true;
  intercept(chain: RealInterceptorChain): Awaitable<Response>;
}

const MAX_CACHED_ADDRESSES = 4096;

/** One link of a call's chain of interceptors. From the network interceptors on, it has an exchange. */
export class RealInterceptorChain implements Interceptor.Chain {
  private calls = 0;

  constructor(
    private readonly _call: RealCall,
    private readonly interceptors: readonly Interceptor[],
    private readonly index: number,
    readonly exchange: Exchange | null,
    private readonly _request: Request,
    readonly settings: ChainSettings,
  ) {}

  get authenticator(): Authenticator {
    return this.settings.authenticator;
  }

  get cache(): Cache | null {
    return this.settings.cache;
  }

  get certificatePinner(): CertificatePinner {
    return this.settings.certificatePinner;
  }

  get connectionPool(): ConnectionPool {
    return this.settings.connectionPool;
  }

  get cookieJar(): CookieJar {
    return this.settings.cookieJar;
  }

  get dns(): Dns {
    return this.settings.dns;
  }

  get hostnameVerifier(): HostnameVerifier {
    return this.settings.hostnameVerifier;
  }

  get proxy(): Proxy | null {
    return this.settings.proxy;
  }

  get proxyAuthenticator(): Authenticator {
    return this.settings.proxyAuthenticator;
  }

  get proxySelector(): ProxySelector {
    return this.settings.proxySelector;
  }

  get retryOnConnectionFailure(): boolean {
    return this.settings.retryOnConnectionFailure;
  }

  get socketFactory(): SocketFactory {
    return this.settings.socketFactory;
  }

  get sslSocketFactoryOrNull(): SSLSocketFactory | null {
    return this.settings.sslSocketFactoryOrNull;
  }

  get x509TrustManagerOrNull(): X509TrustManager | null {
    return this.settings.x509TrustManagerOrNull;
  }

  /** `what` names the setting, for the error in a network interceptor. */
  private copy(what: string, overrides: () => Partial<ChainSettings>): RealInterceptorChain {
    if (this.exchange !== null) throw new IllegalStateException(`${what} can't be adjusted in a network interceptor`);
    const settings = { ...this.settings, ...overrides(), addresses: new Map() };
    return new RealInterceptorChain(this._call, this.interceptors, this.index, null, this._request, settings);
  }

  withExchange(exchange: Exchange): RealInterceptorChain {
    return new RealInterceptorChain(this._call, this.interceptors, this.index, exchange, this._request, this.settings);
  }

  get eventListener(): EventListener {
    return this._call.eventListener;
  }

  get followSslRedirects(): boolean {
    return this._call.client.followSslRedirects;
  }

  get followRedirects(): boolean {
    return this._call.client.followRedirects;
  }

  connection(): Connection | null {
    return this.exchange?.connection ?? null;
  }

  connectTimeoutMillis(): number {
    return this.settings.connectTimeoutMillis;
  }

  withConnectTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Interceptor.Chain {
    return this.copy('Timeouts', () => ({ connectTimeoutMillis: checkDuration('connectTimeout', timeout, unit) }));
  }

  readTimeoutMillis(): number {
    return this.settings.readTimeoutMillis;
  }

  withReadTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Interceptor.Chain {
    return this.copy('Timeouts', () => ({ readTimeoutMillis: checkDuration('readTimeout', timeout, unit) }));
  }

  writeTimeoutMillis(): number {
    return this.settings.writeTimeoutMillis;
  }

  withWriteTimeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Interceptor.Chain {
    return this.copy('Timeouts', () => ({ writeTimeoutMillis: checkDuration('writeTimeout', timeout, unit) }));
  }

  withDns(dns: Dns.Like): Interceptor.Chain {
    return this.copy('dns', () => ({ dns: asDns(dns) }));
  }

  withSocketFactory(socketFactory: OrFunction<SocketFactory, 'createSocket'>): Interceptor.Chain {
    return this.copy('socketFactory', () => ({ socketFactory: asSocketFactory(socketFactory) }));
  }

  withRetryOnConnectionFailure(retryOnConnectionFailure: boolean): Interceptor.Chain {
    const name = 'retryOnConnectionFailure';
    return this.copy(name, () => ({ retryOnConnectionFailure: checkBoolean(name, retryOnConnectionFailure) }));
  }

  withAuthenticator(authenticator: OrFunction<Authenticator, 'authenticate'>): Interceptor.Chain {
    return this.copy('authenticator', () => ({ authenticator: asAuthenticator('authenticator', authenticator) }));
  }

  withCookieJar(cookieJar: CookieJar): Interceptor.Chain {
    return this.copy('cookieJar', () => ({ cookieJar: checkCookieJar(cookieJar) }));
  }

  withCache(cache: Cache | null): Interceptor.Chain {
    return this.copy('cache', () => ({ cache: cache === null ? null : checkInstance('cache', cache, Cache, 'Cache') }));
  }

  withProxy(proxy: Proxy | null): Interceptor.Chain {
    return this.copy('proxy', () => ({ proxy: proxy === null ? null : checkInstance('proxy', proxy, Proxy, 'Proxy') }));
  }

  withProxySelector(proxySelector: OrFunction<ProxySelector, 'select'>): Interceptor.Chain {
    return this.copy('proxySelector', () => ({ proxySelector: asProxySelector(proxySelector) }));
  }

  withProxyAuthenticator(proxyAuthenticator: OrFunction<Authenticator, 'authenticate'>): Interceptor.Chain {
    const name = 'proxyAuthenticator';
    return this.copy(name, () => ({ proxyAuthenticator: asAuthenticator(name, proxyAuthenticator) }));
  }

  withSslSocketFactory(
    sslSocketFactory: SSLSocketFactory | null,
    x509TrustManager: X509TrustManager | null,
  ): Interceptor.Chain {
    return this.copy('sslSocketFactory', () => {
      if (sslSocketFactory === null || x509TrustManager === null) {
        return { sslSocketFactoryOrNull: null, x509TrustManagerOrNull: null, certificateChainCleaner: null };
      }
      checkTls(sslSocketFactory, x509TrustManager);
      const certificateChainCleaner = CertificateChainCleaner.get(x509TrustManager);
      return {
        sslSocketFactoryOrNull: sslSocketFactory,
        x509TrustManagerOrNull: x509TrustManager,
        certificateChainCleaner,
        certificatePinner: this.certificatePinner.withCertificateChainCleaner(certificateChainCleaner),
      };
    });
  }

  withHostnameVerifier(hostnameVerifier: OrFunction<HostnameVerifier, 'verify'>): Interceptor.Chain {
    return this.copy('hostnameVerifier', () => ({ hostnameVerifier: asHostnameVerifier(hostnameVerifier) }));
  }

  withCertificatePinner(certificatePinner: CertificatePinner): Interceptor.Chain {
    return this.copy('certificatePinner', () => {
      const pinner = checkInstance('certificatePinner', certificatePinner, CertificatePinner, 'CertificatePinner');
      const cleaner = this.settings.certificateChainCleaner;
      return { certificatePinner: cleaner === null ? pinner : pinner.withCertificateChainCleaner(cleaner) };
    });
  }

  withConnectionPool(connectionPool: ConnectionPool): Interceptor.Chain {
    const name = 'connectionPool';
    return this.copy(name, () => ({
      connectionPool: checkInstance(name, connectionPool, ConnectionPool, 'ConnectionPool'),
    }));
  }

  call(): RealCall {
    return this._call;
  }

  request(): Request {
    return this._request;
  }

  proceed(request: Request): Promise<Response> {
    try {
      const { interceptors, index, exchange } = this;
      if (!(request instanceof Request)) throw wrongType('request', 'a Request', request);
      this._call.hold(request);
      this.calls++;
      if (exchange !== null) {
        if (!exchange.finder.routePlanner.sameHostAndPort(request.url)) {
          throw brokenRule(interceptors[index - 1], 'must retain the same host and port');
        }
        if (this.calls !== 1) throw brokenRule(interceptors[index - 1], 'must call proceed() exactly once');
      }

      const next = new RealInterceptorChain(this._call, interceptors, index + 1, exchange, request, this.settings);
      const interceptor = interceptors[index];
      if ((interceptor as BuiltInInterceptor).builtIn === true) return Promise.resolve(interceptor.intercept(next));
      return next.runChecked(interceptor);
    } catch (e) {
      return Promise.reject(e);
    }
  }

  private async runChecked(interceptor: Interceptor): Promise<Response> {
    const response: unknown = await interceptor.intercept(this);
    if (response === null || response === undefined) {
      throw new NullPointerException(`interceptor ${describe(interceptor)} returned null`);
    }
    if (!(response instanceof Response))
      throw wrongType(`the result of ${describe(interceptor)}`, 'a Response', response);
    if (this.exchange !== null && this.calls !== 1) throw brokenRule(interceptor, 'must call proceed() exactly once');
    return response;
  }

  address(url: HttpUrl): Address {
    const { settings } = this;
    const { isHttps } = url;
    const known = settings.addresses.get(url.host);
    if (known !== undefined && known.url.port === url.port && known.url.isHttps === isHttps) return known;
    // Upstream would go on in cleartext here, sending a request meant for TLS unprotected.
    if (isHttps && settings.sslSocketFactoryOrNull === null) throw new IllegalStateException('CLEARTEXT-only client');

    const address = new Address({
      uriHost: url.host,
      uriPort: url.port,
      dns: settings.dns,
      socketFactory: settings.socketFactory,
      sslSocketFactory: isHttps ? settings.sslSocketFactoryOrNull : null,
      hostnameVerifier: isHttps ? settings.hostnameVerifier : null,
      certificatePinner: isHttps ? settings.certificatePinner : null,
      proxyAuthenticator: settings.proxyAuthenticator,
      proxy: settings.proxy,
      protocols: this._call.client.protocols,
      connectionSpecs: this._call.client.connectionSpecs,
      proxySelector: settings.proxySelector,
    });
    if (settings.addresses.size >= MAX_CACHED_ADDRESSES) settings.addresses.clear();
    settings.addresses.set(url.host, address);
    return address;
  }

  /** @internal */
  [INSPECT](): string {
    return `Chain{${this._request[INSPECT]()}}`;
  }
}

function brokenRule(interceptor: Interceptor, rule: string): IllegalStateException {
  return new IllegalStateException(`network interceptor ${describe(interceptor)} ${rule}`);
}

function describe(interceptor: Interceptor): string {
  if (interceptor.toString !== undefined && !String(interceptor).startsWith('[object ')) return String(interceptor);
  const className = interceptor.constructor?.name;
  return (className === 'Object' ? interceptor.intercept.name : className) || '<anonymous>';
}
