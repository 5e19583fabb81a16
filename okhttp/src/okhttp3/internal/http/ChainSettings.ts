import type { Proxy } from '../../../java/Proxy';
import type { ProxySelector } from '../../../java/ProxySelector';
import type { SocketFactory } from '../../../java/Socket';
import type { HostnameVerifier } from '../../../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../../../java/ssl/SSLSocketFactory';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import type { Address } from '../../Address';
import type { Authenticator } from '../../Authenticator';
import type { Cache } from '../../Cache';
import type { CertificatePinner } from '../../CertificatePinner';
import type { ConnectionPool } from '../../ConnectionPool';
import type { CookieJar } from '../../CookieJar';
import type { Dns } from '../../Dns';
import type { OkHttpClient } from '../../OkHttpClient';
import type { CertificateChainCleaner } from '../tls/CertificateChainCleaner';

/**
 * The client's settings that an interceptor can override. Upstream copies them into every link of
 * every chain; here all links share one of these until something is overridden.
 */
export interface ChainSettings {
  readonly connectTimeoutMillis: number;
  readonly readTimeoutMillis: number;
  readonly writeTimeoutMillis: number;
  readonly authenticator: Authenticator;
  readonly cache: Cache | null;
  readonly certificatePinner: CertificatePinner;
  readonly connectionPool: ConnectionPool;
  readonly cookieJar: CookieJar;
  readonly dns: Dns;
  readonly hostnameVerifier: HostnameVerifier;
  readonly proxy: Proxy | null;
  readonly proxyAuthenticator: Authenticator;
  readonly proxySelector: ProxySelector;
  readonly retryOnConnectionFailure: boolean;
  readonly socketFactory: SocketFactory;
  readonly sslSocketFactoryOrNull: SSLSocketFactory | null;
  readonly x509TrustManagerOrNull: X509TrustManager | null;
  readonly certificateChainCleaner: CertificateChainCleaner | null;
  /** The address that each host was last called at, under these settings. */
  readonly addresses: Map<string, Address>;
}

export function chainSettingsOf(client: OkHttpClient): ChainSettings {
  return {
    connectTimeoutMillis: client.connectTimeoutMillis,
    readTimeoutMillis: client.readTimeoutMillis,
    writeTimeoutMillis: client.writeTimeoutMillis,
    authenticator: client.authenticator,
    cache: client.cache,
    certificatePinner: client.certificatePinner,
    connectionPool: client.connectionPool,
    cookieJar: client.cookieJar,
    dns: client.dns,
    hostnameVerifier: client.hostnameVerifier,
    proxy: client.proxy,
    proxyAuthenticator: client.proxyAuthenticator,
    proxySelector: client.proxySelector,
    retryOnConnectionFailure: client.retryOnConnectionFailure,
    socketFactory: client.socketFactory,
    sslSocketFactoryOrNull: client.sslSocketFactoryOrNull,
    x509TrustManagerOrNull: client.x509TrustManager,
    certificateChainCleaner: client.certificateChainCleaner,
    addresses: new Map(),
  };
}
