import type { X509Certificate } from 'node:crypto';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { nodeCrypto } from '@okhttp-ts/okio/internal';
import { reachesPlatformRoot } from './platformTrustManager';

const MAX_CHAINS = 256;

/**
 * Gets a peer's certificates out of Node, which has two ways. `getPeerX509Certificate()` gives all
 * that were presented, but leaks the native memory of each intermediate (Node 20 to 24).
 * `getPeerCertificate(true)` does not leak, but gives only those that it links by name, one issuer
 * for each. So the first is used only where the second may not do, and once for each peer.
 *
 * Either way, nothing is known about the certificates but that the peer holds the first one's key.
 */
export class PeerChains {
  /** The chains of trusted peers as they were presented, by the fingerprints of the linked ones. */
  private readonly trusted = new Map<string, readonly Buffer[]>();
  private readonly keys = new WeakMap<readonly X509Certificate[], string>();

  /** @param platformTrusts true if Node's verdict decides, and is in favour. */
  read(tls: TLSSocket, platformTrusts: boolean): readonly X509Certificate[] {
    const linked = follow(tls.getPeerCertificate(true)).filter((it: DetailedPeerCertificate) => it.raw !== undefined);
    if (linked.length === 0) return [];
    if (platformTrusts) {
      const chain = parse(linked.map((it) => it.raw));
      if (reachesPlatformRoot(chain)) return chain;
    }

    const key = linked.map((it) => it.fingerprint256).join();
    const known = this.trusted.get(key);
    const chain = known === undefined ? Object.freeze(follow(tls.getPeerX509Certificate())) : parse(known);
    this.keys.set(chain, key);
    return chain;
  }

  /** Remembers a result of `read`. A refused one is forgotten, so that a peer can mend its chain. */
  settle(chain: readonly X509Certificate[], isTrusted: boolean): void {
    const key = this.keys.get(chain);
    if (key === undefined) return;
    this.trusted.delete(key);
    if (isTrusted)
      this.trusted.set(
        key,
        chain.map((it) => it.raw),
      );
    if (this.trusted.size > MAX_CHAINS) this.trusted.delete(this.trusted.keys().next().value!);
  }
}

/** A self-signed certificate may be its own issuer. */
function follow<T extends { readonly issuerCertificate?: T }>(first: T | undefined): T[] {
  const chain: T[] = [];
  for (let it = first; it && !chain.includes(it); it = it.issuerCertificate) chain.push(it);
  return chain;
}

function parse(encoded: readonly Buffer[]): readonly X509Certificate[] {
  return Object.freeze(encoded.map((it) => new (nodeCrypto().X509Certificate)(it)));
}
