import type { X509Certificate } from 'node:crypto';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { nodeCrypto } from '@okhttp-ts/okio/internal';
import { requireCertificate } from '../../java/ssl/certificates';
import { decodeBody, encodePem, type Pem, type PemBlock, pemBlocks } from './internal/pem';

const FAILURE = 'failed to decode certificate';

/** Converts certificates to and from PEM. Text around the blocks, byte-order marks and any line ends are fine. */
export const Certificates = {
  /** Decodes the one certificate in `pem`. */
  decodeCertificatePem(pem: Pem): X509Certificate {
    const certificates = Certificates.decodeCertificatesPem(pem);
    if (certificates.length === 1) return certificates[0];
    throw failure(`found ${certificates.length} certificates; use decodeCertificatesPem() for a bundle`);
  },

  /** Decodes a bundle of one or more certificates, in order. Blocks of other kinds are passed over. */
  decodeCertificatesPem(pem: Pem): readonly X509Certificate[] {
    const blocks = pemBlocks('pem', pem, FAILURE);
    const certificates = blocks.filter((it) => /^(X509 )?CERTIFICATE$/.test(it.label));
    if (certificates.length > 0) return certificates.map(decodeCertificate);
    if (blocks.length > 0) throw failure(`found only ${blocks.map((it) => it.label).join(', ')}`);
    if (pem[0] === 0x30 && pem[1] === 0x82)
      throw failure('this looks like DER, which new X509Certificate() of node:crypto reads');
    throw failure('there is no -----BEGIN CERTIFICATE----- line');
  },

  certificatePem(certificate: X509Certificate): string {
    requireCertificate('certificate', certificate);
    return encodePem('CERTIFICATE', certificate.raw);
  },
};

/** @internal */
export function decodeCertificate(block: PemBlock): X509Certificate {
  const der = decodeBody(block);
  if (der === null) throw failure('the block is not base64');
  try {
    return new (nodeCrypto().X509Certificate)(der);
  } catch (e) {
    throw new IllegalArgumentException(FAILURE, e);
  }
}

function failure(cause: string): IllegalArgumentException {
  return new IllegalArgumentException(`${FAILURE}: ${cause}`);
}
