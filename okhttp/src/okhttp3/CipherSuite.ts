import { INSPECT, requireString } from '@okhttp-ts/okio/internal';

const INSTANCES = new Map<string, CipherSuite>();

/**
 * A TLS cipher suite. There is one instance for each, so compare them with `===`.
 *
 * Node has only some of these: `SSLSocketFactory.getDefault().supportedCipherSuites` lists which.
 */
export class CipherSuite {
  /** @param javaName the IANA name, but starting with `SSL_` for the oldest suites. */
  private constructor(readonly javaName: string) {}

  toString(): string {
    return this.javaName;
  }

  /** @internal */
  [INSPECT](): string {
    return this.javaName;
  }

  /** @internal Compares names past their `TLS_` or `SSL_` prefix. */
  static readonly ORDER_BY_NAME = (a: string, b: string): number => {
    const limit = Math.min(a.length, b.length);
    for (let i = 4; i < limit; i++) {
      if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
    }
    return Math.sign(a.length - b.length);
  };

  static readonly TLS_RSA_WITH_NULL_MD5 = this.init('SSL_RSA_WITH_NULL_MD5');
  static readonly TLS_RSA_WITH_NULL_SHA = this.init('SSL_RSA_WITH_NULL_SHA');
  static readonly TLS_RSA_EXPORT_WITH_RC4_40_MD5 = this.init('SSL_RSA_EXPORT_WITH_RC4_40_MD5');
  static readonly TLS_RSA_WITH_RC4_128_MD5 = this.init('SSL_RSA_WITH_RC4_128_MD5');
  static readonly TLS_RSA_WITH_RC4_128_SHA = this.init('SSL_RSA_WITH_RC4_128_SHA');
  static readonly TLS_RSA_EXPORT_WITH_DES40_CBC_SHA = this.init('SSL_RSA_EXPORT_WITH_DES40_CBC_SHA');
  static readonly TLS_RSA_WITH_DES_CBC_SHA = this.init('SSL_RSA_WITH_DES_CBC_SHA');
  static readonly TLS_RSA_WITH_3DES_EDE_CBC_SHA = this.init('SSL_RSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_DHE_DSS_EXPORT_WITH_DES40_CBC_SHA = this.init('SSL_DHE_DSS_EXPORT_WITH_DES40_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_DES_CBC_SHA = this.init('SSL_DHE_DSS_WITH_DES_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_3DES_EDE_CBC_SHA = this.init('SSL_DHE_DSS_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_DHE_RSA_EXPORT_WITH_DES40_CBC_SHA = this.init('SSL_DHE_RSA_EXPORT_WITH_DES40_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_DES_CBC_SHA = this.init('SSL_DHE_RSA_WITH_DES_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_3DES_EDE_CBC_SHA = this.init('SSL_DHE_RSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_DH_anon_EXPORT_WITH_RC4_40_MD5 = this.init('SSL_DH_anon_EXPORT_WITH_RC4_40_MD5');
  static readonly TLS_DH_anon_WITH_RC4_128_MD5 = this.init('SSL_DH_anon_WITH_RC4_128_MD5');
  static readonly TLS_DH_anon_EXPORT_WITH_DES40_CBC_SHA = this.init('SSL_DH_anon_EXPORT_WITH_DES40_CBC_SHA');
  static readonly TLS_DH_anon_WITH_DES_CBC_SHA = this.init('SSL_DH_anon_WITH_DES_CBC_SHA');
  static readonly TLS_DH_anon_WITH_3DES_EDE_CBC_SHA = this.init('SSL_DH_anon_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_KRB5_WITH_DES_CBC_SHA = this.init('TLS_KRB5_WITH_DES_CBC_SHA');
  static readonly TLS_KRB5_WITH_3DES_EDE_CBC_SHA = this.init('TLS_KRB5_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_KRB5_WITH_RC4_128_SHA = this.init('TLS_KRB5_WITH_RC4_128_SHA');
  static readonly TLS_KRB5_WITH_DES_CBC_MD5 = this.init('TLS_KRB5_WITH_DES_CBC_MD5');
  static readonly TLS_KRB5_WITH_3DES_EDE_CBC_MD5 = this.init('TLS_KRB5_WITH_3DES_EDE_CBC_MD5');
  static readonly TLS_KRB5_WITH_RC4_128_MD5 = this.init('TLS_KRB5_WITH_RC4_128_MD5');
  static readonly TLS_KRB5_EXPORT_WITH_DES_CBC_40_SHA = this.init('TLS_KRB5_EXPORT_WITH_DES_CBC_40_SHA');
  static readonly TLS_KRB5_EXPORT_WITH_RC4_40_SHA = this.init('TLS_KRB5_EXPORT_WITH_RC4_40_SHA');
  static readonly TLS_KRB5_EXPORT_WITH_DES_CBC_40_MD5 = this.init('TLS_KRB5_EXPORT_WITH_DES_CBC_40_MD5');
  static readonly TLS_KRB5_EXPORT_WITH_RC4_40_MD5 = this.init('TLS_KRB5_EXPORT_WITH_RC4_40_MD5');
  static readonly TLS_RSA_WITH_AES_128_CBC_SHA = this.init('TLS_RSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_AES_128_CBC_SHA = this.init('TLS_DHE_DSS_WITH_AES_128_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_AES_128_CBC_SHA = this.init('TLS_DHE_RSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_DH_anon_WITH_AES_128_CBC_SHA = this.init('TLS_DH_anon_WITH_AES_128_CBC_SHA');
  static readonly TLS_RSA_WITH_AES_256_CBC_SHA = this.init('TLS_RSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_AES_256_CBC_SHA = this.init('TLS_DHE_DSS_WITH_AES_256_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_AES_256_CBC_SHA = this.init('TLS_DHE_RSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_DH_anon_WITH_AES_256_CBC_SHA = this.init('TLS_DH_anon_WITH_AES_256_CBC_SHA');
  static readonly TLS_RSA_WITH_NULL_SHA256 = this.init('TLS_RSA_WITH_NULL_SHA256');
  static readonly TLS_RSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_RSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_RSA_WITH_AES_256_CBC_SHA256 = this.init('TLS_RSA_WITH_AES_256_CBC_SHA256');
  static readonly TLS_DHE_DSS_WITH_AES_128_CBC_SHA256 = this.init('TLS_DHE_DSS_WITH_AES_128_CBC_SHA256');
  static readonly TLS_RSA_WITH_CAMELLIA_128_CBC_SHA = this.init('TLS_RSA_WITH_CAMELLIA_128_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_CAMELLIA_128_CBC_SHA = this.init('TLS_DHE_DSS_WITH_CAMELLIA_128_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_CAMELLIA_128_CBC_SHA = this.init('TLS_DHE_RSA_WITH_CAMELLIA_128_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_DHE_RSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_DHE_DSS_WITH_AES_256_CBC_SHA256 = this.init('TLS_DHE_DSS_WITH_AES_256_CBC_SHA256');
  static readonly TLS_DHE_RSA_WITH_AES_256_CBC_SHA256 = this.init('TLS_DHE_RSA_WITH_AES_256_CBC_SHA256');
  static readonly TLS_DH_anon_WITH_AES_128_CBC_SHA256 = this.init('TLS_DH_anon_WITH_AES_128_CBC_SHA256');
  static readonly TLS_DH_anon_WITH_AES_256_CBC_SHA256 = this.init('TLS_DH_anon_WITH_AES_256_CBC_SHA256');
  static readonly TLS_RSA_WITH_CAMELLIA_256_CBC_SHA = this.init('TLS_RSA_WITH_CAMELLIA_256_CBC_SHA');
  static readonly TLS_DHE_DSS_WITH_CAMELLIA_256_CBC_SHA = this.init('TLS_DHE_DSS_WITH_CAMELLIA_256_CBC_SHA');
  static readonly TLS_DHE_RSA_WITH_CAMELLIA_256_CBC_SHA = this.init('TLS_DHE_RSA_WITH_CAMELLIA_256_CBC_SHA');
  static readonly TLS_PSK_WITH_RC4_128_SHA = this.init('TLS_PSK_WITH_RC4_128_SHA');
  static readonly TLS_PSK_WITH_3DES_EDE_CBC_SHA = this.init('TLS_PSK_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_PSK_WITH_AES_128_CBC_SHA = this.init('TLS_PSK_WITH_AES_128_CBC_SHA');
  static readonly TLS_PSK_WITH_AES_256_CBC_SHA = this.init('TLS_PSK_WITH_AES_256_CBC_SHA');
  static readonly TLS_RSA_WITH_SEED_CBC_SHA = this.init('TLS_RSA_WITH_SEED_CBC_SHA');
  static readonly TLS_RSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_RSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_RSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_RSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_DHE_RSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_DHE_RSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_DHE_RSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_DHE_RSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_DHE_DSS_WITH_AES_128_GCM_SHA256 = this.init('TLS_DHE_DSS_WITH_AES_128_GCM_SHA256');
  static readonly TLS_DHE_DSS_WITH_AES_256_GCM_SHA384 = this.init('TLS_DHE_DSS_WITH_AES_256_GCM_SHA384');
  static readonly TLS_DH_anon_WITH_AES_128_GCM_SHA256 = this.init('TLS_DH_anon_WITH_AES_128_GCM_SHA256');
  static readonly TLS_DH_anon_WITH_AES_256_GCM_SHA384 = this.init('TLS_DH_anon_WITH_AES_256_GCM_SHA384');
  static readonly TLS_EMPTY_RENEGOTIATION_INFO_SCSV = this.init('TLS_EMPTY_RENEGOTIATION_INFO_SCSV');
  static readonly TLS_FALLBACK_SCSV = this.init('TLS_FALLBACK_SCSV');
  static readonly TLS_ECDH_ECDSA_WITH_NULL_SHA = this.init('TLS_ECDH_ECDSA_WITH_NULL_SHA');
  static readonly TLS_ECDH_ECDSA_WITH_RC4_128_SHA = this.init('TLS_ECDH_ECDSA_WITH_RC4_128_SHA');
  static readonly TLS_ECDH_ECDSA_WITH_3DES_EDE_CBC_SHA = this.init('TLS_ECDH_ECDSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA = this.init('TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA = this.init('TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_NULL_SHA = this.init('TLS_ECDHE_ECDSA_WITH_NULL_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_RC4_128_SHA = this.init('TLS_ECDHE_ECDSA_WITH_RC4_128_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_3DES_EDE_CBC_SHA = this.init('TLS_ECDHE_ECDSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA = this.init('TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA = this.init('TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDH_RSA_WITH_NULL_SHA = this.init('TLS_ECDH_RSA_WITH_NULL_SHA');
  static readonly TLS_ECDH_RSA_WITH_RC4_128_SHA = this.init('TLS_ECDH_RSA_WITH_RC4_128_SHA');
  static readonly TLS_ECDH_RSA_WITH_3DES_EDE_CBC_SHA = this.init('TLS_ECDH_RSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_ECDH_RSA_WITH_AES_128_CBC_SHA = this.init('TLS_ECDH_RSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDH_RSA_WITH_AES_256_CBC_SHA = this.init('TLS_ECDH_RSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDHE_RSA_WITH_NULL_SHA = this.init('TLS_ECDHE_RSA_WITH_NULL_SHA');
  static readonly TLS_ECDHE_RSA_WITH_RC4_128_SHA = this.init('TLS_ECDHE_RSA_WITH_RC4_128_SHA');
  static readonly TLS_ECDHE_RSA_WITH_3DES_EDE_CBC_SHA = this.init('TLS_ECDHE_RSA_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA = this.init('TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA = this.init('TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDH_anon_WITH_NULL_SHA = this.init('TLS_ECDH_anon_WITH_NULL_SHA');
  static readonly TLS_ECDH_anon_WITH_RC4_128_SHA = this.init('TLS_ECDH_anon_WITH_RC4_128_SHA');
  static readonly TLS_ECDH_anon_WITH_3DES_EDE_CBC_SHA = this.init('TLS_ECDH_anon_WITH_3DES_EDE_CBC_SHA');
  static readonly TLS_ECDH_anon_WITH_AES_128_CBC_SHA = this.init('TLS_ECDH_anon_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDH_anon_WITH_AES_256_CBC_SHA = this.init('TLS_ECDH_anon_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 = this.init('TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384');
  static readonly TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA384 = this.init('TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA384');
  static readonly TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384 = this.init('TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384');
  static readonly TLS_ECDH_RSA_WITH_AES_128_CBC_SHA256 = this.init('TLS_ECDH_RSA_WITH_AES_128_CBC_SHA256');
  static readonly TLS_ECDH_RSA_WITH_AES_256_CBC_SHA384 = this.init('TLS_ECDH_RSA_WITH_AES_256_CBC_SHA384');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_ECDH_ECDSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_ECDH_ECDSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_ECDH_ECDSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_ECDH_ECDSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_ECDH_RSA_WITH_AES_128_GCM_SHA256 = this.init('TLS_ECDH_RSA_WITH_AES_128_GCM_SHA256');
  static readonly TLS_ECDH_RSA_WITH_AES_256_GCM_SHA384 = this.init('TLS_ECDH_RSA_WITH_AES_256_GCM_SHA384');
  static readonly TLS_ECDHE_PSK_WITH_AES_128_CBC_SHA = this.init('TLS_ECDHE_PSK_WITH_AES_128_CBC_SHA');
  static readonly TLS_ECDHE_PSK_WITH_AES_256_CBC_SHA = this.init('TLS_ECDHE_PSK_WITH_AES_256_CBC_SHA');
  static readonly TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256 = this.init(
    'TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256',
  );
  static readonly TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 = this.init(
    'TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256',
  );
  static readonly TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256 = this.init('TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256');
  static readonly TLS_ECDHE_PSK_WITH_CHACHA20_POLY1305_SHA256 = this.init(
    'TLS_ECDHE_PSK_WITH_CHACHA20_POLY1305_SHA256',
  );

  // TLS 1.3.
  static readonly TLS_AES_128_GCM_SHA256 = this.init('TLS_AES_128_GCM_SHA256');
  static readonly TLS_AES_256_GCM_SHA384 = this.init('TLS_AES_256_GCM_SHA384');
  static readonly TLS_CHACHA20_POLY1305_SHA256 = this.init('TLS_CHACHA20_POLY1305_SHA256');
  static readonly TLS_AES_128_CCM_SHA256 = this.init('TLS_AES_128_CCM_SHA256');
  static readonly TLS_AES_128_CCM_8_SHA256 = this.init('TLS_AES_128_CCM_8_SHA256');

  /** Accepts any name, with either prefix. */
  static forJavaName(javaName: string): CipherSuite {
    requireString('javaName', javaName);
    const result =
      INSTANCES.get(javaName) ?? INSTANCES.get(CipherSuite.secondaryName(javaName)) ?? new CipherSuite(javaName);
    INSTANCES.set(javaName, result);
    return result;
  }

  private static secondaryName(javaName: string): string {
    return javaName.replace(/^(TLS|SSL)_/, (prefix) => (prefix === 'TLS_' ? 'SSL_' : 'TLS_'));
  }

  private static init(javaName: string): CipherSuite {
    const suite = new this(javaName);
    INSTANCES.set(javaName, suite);
    return suite;
  }
}
