import { Certificates } from '@okhttp-ts/okhttp/tls';
import { commonNames, customCertificate } from '../../../support/customCertificate';

describe('okhttp3.tls.CertificatesTest', () => {
  test('testRoundtrip', () => {
    const pem = customCertificate({ subject: commonNames('cash.app'), validity: [0, 1000] }).certificate.toString();
    expect(Certificates.certificatePem(Certificates.decodeCertificatePem(pem))).toBe(pem);
  });
});
