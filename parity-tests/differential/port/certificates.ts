import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { CERTIFICATES, keyPair } from '../certificates';

const issued = new Map<string, HeldCertificate>();

const specOf = (name: string) => CERTIFICATES.find((it) => it.name === name)!;

function issue(name: string): HeldCertificate {
  if (issued.has(name)) return issued.get(name)!;
  const spec = specOf(name);
  const { publicKey, privateKey } = keyPair(name);
  const builder = new HeldCertificate.Builder()
    .commonName(name)
    .validityInterval(spec.notBefore, spec.notAfter)
    .keyPair(publicKey, privateKey);
  if (spec.signedBy) builder.signedBy(issue(spec.signedBy));
  if (spec.authority) builder.certificateAuthority(1);
  for (const host of spec.hosts ?? []) builder.addSubjectAlternativeName(host);
  issued.set(name, builder.build());
  return issued.get(name)!;
}

/** Trusts `trusted`, and presents `held`, if any, with its chain short of the root. */
export function handshakeCertificates(trusted: string[], held?: string): HandshakeCertificates.Builder {
  const builder = new HandshakeCertificates.Builder();
  for (const name of trusted) builder.addTrustedCertificate(issue(name).certificate);
  if (held === undefined) return builder;

  const chain = [];
  for (let it = specOf(held).signedBy; it && specOf(it).signedBy; it = specOf(it).signedBy) {
    chain.push(issue(it).certificate);
  }
  return builder.heldCertificate(issue(held), ...chain);
}
