import { Exception, IOException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

/** A failure of TLS. */
export class SSLException extends IOException {
  static {
    nameException(this, 'javax.net.ssl.SSLException');
  }
}

/** The peers could not agree on terms, or a trust manager refused one of them. */
export class SSLHandshakeException extends SSLException {
  static {
    nameException(this, 'javax.net.ssl.SSLHandshakeException');
  }
}

/** The peer has no certificate, or one that is not for this host or its pins. */
export class SSLPeerUnverifiedException extends SSLException {
  static {
    nameException(this, 'javax.net.ssl.SSLPeerUnverifiedException');
  }
}

/** The peer broke the rules of TLS. */
export class SSLProtocolException extends SSLException {
  static {
    nameException(this, 'javax.net.ssl.SSLProtocolException');
  }
}

/** A failure to use a key, a certificate or an algorithm. */
export class GeneralSecurityException extends Exception {
  static {
    nameException(this, 'java.security.GeneralSecurityException');
  }
}

/** No algorithm or protocol goes by that name. */
export class NoSuchAlgorithmException extends GeneralSecurityException {
  static {
    nameException(this, 'java.security.NoSuchAlgorithmException');
  }
}

/** What a trust manager throws to refuse a chain. */
export class CertificateException extends GeneralSecurityException {
  static {
    nameException(this, 'java.security.cert.CertificateException');
  }
}

/** A certificate's encoding is malformed. */
export class CertificateParsingException extends CertificateException {
  static {
    nameException(this, 'java.security.cert.CertificateParsingException');
  }
}
