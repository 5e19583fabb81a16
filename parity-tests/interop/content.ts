// The certificates and bodies that the suites share.
import { createHash, randomBytes } from 'node:crypto';
import { Credentials, type OkHttpClient } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { withTls } from '../support/tls';

export const ROOT = new HeldCertificate.Builder().certificateAuthority(1).commonName('root').build();
export const INTERMEDIATE = new HeldCertificate.Builder()
  .certificateAuthority(0)
  .commonName('intermediate')
  .signedBy(ROOT)
  .build();
export const SERVER = new HeldCertificate.Builder()
  .commonName('server')
  .addSubjectAlternativeName('127.0.0.1')
  .addSubjectAlternativeName('localhost')
  .addSubjectAlternativeName('*.interop.test')
  .signedBy(INTERMEDIATE)
  .build();
export const CLIENT = new HeldCertificate.Builder().commonName('ann').signedBy(ROOT).build();

export const PEM_FILES = {
  'root.pem': ROOT.certificatePem(),
  'server.pem': SERVER.certificatePem() + INTERMEDIATE.certificatePem(),
  'server.key': SERVER.privateKeyPkcs8Pem(),
  'client.pem': CLIENT.certificatePem(),
  'client.key': CLIENT.privateKeyPkcs8Pem(),
};

export const SERVER_CERTIFICATES = new HandshakeCertificates.Builder()
  .heldCertificate(SERVER, INTERMEDIATE.certificate)
  .addTrustedCertificate(ROOT.certificate)
  .build();

/** Trusts the root, and presents `held` if given. */
export function trustingRoot(builder: OkHttpClient.Builder, held?: HeldCertificate): OkHttpClient.Builder {
  const certificates = new HandshakeCertificates.Builder().addTrustedCertificate(ROOT.certificate);
  if (held) certificates.heldCertificate(held);
  return withTls(builder, certificates.build());
}

export const USER = 'ann';
export const PASSWORD = 'p@ss word';
export const BASIC_CREDENTIALS = Credentials.basic(USER, PASSWORD);

export const HELLO = 'Hello, wörld!\n';
export const TEXT = Array.from({ length: 40_000 }, (_, i) => `line ${i}\n`).join('');
/** More than the client's HTTP/2 window of 16 MiB, and not a whole number of frames. */
export const LARGE = randomBytes(20 * 1024 * 1024 + 17);
/** Many times any buffer or default window, for peers that move a few KiB at a time. */
export const MEDIUM = LARGE.subarray(0, 1024 * 1024 + 17);

/** Stands in for a large body in assertions, where a failure would print all of it. */
export function digest(bytes: Uint8Array): string {
  return `${bytes.length} bytes, ${createHash('sha256').update(bytes).digest('hex')}`;
}
