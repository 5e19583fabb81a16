import type { X509Certificate } from 'node:crypto';
import { lazy } from '@okhttp-ts/okio/internal';
import { singleKeyManager } from '../../../java/ssl/Identity';
import { PkixTrustManager } from '../../../java/ssl/PkixTrustManager';
import type { X509KeyManager } from '../../../java/ssl/X509KeyManager';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import { HandshakeCertificates } from '../HandshakeCertificates';
import { HeldCertificate } from '../HeldCertificate';
import { InsecureExtendedTrustManager } from './InsecureExtendedTrustManager';

/** Node has no key stores, so upstream's `keyStoreType` parameters are absent. */
export class TlsUtil {
  private constructor() {}

  /** For tests: a self-signed certificate for `localhost`, both held and trusted. It is made once and lasts a day. */
  static readonly localhost = lazy((): HandshakeCertificates => {
    const heldCertificate = new HeldCertificate.Builder()
      .commonName('localhost')
      .addSubjectAlternativeName('localhost')
      .addSubjectAlternativeName('localhost.localdomain')
      .build();
    return new HandshakeCertificates.Builder()
      .heldCertificate(heldCertificate)
      .addTrustedCertificate(heldCertificate.certificate)
      .build();
  });

  /** @internal */
  static newTrustManager(
    trustedCertificates: readonly X509Certificate[],
    insecureHosts: readonly string[],
  ): X509TrustManager {
    const trustManager = new PkixTrustManager(trustedCertificates);
    return insecureHosts.length === 0 ? trustManager : new InsecureExtendedTrustManager(trustManager, insecureHosts);
  }

  /** @internal */
  static newKeyManager(heldCertificate: HeldCertificate | null, ...intermediates: X509Certificate[]): X509KeyManager {
    return singleKeyManager(
      'private',
      heldCertificate && {
        privateKey: heldCertificate.keyPair.privateKey,
        chain: [heldCertificate.certificate, ...intermediates],
      },
    );
  }
}
