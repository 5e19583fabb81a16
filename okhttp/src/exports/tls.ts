export {
  CertificateException,
  CertificateParsingException,
  GeneralSecurityException,
  NoSuchAlgorithmException,
  SSLException,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
  SSLProtocolException,
} from '../java/ssl/exceptions';
export type { HostnameVerifier } from '../java/ssl/HostnameVerifier';
export { SSLContext } from '../java/ssl/SSLContext';
export type { SSLSession } from '../java/ssl/SSLSession';
export type { SSLSessionContext } from '../java/ssl/SSLSessionContext';
export { SSLSocket } from '../java/ssl/SSLSocket';
export { SSLSocketFactory } from '../java/ssl/SSLSocketFactory';
export { X500Principal } from '../java/ssl/X500Principal';
export type { X509KeyManager } from '../java/ssl/X509KeyManager';
export { X509TrustManager } from '../java/ssl/X509TrustManager';
export { CertificatePinner } from '../okhttp3/CertificatePinner';
export { CipherSuite } from '../okhttp3/CipherSuite';
export { ConnectionSpec } from '../okhttp3/ConnectionSpec';
export { Handshake } from '../okhttp3/Handshake';
export type { CertificateChainCleaner } from '../okhttp3/internal/tls/CertificateChainCleaner';
export { TlsVersion } from '../okhttp3/TlsVersion';
