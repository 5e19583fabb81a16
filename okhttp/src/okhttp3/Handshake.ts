import type { X509Certificate } from 'node:crypto';
import { IllegalStateException, IOException } from '@okhttp-ts/okio';
import { INSPECT, wrongType } from '@okhttp-ts/okio/internal';
import { certificateList, fieldsOf, sameCertificates, subjectDN } from '../java/ssl/certificates';
import { SSLPeerUnverifiedException } from '../java/ssl/exceptions';
import type { SSLSession } from '../java/ssl/SSLSession';
import type { X500Principal } from '../java/ssl/X500Principal';
import { CipherSuite } from './CipherSuite';
import { TlsVersion } from './TlsVersion';

/** What a completed TLS handshake agreed on, and who took part in it. */
export class Handshake {
  private cleaned: readonly X509Certificate[] | null = null;

  /** @internal */
  constructor(
    readonly tlsVersion: TlsVersion,
    readonly cipherSuite: CipherSuite,
    /** The chain that this side presented. It may be empty. */
    readonly localCertificates: readonly X509Certificate[],
    /** Deferred, because cleaning a chain verifies its signatures. */
    private readonly peerCertificatesFn: () => readonly X509Certificate[],
  ) {}

  /** For a client, the chain from the server's certificate to a trusted root, or nothing if there is no such chain. */
  get peerCertificates(): readonly X509Certificate[] {
    return (this.cleaned ??= Object.freeze([...emptyIfUnverified(this.peerCertificatesFn)]));
  }

  get peerPrincipal(): X500Principal | null {
    return principalOf(this.peerCertificates);
  }

  get localPrincipal(): X500Principal | null {
    return principalOf(this.localCertificates);
  }

  equals(other: unknown): boolean {
    return (
      other instanceof Handshake &&
      other.tlsVersion === this.tlsVersion &&
      other.cipherSuite === this.cipherSuite &&
      sameCertificates(other.peerCertificates, this.peerCertificates) &&
      sameCertificates(other.localCertificates, this.localCertificates)
    );
  }

  toString(): string {
    const names = (certificates: readonly X509Certificate[]): string => `[${certificates.map(subjectDN).join(', ')}]`;
    return (
      `Handshake{tlsVersion=${this.tlsVersion} cipherSuite=${this.cipherSuite} ` +
      `peerCertificates=${names(this.peerCertificates)} localCertificates=${names(this.localCertificates)}}`
    );
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  static get(sslSession: SSLSession): Handshake;
  static get(
    tlsVersion: TlsVersion,
    cipherSuite: CipherSuite,
    peerCertificates: readonly X509Certificate[],
    localCertificates: readonly X509Certificate[],
  ): Handshake;
  static get(
    first: SSLSession | TlsVersion,
    cipherSuite?: CipherSuite,
    peerCertificates?: readonly X509Certificate[],
    localCertificates?: readonly X509Certificate[],
  ): Handshake {
    if (typeof first !== 'object' || first === null)
      throw wrongType('the first argument', 'an SSLSession or a TlsVersion', first);
    if (!(first instanceof TlsVersion)) return handshakeOf(first);
    if (!(cipherSuite instanceof CipherSuite)) throw wrongType('cipherSuite', 'a CipherSuite', cipherSuite);
    const peer = certificateList('peerCertificates', peerCertificates!);
    return new Handshake(first, cipherSuite, certificateList('localCertificates', localCertificates!), () => peer);
  }
}

function handshakeOf(session: SSLSession): Handshake {
  const { cipherSuite } = session;
  if (typeof cipherSuite !== 'string') throw new IllegalStateException('cipherSuite == null');
  if (/^(TLS|SSL)_NULL_WITH_NULL_NULL$/.test(cipherSuite)) throw new IOException(`cipherSuite == ${cipherSuite}`);

  const { protocol } = session;
  if (typeof protocol !== 'string') throw new IllegalStateException('tlsVersion == null');
  if (protocol === 'NONE') throw new IOException('tlsVersion == NONE');

  return Handshake.get(
    TlsVersion.forJavaName(protocol),
    CipherSuite.forJavaName(cipherSuite),
    emptyIfUnverified(() => session.peerCertificates ?? []),
    session.localCertificates ?? [],
  );
}

function emptyIfUnverified(certificates: () => readonly X509Certificate[]): readonly X509Certificate[] {
  try {
    return certificates();
  } catch (e) {
    if (e instanceof SSLPeerUnverifiedException) return [];
    throw e;
  }
}

function principalOf(chain: readonly X509Certificate[]): X500Principal | null {
  return chain.length === 0 ? null : fieldsOf(chain[0]).subject;
}
