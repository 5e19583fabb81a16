import { Exception, IOException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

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

export class SSLProtocolException extends SSLException {
  static {
    nameException(this, 'javax.net.ssl.SSLProtocolException');
  }
}

export class GeneralSecurityException extends Exception {
  static {
    nameException(this, 'java.security.GeneralSecurityException');
  }
}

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

export class CertificateParsingException extends CertificateException {
  static {
    nameException(this, 'java.security.cert.CertificateParsingException');
  }
}
