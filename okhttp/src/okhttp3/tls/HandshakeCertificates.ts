import type { X509Certificate } from 'node:crypto';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { certificateList, requireCertificate } from '../../java/ssl/certificates';
import type { SSLContext } from '../../java/ssl/SSLContext';
import type { SSLSocketFactory } from '../../java/ssl/SSLSocketFactory';
import type { X509KeyManager } from '../../java/ssl/X509KeyManager';
import type { X509TrustManager } from '../../java/ssl/X509TrustManager';
import { Platform } from '../internal/platform/Platform';
import { HeldCertificate } from './HeldCertificate';
import { TlsUtil } from './internal/TlsUtil';

/** One side's part in a handshake: the certificate that it presents, and those that it trusts. */
export class HandshakeCertificates {
  /** @internal */
  constructor(
    readonly keyManager: X509KeyManager,
    readonly trustManager: X509TrustManager,
  ) {}

  /** Each call makes a new factory, and clients share connections and sessions only if they share one. */
  sslSocketFactory(): SSLSocketFactory {
    return this.sslContext().socketFactory;
  }

  sslContext(): SSLContext {
    const result = Platform.get().newSSLContext();
    result.init([this.keyManager], [this.trustManager]);
    return result;
  }

  /** @internal */
  [INSPECT](): string {
    return `HandshakeCertificates(trusted=${this.trustManager.acceptedIssuers.length})`;
  }
}

export namespace HandshakeCertificates {
  /** Starts with no certificate, and trusting nobody. */
  export class Builder {
    private _heldCertificate: HeldCertificate | null = null;
    private intermediates: readonly X509Certificate[] = [];
    private readonly trustedCertificates: X509Certificate[] = [];
    private readonly insecureHosts: string[] = [];

    /** What to present. `intermediates` lead from the certificate towards the peer's trusted root, which need not be among them. */
    heldCertificate(heldCertificate: HeldCertificate, ...intermediates: readonly X509Certificate[]): this {
      if (!(heldCertificate instanceof HeldCertificate))
        throw wrongType('heldCertificate', 'a HeldCertificate', heldCertificate);
      this.intermediates = certificateList('intermediates', intermediates);
      this._heldCertificate = heldCertificate;
      return this;
    }

    /** Trusts `certificate` and, if it is a CA, those that it signs. */
    addTrustedCertificate(certificate: X509Certificate): this {
      requireCertificate('certificate', certificate);
      this.trustedCertificates.push(certificate);
      return this;
    }

    /** Trusts Node's roots, `NODE_EXTRA_CA_CERTS` included. */
    addPlatformTrustedCertificates(): this {
      this.trustedCertificates.push(...Platform.get().platformTrustManager().acceptedIssuers);
      return this;
    }

    /**
     * Accepts any certificate that names `hostname`, which is written as `HttpUrl.host` has it. Anyone on
     * the network path can then pose as that host, so this is for development only.
     */
    addInsecureHost(hostname: string): this {
      requireString('hostname', hostname);
      this.insecureHosts.push(hostname);
      return this;
    }

    build(): HandshakeCertificates {
      return new HandshakeCertificates(
        TlsUtil.newKeyManager(this._heldCertificate, ...this.intermediates),
        TlsUtil.newTrustManager(this.trustedCertificates, [...this.insecureHosts]),
      );
    }
  }
}
