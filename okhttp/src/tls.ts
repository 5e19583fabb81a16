export { Certificates } from './okhttp3/tls/Certificates';
export { HandshakeCertificates } from './okhttp3/tls/HandshakeCertificates';
export { HeldCertificate, type KeyPair } from './okhttp3/tls/HeldCertificate';
export type { Pem } from './okhttp3/tls/internal/pem';
export { TlsUtil } from './okhttp3/tls/internal/TlsUtil';
