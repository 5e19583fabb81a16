// The protocol versions and cipher suites that Node has, under their Java names.
import { lazy } from '@okhttp-ts/okio/internal';
import { nodeTls } from './nodeTls';

/** Newest first. SSLv3 may be enabled, as on the JVM, but is never negotiated. */
export const PROTOCOLS: readonly string[] = Object.freeze(['TLSv1.3', 'TLSv1.2', 'TLSv1.1', 'TLSv1', 'SSLv3']);

/** Node's range of versions, which flags such as `--tls-min-v1.0` change, up to `newest`. */
export function defaultProtocols(newest: string = PROTOCOLS[0]): readonly string[] {
  const { DEFAULT_MAX_VERSION, DEFAULT_MIN_VERSION } = nodeTls();
  const start = Math.max(PROTOCOLS.indexOf(DEFAULT_MAX_VERSION), PROTOCOLS.indexOf(newest));
  return PROTOCOLS.slice(start, PROTOCOLS.indexOf(DEFAULT_MIN_VERSION) + 1);
}

/** In the JDK's order of preference. */
const CIPHER_SUITES = [
  'TLS_AES_256_GCM_SHA384',
  'TLS_AES_128_GCM_SHA256',
  'TLS_CHACHA20_POLY1305_SHA256',
  ...suites(
    ['ECDHE_ECDSA', 'ECDHE_RSA', 'DHE_RSA'],
    ['AES_256_GCM_SHA384', 'AES_128_GCM_SHA256', 'CHACHA20_POLY1305_SHA256'],
  ),
  ...suites(['ECDHE_ECDSA', 'ECDHE_RSA'], ['AES_256_CBC_SHA384', 'AES_128_CBC_SHA256']),
  ...suites(['DHE_RSA'], ['AES_256_CBC_SHA256', 'AES_128_CBC_SHA256']),
  ...suites(['ECDHE_ECDSA', 'ECDHE_RSA', 'DHE_RSA'], ['AES_256_CBC_SHA', 'AES_128_CBC_SHA']),
  ...suites(['RSA'], ['AES_256_GCM_SHA384', 'AES_128_GCM_SHA256', 'AES_256_CBC_SHA256', 'AES_128_CBC_SHA256']),
  ...suites(['RSA'], ['AES_256_CBC_SHA', 'AES_128_CBC_SHA']),
];

function suites(keyExchanges: string[], ciphers: string[]): string[] {
  return keyExchanges.flatMap((keyExchange) => ciphers.map((cipher) => `TLS_${keyExchange}_WITH_${cipher}`));
}

/** TLS 1.3 has suites of its own, which name no key exchange. */
export function isTls13Suite(javaName: string): boolean {
  return !javaName.includes('_WITH_');
}

/** `TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA` becomes `ECDHE-RSA-AES128-SHA`. */
export function openSslName(javaName: string): string {
  if (isTls13Suite(javaName)) return javaName;
  return javaName
    .replace(/^TLS_(RSA_)?|WITH_|CBC_|(?<=POLY1305)_SHA256/g, '')
    .replace('AES_', 'AES')
    .replaceAll('_', '-');
}

/** A suite without authentication or sound encryption. The JVM lets a socket enable one, but never negotiates it. */
export function isDisabledSuite(javaName: string): boolean {
  return /^(TLS|SSL)_((EC)?DH_anon_WITH_|(RSA|(EC)?DHE?_(RSA|DSS|ECDSA))_WITH_(NULL|RC4|3?DES)_)/.test(javaName);
}

/** Every one of these is enabled by default. */
export const supportedCipherSuites = lazy((): readonly string[] => {
  const available = new Set(nodeTls().getCiphers());
  return Object.freeze(CIPHER_SUITES.filter((it) => available.has(openSslName(it).toLowerCase())));
});
