import { createECDH, createHash, createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';

export interface CertificateSpec {
  name: string;
  signedBy?: string;
  authority?: boolean;
  hosts?: string[];
  notBefore: number;
  notAfter: number;
}

const valid = { notBefore: Date.UTC(2020, 0), notAfter: Date.UTC(2120, 0) };
const hosts = ['a.test', '*.a.test', 'b.test', 'c.test', '127.0.0.1'];

/** Each side issues these with its own `HeldCertificate`. They trust each other's because the keys are the same. */
export const CERTIFICATES: CertificateSpec[] = [
  { name: 'root', authority: true, ...valid },
  { name: 'other root', authority: true, ...valid },
  { name: 'intermediate', signedBy: 'root', authority: true, ...valid },
  { name: 'server', signedBy: 'root', hosts, ...valid },
  { name: 'chained', signedBy: 'intermediate', hosts, ...valid },
  { name: 'signed by a leaf', signedBy: 'server', hosts, ...valid },
  { name: 'only a', signedBy: 'root', hosts: ['a.test'], ...valid },
  { name: 'a.test', signedBy: 'root', ...valid },
  { name: 'stranger', signedBy: 'other root', hosts, ...valid },
  { name: 'self-signed', hosts, ...valid },
  { name: 'expired', signedBy: 'root', hosts, ...valid, notAfter: Date.UTC(2021, 0) },
  { name: 'premature', signedBy: 'root', hosts, ...valid, notBefore: Date.UTC(2119, 0) },
  { name: 'client', signedBy: 'root', ...valid },
];

/** A P-256 key pair derived from `name`, so that pins are the same in every run. */
export function keyPair(name: string): { publicKey: KeyObject; privateKey: KeyObject } {
  const secret = createHash('sha256').update(name).digest();
  const curve = createECDH('prime256v1');
  curve.setPrivateKey(secret);
  const point = curve.getPublicKey();
  const [d, x, y] = [secret, point.subarray(1, 33), point.subarray(33)].map((it) => it.toString('base64url'));
  const privateKey = createPrivateKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', d, x, y } });
  return { publicKey: createPublicKey(privateKey), privateKey };
}

export function pin(name: string, algorithm: 'sha1' | 'sha256' = 'sha256'): string {
  const publicKey = keyPair(name).publicKey.export({ type: 'spki', format: 'der' });
  return `${algorithm}/${createHash(algorithm).update(publicKey).digest('base64')}`;
}
