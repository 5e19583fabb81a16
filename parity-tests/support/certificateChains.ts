import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';

/** A new root and `length - 1` certificates below it, the leaf first. Each CA allows just what is below it. */
export function chainOfLength(length: number, leaf = new HeldCertificate.Builder()): HeldCertificate[] {
  const result: HeldCertificate[] = [];
  for (let below = length - 1; below >= 0; below--) {
    const builder = below === 0 ? leaf : new HeldCertificate.Builder().certificateAuthority(below - 1);
    result.unshift(
      builder
        .serialNumber(length - below)
        .signedBy(result[0] ?? null)
        .build(),
    );
  }
  return result;
}

export const certificatesOf = (...held: HeldCertificate[]) => held.map((it) => it.certificate);

/** Presents `chain`, if it is not empty, and trusts `roots`. */
export function handshakeCertificatesOf(chain: HeldCertificate[], ...roots: HeldCertificate[]): HandshakeCertificates {
  const builder = new HandshakeCertificates.Builder();
  if (chain.length > 0) builder.heldCertificate(chain[0], ...certificatesOf(...chain.slice(1)));
  for (const root of roots) builder.addTrustedCertificate(root.certificate);
  return builder.build();
}

export const trusting = (...roots: HeldCertificate[]) => handshakeCertificatesOf([], ...roots);
export const presenting = (...chain: HeldCertificate[]) => handshakeCertificatesOf(chain);

/** A certificate signed by `signer`: a CA if `maxIntermediateCas` is given. */
export function issue(
  commonName: string,
  signer: HeldCertificate | null,
  maxIntermediateCas?: number,
): HeldCertificate.Builder {
  const builder = new HeldCertificate.Builder().commonName(commonName).signedBy(signer);
  return maxIntermediateCas === undefined ? builder : builder.certificateAuthority(maxIntermediateCas);
}
