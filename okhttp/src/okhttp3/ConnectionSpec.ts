import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, wrongType } from '@okhttp-ts/okio/internal';
import type { SSLSocket } from '../java/ssl/SSLSocket';
import { CipherSuite } from './CipherSuite';
import { TlsVersion } from './TlsVersion';

/**
 * The TLS versions and cipher suites that a connection may use, or else cleartext. A spec only
 * narrows what the socket has enabled.
 */
export class ConnectionSpec {
  /** @internal */
  constructor(
    readonly isTls: boolean,
    /** Whether to send SNI and ALPN. */
    readonly supportsTlsExtensions: boolean,
    /** @internal */
    readonly cipherSuitesAsString: readonly string[] | null,
    /** @internal */
    readonly tlsVersionsAsString: readonly string[] | null,
  ) {}

  /** Null stands for all that the socket has enabled. */
  get cipherSuites(): readonly CipherSuite[] | null {
    return this.cipherSuitesAsString?.map((it) => CipherSuite.forJavaName(it)) ?? null;
  }

  /** Null stands for all that the socket has enabled. */
  get tlsVersions(): readonly TlsVersion[] | null {
    return this.tlsVersionsAsString?.map((it) => TlsVersion.forJavaName(it)) ?? null;
  }

  /** @internal */
  apply(sslSocket: SSLSocket, isFallback: boolean): void {
    const { tlsVersionsAsString, cipherSuitesAsString } = this.supportedSpec(sslSocket, isFallback);
    if (tlsVersionsAsString !== null) sslSocket.enabledProtocols = tlsVersionsAsString;
    if (cipherSuitesAsString !== null) sslSocket.enabledCipherSuites = cipherSuitesAsString;
  }

  /** This spec, less whatever `sslSocket` has not enabled. */
  private supportedSpec(sslSocket: SSLSocket, isFallback: boolean): ConnectionSpec {
    const cipherSuites = [...this.effectiveCipherSuites(sslSocket.enabledCipherSuites)];
    const tlsVersions = sslSocket.enabledProtocols.filter((it) => this.tlsVersionsAsString?.includes(it) ?? true);

    // This pseudo-suite lets a server notice that the client was forced to downgrade.
    const scsv = isFallback ? findSuite(sslSocket.supportedCipherSuites, 'TLS_FALLBACK_SCSV') : undefined;
    if (scsv !== undefined) cipherSuites.push(scsv);

    return new ConnectionSpec.Builder(this)
      .cipherSuites(...cipherSuites)
      .tlsVersions(...tlsVersions)
      .build();
  }

  /** @internal The spec's order of preference wins over the socket's. */
  effectiveCipherSuites(enabled: readonly string[]): readonly string[] {
    return this.cipherSuitesAsString?.filter((it) => findSuite(enabled, it) !== undefined) ?? enabled;
  }

  /** True if `socket` has enabled at least one of this spec's versions and one of its cipher suites. */
  isCompatible(socket: SSLSocket): boolean {
    if (!this.isTls) return false;
    if (this.tlsVersionsAsString?.every((it) => !socket.enabledProtocols.includes(it))) return false;
    return this.cipherSuitesAsString?.some((it) => findSuite(socket.enabledCipherSuites, it) !== undefined) ?? true;
  }

  equals(other: unknown): boolean {
    if (other === this) return true;
    if (!(other instanceof ConnectionSpec) || other.isTls !== this.isTls) return false;
    return (
      !this.isTls ||
      (sameNames(this.cipherSuitesAsString, other.cipherSuitesAsString) &&
        sameNames(this.tlsVersionsAsString, other.tlsVersionsAsString) &&
        this.supportsTlsExtensions === other.supportsTlsExtensions)
    );
  }

  toString(): string {
    if (!this.isTls) return 'ConnectionSpec()';
    const list = (values: readonly unknown[] | null): string => `[${values?.join(', ') ?? 'all enabled'}]`;
    return (
      `ConnectionSpec(cipherSuites=${list(this.cipherSuites)}, tlsVersions=${list(this.tlsVersions)}, ` +
      `supportsTlsExtensions=${this.supportsTlsExtensions})`
    );
  }

  /** @internal */
  [INSPECT](): string {
    if (!this.isTls) return 'ConnectionSpec(cleartext)';
    const { tlsVersionsAsString: versions, cipherSuitesAsString: suites } = this;
    return `ConnectionSpec(${versions?.join(', ') ?? 'all versions'}; ${suites?.length ?? 'all'} cipher suites)`;
  }
}

export namespace ConnectionSpec {
  export class Builder {
    private readonly tls: boolean;
    private _cipherSuites: readonly string[] | null = null;
    private _tlsVersions: readonly string[] | null = null;
    private _supportsTlsExtensions = false;

    /** @internal */
    constructor(tls: boolean);
    constructor(connectionSpec: ConnectionSpec);
    constructor(from: ConnectionSpec | boolean) {
      if (typeof from === 'boolean') {
        this.tls = from;
        return;
      }
      if (!(from instanceof ConnectionSpec)) throw wrongType('connectionSpec', 'a ConnectionSpec', from);
      this.tls = from.isTls;
      this._cipherSuites = from.cipherSuitesAsString;
      this._tlsVersions = from.tlsVersionsAsString;
      this._supportsTlsExtensions = from.supportsTlsExtensions;
    }

    /** Allows whichever suites the socket has enabled. */
    allEnabledCipherSuites(): this {
      this.requireTls('cipher suites');
      this._cipherSuites = null;
      return this;
    }

    /** A string is a Java name, such as `TLS_AES_128_GCM_SHA256`. The first is the most preferred. */
    cipherSuites(...cipherSuites: readonly (CipherSuite | string)[]): this {
      this.requireTls('cipher suites');
      if (cipherSuites.length === 0) throw new IllegalArgumentException('At least one cipher suite is required');
      this._cipherSuites = javaNames(cipherSuites, (it) => it instanceof CipherSuite, 'cipherSuites', 'CipherSuite');
      return this;
    }

    /** Allows whichever versions the socket has enabled. */
    allEnabledTlsVersions(): this {
      this.requireTls('TLS versions');
      this._tlsVersions = null;
      return this;
    }

    /** A string is a Java name, such as `TLSv1.3`. */
    tlsVersions(...tlsVersions: readonly (TlsVersion | string)[]): this {
      this.requireTls('TLS versions');
      if (tlsVersions.length === 0) throw new IllegalArgumentException('At least one TLS version is required');
      this._tlsVersions = javaNames(tlsVersions, (it) => it instanceof TlsVersion, 'tlsVersions', 'TlsVersion');
      return this;
    }

    /** False turns ALPN off, and with it HTTP/2. */
    supportsTlsExtensions(supportsTlsExtensions: boolean): this {
      this.requireTls('TLS extensions');
      if (typeof supportsTlsExtensions !== 'boolean')
        throw wrongType('supportsTlsExtensions', 'a boolean', supportsTlsExtensions);
      this._supportsTlsExtensions = supportsTlsExtensions;
      return this;
    }

    build(): ConnectionSpec {
      return new ConnectionSpec(this.tls, this._supportsTlsExtensions, this._cipherSuites, this._tlsVersions);
    }

    private requireTls(what: string): void {
      if (!this.tls) throw new IllegalArgumentException(`no ${what} for cleartext connections`);
    }

    /** @internal */
    [INSPECT](): string {
      return 'ConnectionSpec.Builder';
    }
  }

  const RESTRICTED_CIPHER_SUITES = [
    CipherSuite.TLS_AES_128_GCM_SHA256,
    CipherSuite.TLS_AES_256_GCM_SHA384,
    CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
    CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
    CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
    CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
    CipherSuite.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
    CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256,
    CipherSuite.TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
  ];

  // The additions are for older servers. HTTP/2 frowns on all of them.
  const APPROVED_CIPHER_SUITES = [
    ...RESTRICTED_CIPHER_SUITES,
    CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA,
    CipherSuite.TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA,
    CipherSuite.TLS_RSA_WITH_AES_128_GCM_SHA256,
    CipherSuite.TLS_RSA_WITH_AES_256_GCM_SHA384,
    CipherSuite.TLS_RSA_WITH_AES_128_CBC_SHA,
    CipherSuite.TLS_RSA_WITH_AES_256_CBC_SHA,
    CipherSuite.TLS_RSA_WITH_3DES_EDE_CBC_SHA,
  ];

  /** TLS 1.3 and 1.2, with forward secrecy and authenticated encryption only. */
  export const RESTRICTED_TLS: ConnectionSpec = new Builder(true)
    .cipherSuites(...RESTRICTED_CIPHER_SUITES)
    .tlsVersions(TlsVersion.TLS_1_3, TlsVersion.TLS_1_2)
    .supportsTlsExtensions(true)
    .build();

  /** The default: TLS 1.3 and 1.2, with the cipher suites that browsers use. */
  export const MODERN_TLS: ConnectionSpec = new Builder(RESTRICTED_TLS).cipherSuites(...APPROVED_CIPHER_SUITES).build();

  /** Also TLS 1.1 and 1.0, if the socket has them enabled. */
  export const COMPATIBLE_TLS: ConnectionSpec = new Builder(MODERN_TLS)
    .tlsVersions(TlsVersion.TLS_1_3, TlsVersion.TLS_1_2, TlsVersion.TLS_1_1, TlsVersion.TLS_1_0)
    .build();

  /** For `http:` URLs. */
  export const CLEARTEXT: ConnectionSpec = new Builder(false).build();
}

function findSuite(names: readonly string[], name: string): string | undefined {
  return names.find((it) => it.length === name.length && CipherSuite.ORDER_BY_NAME(it, name) === 0);
}

function sameNames(a: readonly string[] | null, b: readonly string[] | null): boolean {
  return a === b || (a !== null && a.length === b?.length && a.every((it, i) => it === b[i]));
}

function javaNames(
  values: readonly (CipherSuite | TlsVersion | string)[],
  isInstance: (value: unknown) => boolean,
  name: string,
  type: string,
): readonly string[] {
  return Object.freeze(
    values.map((it, i) => {
      if (typeof it === 'string') return it;
      if (!isInstance(it)) throw wrongType(`${name}[${i}]`, `a ${type} or a string`, it);
      return it.javaName;
    }),
  );
}
