import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT } from '@okhttp-ts/okio/internal';

/** A version of TLS that a connection may use. */
export class TlsVersion {
  static readonly TLS_1_3 = new TlsVersion('TLS_1_3', 'TLSv1.3');
  static readonly TLS_1_2 = new TlsVersion('TLS_1_2', 'TLSv1.2');
  static readonly TLS_1_1 = new TlsVersion('TLS_1_1', 'TLSv1.1');
  static readonly TLS_1_0 = new TlsVersion('TLS_1_0', 'TLSv1');
  static readonly SSL_3_0 = new TlsVersion('SSL_3_0', 'SSLv3');

  private constructor(
    readonly name: string,
    /** What both Java and Node call it. */
    readonly javaName: string,
  ) {}

  static values(): readonly TlsVersion[] {
    return [TlsVersion.TLS_1_3, TlsVersion.TLS_1_2, TlsVersion.TLS_1_1, TlsVersion.TLS_1_0, TlsVersion.SSL_3_0];
  }

  static forJavaName(javaName: string): TlsVersion {
    const result = TlsVersion.values().find((it) => it.javaName === javaName);
    if (result === undefined) throw new IllegalArgumentException(`Unexpected TLS version: ${javaName}`);
    return result;
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [INSPECT](): string {
    return this.name;
  }
}
