import type { X509Certificate } from 'node:crypto';
import { lazy, nodeCrypto } from '@okhttp-ts/okio/internal';
import { nodeTls } from './nodeTls';
import { pathException } from './pathException';
import { PkixTrustManager } from './PkixTrustManager';
import type { X509TrustManager } from './X509TrustManager';

/** By the peer's own certificate: the chain of a handshake, and OpenSSL's code for what is wrong with it. */
const verdicts = new WeakMap<X509Certificate, { chain: readonly X509Certificate[]; error: string | null }>();

/** Notes what OpenSSL, given Node's own roots, made of a server's chain. */
export function recordNodeVerdict(chain: readonly X509Certificate[], error: string | null): void {
  verdicts.set(chain[0], { chain, error });
}

/** Parsing the roots takes tens of milliseconds, and an ordinary handshake has no need of them. */
const parsedRoots = lazy(() => {
  const { X509Certificate } = nodeCrypto();
  return new PkixTrustManager(
    rootPems().flatMap((pem) => {
      try {
        return [new X509Certificate(pem)];
      } catch {
        return []; // Node has warned about it at start-up.
      }
    }),
  );
});

function rootPems(): readonly string[] {
  const tls = nodeTls() as ReturnType<typeof nodeTls> & { getCACertificates?(type: string): string[] };
  const listed = tls.getCACertificates?.('default');
  if (listed !== undefined) return listed;

  // Before Node 22.15 the extra roots are trusted but not listed.
  let extra = '';
  try {
    const file = process.env.NODE_EXTRA_CA_CERTS;
    if (file) extra = (require('node:fs') as typeof import('node:fs')).readFileSync(file, 'latin1');
  } catch {
    // Node has warned about it at start-up.
  }
  return [...tls.rootCertificates, ...(extra.match(/-----BEGIN [^-]*CERTIFICATE-----[^-]*-----END [^-]*-----/g) ?? [])];
}

/** For a chain that OpenSSL has accepted: true unless certificates are missing from it. Signatures are not looked at. */
export function reachesPlatformRoot(chain: readonly X509Certificate[]): boolean {
  // Node ends a chain with the root that it has for it, unless the peer sent a cross-signed one.
  if (chain.at(-1)!.subject === chain.at(-1)!.issuer) return true;
  return parsedRoots().acceptedIssuers.some((root) => chain.some((it) => it.issuer === root.subject));
}

/** Trusts what Node trusts. OpenSSL judges a chain that comes from a handshake, and any other is checked here. */
export const platformTrustManager: X509TrustManager = Object.freeze({
  checkClientTrusted(chain: readonly X509Certificate[]): void {
    parsedRoots().checkClientTrusted(chain);
  },

  checkServerTrusted(chain: readonly X509Certificate[]): void {
    const verdict = verdicts.get(chain?.[0]);
    if (verdict?.chain.length !== chain?.length || !verdict?.chain.every((it, i) => it === chain[i])) {
      return parsedRoots().checkServerTrusted(chain);
    }
    if (verdict.error !== null) throw pathException(verdict.error);
  },

  get acceptedIssuers(): readonly X509Certificate[] {
    return parsedRoots().acceptedIssuers;
  },
});
