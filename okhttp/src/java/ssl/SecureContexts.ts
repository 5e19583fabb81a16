import type { X509Certificate } from 'node:crypto';
import type { SecureContext, SecureVersion } from 'node:tls';
import { nodeCrypto } from '@okhttp-ts/okio/internal';
import { isTls13Suite, openSslName, PROTOCOLS } from './algorithms';
import { SSLException, SSLHandshakeException } from './exceptions';
import type { Identity } from './Identity';
import { nodeTls } from './nodeTls';

/** Everything that Node fixes in a `SecureContext` rather than per connection. */
export interface TlsConfiguration {
  readonly protocols: readonly string[];
  readonly cipherSuites: readonly string[];
  readonly identity: Identity | null;
  /** The roots to give OpenSSL, or null for Node's own. */
  readonly roots: readonly X509Certificate[] | null;
  /** True for a server that asks clients for a certificate. */
  readonly clientAuth: boolean;
}

/** A key manager that rotates its certificates would otherwise grow the cache for ever. */
const MAX_CONTEXTS = 32;

/** Builds one `SecureContext` for each configuration. */
export class SecureContexts {
  private readonly cache = new Map<string, { readonly id: number; readonly context: SecureContext }>();
  private nextId = 0;

  /** The id tells contexts apart, so that a session is resumed only with the configuration that made it. */
  get(configuration: TlsConfiguration): { readonly id: number; readonly context: SecureContext } {
    const { protocols, cipherSuites, identity, roots, clientAuth } = configuration;
    const key = [protocols, cipherSuites, fingerprints(identity?.chain), fingerprints(roots), clientAuth].join(' ');
    let result = this.cache.get(key);
    if (result === undefined) {
      result = { id: this.nextId++, context: create(configuration) };
      if (this.cache.size === MAX_CONTEXTS) this.cache.delete(this.cache.keys().next().value!);
      this.cache.set(key, result);
    }
    return result;
  }
}

function fingerprints(certificates: readonly X509Certificate[] | null | undefined): string {
  return certificates?.map((it) => it.fingerprint256).join() ?? 'default';
}

function create({ protocols, cipherSuites, identity, roots, clientAuth }: TlsConfiguration): SecureContext {
  // A version with no suite of its own must go: OpenSSL would fill in its defaults.
  const usable = PROTOCOLS.filter(
    (version) =>
      version !== 'SSLv3' &&
      protocols.includes(version) &&
      cipherSuites.some((suite) => isTls13Suite(suite) === (version === 'TLSv1.3')),
  );
  if (usable.length === 0) {
    throw new SSLHandshakeException(
      'No appropriate protocol (protocol is disabled or cipher suites are inappropriate)',
    );
  }

  const { constants } = nodeCrypto();
  let secureOptions = 0;
  if (!usable.includes('TLSv1.2')) secureOptions |= constants.SSL_OP_NO_TLSv1_2;
  if (!usable.includes('TLSv1.1')) secureOptions |= constants.SSL_OP_NO_TLSv1_1;
  // A ticket would be issued before the trust manager has seen the client, and would lose its intermediates.
  if (clientAuth) secureOptions |= constants.SSL_OP_NO_TICKET;

  const minVersion = usable.at(-1) as SecureVersion;
  const ciphers = cipherSuites.map(openSslName);
  // The versions before 1.2 sign with SHA-1, which OpenSSL 3 allows at no other level.
  if (minVersion === 'TLSv1' || minVersion === 'TLSv1.1') ciphers.push('@SECLEVEL=0');

  try {
    return nodeTls().createSecureContext({
      minVersion,
      maxVersion: usable[0] as SecureVersion,
      ciphers: ciphers.join(':'),
      honorCipherOrder: true,
      secureOptions,
      sessionIdContext: 'okhttp',
      ca: roots?.map(String),
      cert: identity?.chain.join(''),
      key: identity?.privateKey.export({ type: 'pkcs8', format: 'pem' }),
    });
  } catch (e) {
    throw new SSLException(`Unable to set up TLS: ${(e as Error).message}`, e);
  }
}
