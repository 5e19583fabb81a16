import type { KeyObject, X509Certificate } from 'node:crypto';
import { types } from 'node:util';
import { ByteString, IllegalArgumentException, IllegalStateException, TimeUnit } from '@okhttp-ts/okio';
import { INSPECT, nodeCrypto, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { InetAddress } from '../../java/InetAddress';
import { fieldsOf, requireCertificate, subjectDN } from '../../java/ssl/certificates';
import { Certificates, decodeCertificate } from './Certificates';
import type { Choice } from './internal/der/Adapters';
import { BitString } from './internal/der/BitString';
import {
  type AlgorithmIdentifier,
  Certificate,
  type Extension,
  type Name,
  signatureAlgorithmName,
  type TbsCertificate,
  type Validity,
} from './internal/der/Certificate';
import * as CertificateAdapters from './internal/der/CertificateAdapters';
import { ObjectIdentifiers } from './internal/der/ObjectIdentifiers';
import { decodeBody, encodePem, type Pem, type PemBlock, pemBlocks } from './internal/pem';

/** The shape that `generateKeyPairSync` of `node:crypto` returns. */
export interface KeyPair {
  readonly publicKey: KeyObject;
  readonly privateKey: KeyObject;
}

const DEFAULT_DURATION_MILLIS = 24 * 60 * 60 * 1000;
/** The last instant that a certificate can name. */
const MAX_TIME = Date.UTC(9999, 11, 31, 23, 59, 59, 999);

const KEY_FAILURE = 'failed to decode private key';
const KEY_FORMATS = new Map<string, 'pkcs8' | 'pkcs1' | 'sec1'>([
  ['PRIVATE KEY', 'pkcs8'],
  ['RSA PRIVATE KEY', 'pkcs1'],
  ['EC PRIVATE KEY', 'sec1'],
]);

/** A certificate with its private key, to present in a handshake or to sign other certificates. */
export class HeldCertificate {
  readonly keyPair: KeyPair;
  readonly certificate: X509Certificate;

  constructor(keyPair: KeyPair, certificate: X509Certificate) {
    requireCertificate('certificate', certificate);
    this.keyPair = checkedKeyPair(keyPair?.publicKey, keyPair?.privateKey);
    this.certificate = certificate;
  }

  certificatePem(): string {
    return Certificates.certificatePem(this.certificate);
  }

  privateKeyPkcs8Pem(): string {
    return encodePem('PRIVATE KEY', this.keyPair.privateKey.export({ type: 'pkcs8', format: 'der' }));
  }

  /** For RSA keys only. */
  privateKeyPkcs1Pem(): string {
    const { privateKey } = this.keyPair;
    if (privateKey.asymmetricKeyType !== 'rsa') throw new IllegalStateException('PKCS1 only supports RSA keys');
    return encodePem('RSA PRIVATE KEY', privateKey.export({ type: 'pkcs1', format: 'der' }));
  }

  /** @internal */
  [INSPECT](): string {
    return `HeldCertificate(${subjectDN(this.certificate)})`;
  }
}

export namespace HeldCertificate {
  /** By default: self-signed, valid for a day, with a random name and a new P-256 key. */
  export class Builder {
    private notBefore = -1;
    private notAfter = -1;
    private _commonName: string | null = null;
    private _organizationalUnit: string | null = null;
    private readonly altNames: string[] = [];
    private _serialNumber = 1n;
    private _keyPair: KeyPair | null = null;
    private _signedBy: HeldCertificate | null = null;
    private maxIntermediateCas = -1;
    private keyAlgorithm: 'EC' | 'RSA' = 'EC';

    /** In milliseconds since 1970, or -1 for both to get the default. */
    validityInterval(notBefore: number, notAfter: number): this {
      requireNumber('notBefore', notBefore);
      requireNumber('notAfter', notAfter);
      const inRange = notBefore >= Date.parse('0001-01-01') && notAfter <= MAX_TIME;
      if (!inRange || notBefore > notAfter || (notBefore === -1) !== (notAfter === -1)) {
        throw new IllegalArgumentException(`invalid interval: ${notBefore}..${notAfter}`);
      }
      this.notBefore = notBefore;
      this.notAfter = notAfter;
      return this;
    }

    /** Valid from now on for this long. */
    duration(duration: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      requireNumber('duration', duration);
      const now = Date.now();
      return this.validityInterval(now, now + unit.toMillis(duration));
    }

    /** A host name, which may start with `*.`, or an IP address. Clients match only these, never the common name. */
    addSubjectAlternativeName(altName: string): this {
      requireString('altName', altName);
      this.altNames.push(altName);
      return this;
    }

    commonName(cn: string): this {
      requireString('cn', cn);
      this._commonName = cn;
      return this;
    }

    organizationalUnit(ou: string): this {
      requireString('ou', ou);
      this._organizationalUnit = ou;
      return this;
    }

    serialNumber(serialNumber: bigint | number): this {
      if (typeof serialNumber !== 'bigint' && !Number.isInteger(serialNumber)) {
        throw wrongType('serialNumber', 'an integer or a bigint', serialNumber);
      }
      this._serialNumber = BigInt(serialNumber);
      return this;
    }

    /** Uses these keys instead of generating a pair. */
    keyPair(keyPair: KeyPair): this;
    keyPair(publicKey: KeyObject, privateKey: KeyObject): this;
    keyPair(first: KeyPair | KeyObject, privateKey?: KeyObject): this {
      this._keyPair = types.isKeyObject(first)
        ? checkedKeyPair(first, privateKey)
        : checkedKeyPair(first?.publicKey, first?.privateKey);
      return this;
    }

    /** Null makes the certificate self-signed. */
    signedBy(signedBy: HeldCertificate | null): this {
      if (signedBy !== null && !(signedBy instanceof HeldCertificate))
        throw wrongType('signedBy', 'a HeldCertificate or null', signedBy);
      this._signedBy = signedBy;
      return this;
    }

    /** Lets the certificate sign others, with up to `maxIntermediateCas` further CAs below it. */
    certificateAuthority(maxIntermediateCas: number): this {
      if (!Number.isInteger(maxIntermediateCas))
        throw wrongType('maxIntermediateCas', 'an integer', maxIntermediateCas);
      if (maxIntermediateCas < 0) throw new IllegalArgumentException(`maxIntermediateCas < 0: ${maxIntermediateCas}`);
      this.maxIntermediateCas = maxIntermediateCas;
      return this;
    }

    /** Generates a P-256 key pair. This is the default. */
    ecdsa256(): this {
      this.keyAlgorithm = 'EC';
      return this;
    }

    /** Generating such a key holds up the event loop, for tenths of a second. To avoid that, pass one to `keyPair`. */
    rsa2048(): this {
      this.keyAlgorithm = 'RSA';
      return this;
    }

    build(): HeldCertificate {
      const keyPair = this._keyPair ?? this.generateKeyPair();
      const publicKeyInfo = ByteString.of(keyPair.publicKey.export({ type: 'spki', format: 'der' }));
      const subject = this.subject();
      const signer = this._signedBy;
      const signingKey = (signer?.keyPair ?? keyPair).privateKey;
      const algorithm = this.signatureAlgorithm(signingKey);

      const tbsCertificate: TbsCertificate = {
        version: 2n,
        serialNumber: this._serialNumber,
        signature: algorithm,
        issuer: signer === null ? subject : subjectOf(signer.certificate),
        validity: this.validity(),
        subject,
        subjectPublicKeyInfo: CertificateAdapters.subjectPublicKeyInfo.fromDer(publicKeyInfo),
        issuerUniqueID: null,
        subjectUniqueID: null,
        extensions: this.extensions(),
      };

      const signedData = CertificateAdapters.tbsCertificate.toDer(tbsCertificate).toByteArray();
      const signature = nodeCrypto().sign(signatureAlgorithmName(tbsCertificate), signedData, signingKey);
      const certificate = new Certificate(tbsCertificate, algorithm, new BitString(ByteString.of(signature), 0));
      return new HeldCertificate(keyPair, certificate.toX509Certificate());
    }

    private subject(): Name {
      const commonName = [
        { type: ObjectIdentifiers.COMMON_NAME, value: this._commonName ?? nodeCrypto().randomUUID() },
      ];
      if (this._organizationalUnit === null) return [commonName];
      return [[{ type: ObjectIdentifiers.ORGANIZATIONAL_UNIT_NAME, value: this._organizationalUnit }], commonName];
    }

    private validity(): Validity {
      if (this.notBefore !== -1) return { notBefore: this.notBefore, notAfter: this.notAfter };
      const now = Date.now();
      return { notBefore: now, notAfter: now + DEFAULT_DURATION_MILLIS };
    }

    private extensions(): Extension[] {
      const result: Extension[] = [];
      if (this.maxIntermediateCas !== -1) {
        const value = { ca: true, maxIntermediateCas: BigInt(this.maxIntermediateCas) };
        result.push({ id: ObjectIdentifiers.BASIC_CONSTRAINTS, critical: true, value });
      }
      if (this.altNames.length > 0) {
        result.push({
          id: ObjectIdentifiers.SUBJECT_ALTERNATIVE_NAME,
          critical: true,
          value: this.altNames.map(generalName),
        });
      }
      return result;
    }

    private signatureAlgorithm({ asymmetricKeyType }: KeyObject): AlgorithmIdentifier {
      if (asymmetricKeyType === 'rsa')
        return { algorithm: ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION, parameters: null };
      if (asymmetricKeyType === 'ec')
        return { algorithm: ObjectIdentifiers.SHA256_WITH_ECDSA, parameters: ByteString.EMPTY };
      throw new IllegalArgumentException(`only RSA and EC keys can sign a certificate, not ${asymmetricKeyType}`);
    }

    private generateKeyPair(): KeyPair {
      const { generateKeyPairSync } = nodeCrypto();
      return this.keyAlgorithm === 'EC'
        ? generateKeyPairSync('ec', { namedCurve: 'P-256' })
        : generateKeyPairSync('rsa', { modulusLength: 2048 });
    }
  }

  /** Decodes one certificate and its PKCS #8 private key, in either order. */
  export function decode(certificateAndPrivateKeyPem: Pem): HeldCertificate;
  /** Decodes a certificate and an unencrypted private key in PKCS #8, PKCS #1 or SEC 1. Both may be the same text. */
  export function decode(certificatePem: Pem, privateKeyPem: Pem): HeldCertificate;
  export function decode(pem: Pem, privateKeyPem?: Pem): HeldCertificate {
    if (privateKeyPem !== undefined) {
      const keyBlocks = pemBlocks('privateKeyPem', privateKeyPem, KEY_FAILURE).filter((it) =>
        it.label.endsWith('PRIVATE KEY'),
      );
      return withPrivateKey(Certificates.decodeCertificatePem(pem), single(keyBlocks, 'private key'));
    }

    const blocks = pemBlocks('certificateAndPrivateKeyPem', pem, 'malformed PEM');
    const other = blocks.find((it) => it.label !== 'CERTIFICATE' && it.label !== 'PRIVATE KEY');
    if (other !== undefined) {
      const hint = 'decode(certificatePem, privateKeyPem) reads PKCS #1 and SEC 1 keys, and passes over other blocks';
      throw new IllegalArgumentException(`unexpected type: ${other.label}`, new IllegalArgumentException(hint));
    }
    const certificateBlock = single(
      blocks.filter((it) => it.label === 'CERTIFICATE'),
      'certificate',
    );
    const keyBlock = single(
      blocks.filter((it) => it.label === 'PRIVATE KEY'),
      'private key',
    );
    return withPrivateKey(decodeCertificate(certificateBlock), keyBlock);
  }
}

function single(blocks: readonly PemBlock[], kind: string): PemBlock {
  if (blocks.length === 0) throw new IllegalArgumentException(`string does not include a ${kind}`);
  if (blocks.length > 1) throw new IllegalArgumentException(`string includes multiple ${kind}s`);
  return blocks[0];
}

function withPrivateKey(certificate: X509Certificate, keyBlock: PemBlock): HeldCertificate {
  const privateKey = decodePrivateKey(keyBlock);
  if (!certificate.checkPrivateKey(privateKey))
    throw new IllegalArgumentException('the private key does not match the certificate');
  return new HeldCertificate({ publicKey: certificate.publicKey, privateKey }, certificate);
}

function decodePrivateKey(block: PemBlock): KeyObject {
  if (block.label === 'ENCRYPTED PRIVATE KEY' || block.body.includes('Proc-Type: 4,ENCRYPTED')) {
    throw new IllegalArgumentException(
      'the private key is encrypted: load it with createPrivateKey({ key, passphrase }) and use the HeldCertificate constructor',
    );
  }
  const type = KEY_FORMATS.get(block.label);
  if (type === undefined) throw new IllegalArgumentException(`unexpected type: ${block.label}`);
  const key = decodeBody(block);
  if (key === null) throw new IllegalArgumentException(`${KEY_FAILURE}: the block is not base64`);
  try {
    return nodeCrypto().createPrivateKey({ key, format: 'der', type });
  } catch (e) {
    throw new IllegalArgumentException(KEY_FAILURE, e);
  }
}

function checkedKeyPair(publicKey: unknown, privateKey: unknown): KeyPair {
  if (!types.isKeyObject(publicKey) || publicKey.type !== 'public')
    throw wrongType('publicKey', 'a public KeyObject', publicKey);
  if (!types.isKeyObject(privateKey) || privateKey.type !== 'private')
    throw wrongType('privateKey', 'a private KeyObject', privateKey);
  return Object.freeze({ publicKey, privateKey });
}

function subjectOf(certificate: X509Certificate): Name {
  return CertificateAdapters.rdnSequence.fromDer(ByteString.of(fieldsOf(certificate).encodedSubject));
}

function generalName(name: string): Choice {
  const address = InetAddress.parse(name)?.address;
  if (address === undefined) return [CertificateAdapters.generalNameDnsName, name];
  return [CertificateAdapters.generalNameIpAddress, ByteString.of(address)];
}
