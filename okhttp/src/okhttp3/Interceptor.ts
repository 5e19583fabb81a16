import type { Awaitable, TimeUnit } from '@okhttp-ts/okio';
import type { Proxy } from '../java/Proxy';
import type { ProxySelector } from '../java/ProxySelector';
import type { SocketFactory } from '../java/Socket';
import type { HostnameVerifier } from '../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../java/ssl/SSLSocketFactory';
import type { X509TrustManager } from '../java/ssl/X509TrustManager';
import type { Authenticator } from './Authenticator';
import type { Cache } from './Cache';
import type { Call } from './Call';
import type { CertificatePinner } from './CertificatePinner';
import type { Connection } from './Connection';
import type { ConnectionPool } from './ConnectionPool';
import type { CookieJar } from './CookieJar';
import type { Dns } from './Dns';
import type { EventListener } from './EventListener';
import type { OrFunction } from './internal/OneMethod';
import type { Request } from './Request';
import type { Response } from './Response';

/**
 * Observes, rewrites or answers calls. An application interceptor sees each call once, and may
 * proceed any number of times. A network interceptor sees each exchange, and proceeds exactly once.
 */
export interface Interceptor {
  intercept(chain: Interceptor.Chain): Awaitable<Response>;
}

export namespace Interceptor {
  /**
   * The rest of a call. Each `with` method returns a chain that overrides one of the client's
   * settings from here on, and is for application interceptors only.
   */
  export interface Chain {
    request(): Request;

    /** Close the previous response before proceeding again. */
    proceed(request: Request): Promise<Response>;

    /** Null in an application interceptor. */
    connection(): Connection | null;

    call(): Call;

    connectTimeoutMillis(): number;
    /**
     * Like each `with` method, returns a chain that uses this setting for the rest of the call. Not for
     * network interceptors.
     */
    withConnectTimeout(timeout: number, unit?: TimeUnit): Chain;

    readTimeoutMillis(): number;
    withReadTimeout(timeout: number, unit?: TimeUnit): Chain;

    writeTimeoutMillis(): number;
    withWriteTimeout(timeout: number, unit?: TimeUnit): Chain;

    readonly followSslRedirects: boolean;
    readonly followRedirects: boolean;

    readonly dns: Dns;
    withDns(dns: Dns.Like): Chain;

    readonly socketFactory: SocketFactory;
    withSocketFactory(socketFactory: OrFunction<SocketFactory, 'createSocket'>): Chain;

    readonly retryOnConnectionFailure: boolean;
    withRetryOnConnectionFailure(retryOnConnectionFailure: boolean): Chain;

    readonly authenticator: Authenticator;
    withAuthenticator(authenticator: OrFunction<Authenticator, 'authenticate'>): Chain;

    readonly cookieJar: CookieJar;
    withCookieJar(cookieJar: CookieJar): Chain;

    readonly cache: Cache | null;
    withCache(cache: Cache | null): Chain;

    readonly proxy: Proxy | null;
    withProxy(proxy: Proxy | null): Chain;

    readonly proxySelector: ProxySelector;
    withProxySelector(proxySelector: OrFunction<ProxySelector, 'select'>): Chain;

    readonly proxyAuthenticator: Authenticator;
    withProxyAuthenticator(proxyAuthenticator: OrFunction<Authenticator, 'authenticate'>): Chain;

    readonly sslSocketFactoryOrNull: SSLSocketFactory | null;
    withSslSocketFactory(sslSocketFactory: SSLSocketFactory | null, x509TrustManager: X509TrustManager | null): Chain;

    readonly x509TrustManagerOrNull: X509TrustManager | null;

    readonly hostnameVerifier: HostnameVerifier;
    withHostnameVerifier(hostnameVerifier: OrFunction<HostnameVerifier, 'verify'>): Chain;

    readonly certificatePinner: CertificatePinner;
    withCertificatePinner(certificatePinner: CertificatePinner): Chain;

    readonly connectionPool: ConnectionPool;
    withConnectionPool(connectionPool: ConnectionPool): Chain;

    readonly eventListener: EventListener;
  }
}
