// The parts of an X.509 certificate, as RFC 5280 names them.
import type { KeyObject, X509Certificate } from 'node:crypto';
import {
  type ByteString,
  IllegalArgumentException,
  IllegalStateException,
  NoSuchElementException,
} from '@okhttp-ts/okio';
import { nodeCrypto } from '@okhttp-ts/okio/internal';
import type { BitString } from './BitString';
import * as CertificateAdapters from './CertificateAdapters';
import { ObjectIdentifiers } from './ObjectIdentifiers';

export class Certificate {
  constructor(
    readonly tbsCertificate: TbsCertificate,
    readonly signatureAlgorithm: AlgorithmIdentifier,
    readonly signatureValue: BitString,
  ) {}

  get commonName(): unknown {
    return this.subjectAttribute(ObjectIdentifiers.COMMON_NAME);
  }

  get organizationalUnitName(): unknown {
    return this.subjectAttribute(ObjectIdentifiers.ORGANIZATIONAL_UNIT_NAME);
  }

  get subjectAlternativeNames(): Extension | null {
    return this.tbsCertificate.extensions.find((it) => it.id === ObjectIdentifiers.SUBJECT_ALTERNATIVE_NAME) ?? null;
  }

  get basicConstraints(): Extension {
    const result = this.tbsCertificate.extensions.find((it) => it.id === ObjectIdentifiers.BASIC_CONSTRAINTS);
    if (result === undefined) throw new NoSuchElementException('no basic constraints');
    return result;
  }

  checkSignature(issuer: KeyObject): boolean {
    const signedData = CertificateAdapters.tbsCertificate.toDer(this.tbsCertificate).toByteArray();
    return nodeCrypto().verify(
      signatureAlgorithmName(this.tbsCertificate),
      signedData,
      issuer,
      this.signatureValue.byteString.toByteArray(),
    );
  }

  toX509Certificate(): X509Certificate {
    const data = CertificateAdapters.certificate.toDer(this).toByteArray();
    try {
      return new (nodeCrypto().X509Certificate)(data);
    } catch (e) {
      throw new IllegalArgumentException('failed to decode certificate', e);
    }
  }

  private subjectAttribute(type: string): unknown {
    return this.tbsCertificate.subject.flat().find((it) => it.type === type)?.value ?? null;
  }
}

/** The part of a certificate that is signed. */
export interface TbsCertificate {
  /** One less than the version's name: 2 is v3. */
  readonly version: bigint;
  readonly serialNumber: bigint;
  readonly signature: AlgorithmIdentifier;
  readonly issuer: Name;
  readonly validity: Validity;
  readonly subject: Name;
  readonly subjectPublicKeyInfo: SubjectPublicKeyInfo;
  readonly issuerUniqueID: BitString | null;
  readonly subjectUniqueID: BitString | null;
  readonly extensions: readonly Extension[];
}

/** The algorithm to give `node:crypto`, which takes the rest from the key. */
export function signatureAlgorithmName({ signature: { algorithm } }: TbsCertificate): string {
  if (algorithm === ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION || algorithm === ObjectIdentifiers.SHA256_WITH_ECDSA)
    return 'sha256';
  throw new IllegalStateException(`unexpected signature algorithm: ${algorithm}`);
}

export interface AlgorithmIdentifier {
  readonly algorithm: string;
  readonly parameters: unknown;
}

export type Name = readonly (readonly AttributeTypeAndValue[])[];

export interface AttributeTypeAndValue {
  readonly type: string;
  readonly value: unknown;
}

export interface Validity {
  readonly notBefore: number;
  readonly notAfter: number;
}

export interface SubjectPublicKeyInfo {
  readonly algorithm: AlgorithmIdentifier;
  readonly subjectPublicKey: BitString;
}

export interface Extension {
  readonly id: string;
  readonly critical: boolean;
  readonly value: unknown;
}

export interface BasicConstraints {
  readonly ca: boolean;
  readonly maxIntermediateCas: bigint | null;
}

/** A private key in PKCS #8. */
export interface PrivateKeyInfo {
  readonly version: bigint;
  readonly algorithmIdentifier: AlgorithmIdentifier;
  readonly privateKey: ByteString;
}
