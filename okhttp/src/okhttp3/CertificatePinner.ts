import type { X509Certificate } from 'node:crypto';
import { ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, requireString } from '@okhttp-ts/okio/internal';
import { certificateList, fieldsOf, requireCertificate, subjectDN } from '../java/ssl/certificates';
import { SSLPeerUnverifiedException } from '../java/ssl/exceptions';
import { toCanonicalHost } from './internal/HostnamesCommon';
import type { CertificateChainCleaner } from './internal/tls/CertificateChainCleaner';

/**
 * Restricts which certificates are accepted for a host, on top of the trust manager's checks. A
 * chain passes if any certificate between the server's and its trusted root has a pinned public key.
 */
export class CertificatePinner {
  /** @internal */
  constructor(
    readonly pins: readonly CertificatePinner.Pin[],
    /** @internal */
    readonly certificateChainCleaner: CertificateChainCleaner | null = null,
  ) {}

  /**
   * Passes if `hostname` has no pins or one of them is in the chain.
   *
   * A pinner that does not come from a client knows no roots, and takes the chain as given. Give
   * it `Handshake.peerCertificates`, never what a peer presented.
   *
   * @throws SSLPeerUnverifiedException otherwise.
   */
  check(hostname: string, peerCertificates: readonly X509Certificate[]): void;
  /** @internal */
  check(hostname: string, cleanedPeerCertificatesFn: () => readonly X509Certificate[]): void;
  check(hostname: string, certificates: readonly X509Certificate[] | (() => readonly X509Certificate[])): void {
    if (typeof certificates !== 'function') {
      const given = certificateList('peerCertificates', certificates);
      return this.check(hostname, () => this.certificateChainCleaner?.clean(given, hostname) ?? given);
    }

    const pins = this.findMatchingPins(hostname);
    if (pins.length === 0) return;
    const chain = certificates();
    if (chain.some((certificate) => pins.some((pin) => pin.matchesCertificate(certificate)))) return;

    const lines = [
      'Certificate pinning failure!',
      '  Peer certificate chain:',
      ...chain.map((it) => `    ${CertificatePinner.pin(it)}: ${subjectDN(it)}`),
      `  Pinned certificates for ${hostname}:`,
      ...pins.map((it) => `    ${it}`),
    ];
    throw new SSLPeerUnverifiedException(lines.join('\n'));
  }

  findMatchingPins(hostname: string): readonly CertificatePinner.Pin[] {
    requireString('hostname', hostname);
    return this.pins.filter((it) => it.matchesHostname(hostname));
  }

  /** @internal */
  withCertificateChainCleaner(certificateChainCleaner: CertificateChainCleaner): CertificatePinner {
    return this.hasCleaner(certificateChainCleaner) ? this : new CertificatePinner(this.pins, certificateChainCleaner);
  }

  private hasCleaner(cleaner: CertificateChainCleaner | null): boolean {
    return this.certificateChainCleaner?.equals(cleaner) ?? cleaner === null;
  }

  equals(other: unknown): boolean {
    if (other === this) return true;
    return (
      other instanceof CertificatePinner &&
      other.pins.length === this.pins.length &&
      other.pins.every((pin) => this.pins.some((it) => it.equals(pin))) &&
      this.hasCleaner(other.certificateChainCleaner)
    );
  }

  /** @internal */
  [INSPECT](): string {
    return `CertificatePinner(${this.pins.map((it) => `${it.pattern} ${it}`).join(', ')})`;
  }
}

export namespace CertificatePinner {
  /** The hash of a public key that the hosts matching a pattern must have in their chain. */
  export class Pin {
    /** A host name, `*.` and a domain (one label below it), or `**.` and a domain (it and all below it). */
    readonly pattern: string;
    /** `sha256` or `sha1`. */
    readonly hashAlgorithm: string;
    readonly hash: ByteString;

    constructor(pattern: string, pin: string) {
      requireString('pattern', pattern);
      requireString('pin', pin);
      if (!/^(\*\*?\.)?[^*]*$/.test(pattern)) throw new IllegalArgumentException(`Unexpected pattern: ${pattern}`);
      const canonical = toCanonicalHost(pattern);
      if (canonical === null) throw new IllegalArgumentException(`Invalid pattern: ${pattern}`);
      this.pattern = canonical;

      const algorithm = /^(sha1|sha256)\//.exec(pin)?.[1];
      if (algorithm === undefined)
        throw new IllegalArgumentException(`pins must start with 'sha256/' or 'sha1/': ${pin}`);
      const hash = ByteString.decodeBase64(pin.slice(algorithm.length + 1));
      if (hash === null) throw new IllegalArgumentException(`Invalid pin hash: ${pin}`);
      this.hashAlgorithm = algorithm;
      this.hash = hash;
    }

    matchesHostname(hostname: string): boolean {
      const { pattern } = this;
      if (pattern.startsWith('**.')) return `.${hostname}`.endsWith(pattern.slice(2));
      if (pattern.startsWith('*.'))
        return hostname.includes('.') && hostname.slice(hostname.indexOf('.')) === pattern.slice(1);
      return hostname === pattern;
    }

    matchesCertificate(certificate: X509Certificate): boolean {
      return this.hash.equals(this.hashAlgorithm === 'sha256' ? sha256Hash(certificate) : sha1Hash(certificate));
    }

    toString(): string {
      return `${this.hashAlgorithm}/${this.hash.base64()}`;
    }

    equals(other: unknown): boolean {
      return (
        other instanceof Pin &&
        other.pattern === this.pattern &&
        other.hashAlgorithm === this.hashAlgorithm &&
        other.hash.equals(this.hash)
      );
    }

    /** @internal */
    [INSPECT](): string {
      return `Pin(${this.pattern} ${this.toString()})`;
    }
  }

  export class Builder {
    readonly pins: Pin[] = [];

    /** Each pin is `sha256/` or `sha1/` and then the hash, in base64, of a certificate's public key info. */
    add(pattern: string, ...pins: readonly string[]): this {
      requireString('pattern', pattern);
      for (const pin of pins) this.pins.push(new Pin(pattern, pin));
      return this;
    }

    build(): CertificatePinner {
      const distinct = this.pins.filter((pin, i) => this.pins.findIndex((it) => it.equals(pin)) === i);
      return new CertificatePinner(Object.freeze(distinct));
    }
  }

  /** Has no pins. */
  export const DEFAULT: CertificatePinner = new Builder().build();

  export function sha1Hash(certificate: X509Certificate): ByteString {
    return publicKeyInfo(certificate).sha1();
  }

  /** The hash of the certificate's public key, which is what a pin holds. */
  export function sha256Hash(certificate: X509Certificate): ByteString {
    return publicKeyInfo(certificate).sha256();
  }

  /** The pin that `certificate` matches, for `Builder.add`. */
  export function pin(certificate: X509Certificate): string {
    return `sha256/${sha256Hash(certificate).base64()}`;
  }
}

function publicKeyInfo(certificate: X509Certificate): ByteString {
  requireCertificate('certificate', certificate);
  return ByteString.of(fieldsOf(certificate).subjectPublicKeyInfo);
}
