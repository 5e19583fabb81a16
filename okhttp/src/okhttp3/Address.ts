import { INSPECT } from '@okhttp-ts/okio/internal';
import type { Proxy } from '../java/Proxy';
import type { ProxySelector } from '../java/ProxySelector';
import type { SocketFactory } from '../java/Socket';
import type { HostnameVerifier } from '../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../java/ssl/SSLSocketFactory';
import type { Authenticator } from './Authenticator';
import type { CertificatePinner } from './CertificatePinner';
import type { ConnectionSpec } from './ConnectionSpec';
import type { Dns } from './Dns';
import { HttpUrl } from './HttpUrl';
import { asDns } from './internal/dns/asDns';
import { listEquals, valueEquals } from './internal/equality';
import type { Protocol } from './Protocol';

/** A server, and all the settings for reaching it. Calls with equal addresses can share a connection. */
export class Address {
  readonly dns: Dns;
  readonly socketFactory: SocketFactory;
  /** Null for cleartext, as are the verifier and the pinner. */
  readonly sslSocketFactory: SSLSocketFactory | null;
  readonly hostnameVerifier: HostnameVerifier | null;
  readonly certificatePinner: CertificatePinner | null;
  readonly proxyAuthenticator: Authenticator;
  /** Null if `proxySelector` chooses. */
  readonly proxy: Proxy | null;
  readonly proxySelector: ProxySelector;
  /** The scheme, host and port, with an empty path. */
  readonly url: HttpUrl;
  readonly protocols: readonly Protocol[];
  readonly connectionSpecs: readonly ConnectionSpec[];

  constructor(options: Address.Options) {
    this.dns = asDns(options.dns);
    this.socketFactory = options.socketFactory;
    this.sslSocketFactory = options.sslSocketFactory;
    this.hostnameVerifier = options.hostnameVerifier;
    this.certificatePinner = options.certificatePinner;
    this.proxyAuthenticator = options.proxyAuthenticator;
    this.proxy = options.proxy;
    this.proxySelector = options.proxySelector;
    const scheme = options.sslSocketFactory === null ? 'http' : 'https';
    this.url = new HttpUrl.Builder().scheme(scheme).host(options.uriHost).port(options.uriPort).build();
    this.protocols = [...options.protocols];
    this.connectionSpecs = [...options.connectionSpecs];
  }

  equals(other: unknown): boolean {
    return other instanceof Address && this.url.equals(other.url) && this.equalsNonHost(other);
  }

  /** @internal */
  equalsNonHost(that: Address): boolean {
    return (
      this === that ||
      (this.url.port === that.url.port &&
        valueEquals(this.dns, that.dns) &&
        valueEquals(this.proxyAuthenticator, that.proxyAuthenticator) &&
        listEquals(this.protocols, that.protocols) &&
        listEquals(this.connectionSpecs, that.connectionSpecs) &&
        valueEquals(this.proxySelector, that.proxySelector) &&
        valueEquals(this.proxy, that.proxy) &&
        valueEquals(this.sslSocketFactory, that.sslSocketFactory) &&
        valueEquals(this.hostnameVerifier, that.hostnameVerifier) &&
        valueEquals(this.certificatePinner, that.certificatePinner))
    );
  }

  toString(): string {
    const via = this.proxy === null ? `proxySelector=${String(this.proxySelector)}` : `proxy=${this.proxy.toString()}`;
    return `Address{${this.url.host}:${this.url.port}, ${via}}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

export namespace Address {
  export interface Options {
    uriHost: string;
    uriPort: number;
    dns: Dns.Like;
    socketFactory: SocketFactory;
    sslSocketFactory: SSLSocketFactory | null;
    hostnameVerifier: HostnameVerifier | null;
    certificatePinner: CertificatePinner | null;
    proxyAuthenticator: Authenticator;
    proxy: Proxy | null;
    protocols: readonly Protocol[];
    connectionSpecs: readonly ConnectionSpec[];
    proxySelector: ProxySelector;
  }
}
