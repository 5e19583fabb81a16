// Certificates for tests, and upstream's TLS test doubles.
import type { X509Certificate } from 'node:crypto';
import {
  type HostnameVerifier,
  type InetSocketAddress,
  type OkHttpClient,
  type Socket,
  SSLPeerUnverifiedException,
  type SSLSession,
  SSLSocket,
  type SSLSocketFactory,
} from '@okhttp-ts/okhttp';
import { type HandshakeCertificates, TlsUtil } from '@okhttp-ts/okhttp/tls';
import { UnsupportedOperationException } from '@okhttp-ts/okio';

/** Holds and trusts one self-signed certificate for `localhost` and `localhost.localdomain`. Always the same instance. */
export function localhostHandshakeCertificates(): HandshakeCertificates {
  return TlsUtil.localhost();
}

/** For comparing certificates, whose contents `toEqual` cannot see. */
export function fingerprints(certificates: readonly X509Certificate[]): string[] {
  return certificates.map((it) => it.fingerprint256);
}

/** Override `configureSocket` to adjust or wrap each socket. */
export class DelegatingSSLSocketFactory implements SSLSocketFactory {
  constructor(private readonly delegate: SSLSocketFactory) {}

  get defaultCipherSuites() {
    return this.delegate.defaultCipherSuites;
  }

  get supportedCipherSuites() {
    return this.delegate.supportedCipherSuites;
  }

  createSocket(socket?: Socket, host?: string | null, port?: number, autoClose?: boolean): SSLSocket {
    return this.configureSocket(this.delegate.createSocket(socket, host, port, autoClose));
  }

  protected configureSocket(sslSocket: SSLSocket): SSLSocket {
    return sslSocket;
  }
}

/** Forwards everything. An override of a setter needs its getter too. */
export class DelegatingSSLSocket extends SSLSocket {
  protected readonly delegate: SSLSocket;

  constructor(delegate: SSLSocket | null) {
    super();
    this.delegate = delegate!;
  }

  get supportedProtocols() {
    return this.delegate.supportedProtocols;
  }

  get supportedCipherSuites() {
    return this.delegate.supportedCipherSuites;
  }

  get applicationProtocol() {
    return this.delegate.applicationProtocol;
  }

  get session() {
    return this.delegate.session;
  }

  get enabledProtocols() {
    return this.delegate.enabledProtocols;
  }

  set enabledProtocols(value) {
    this.delegate.enabledProtocols = value;
  }

  get enabledCipherSuites() {
    return this.delegate.enabledCipherSuites;
  }

  set enabledCipherSuites(value) {
    this.delegate.enabledCipherSuites = value;
  }

  get useClientMode() {
    return this.delegate.useClientMode;
  }

  set useClientMode(value) {
    this.delegate.useClientMode = value;
  }

  get needClientAuth() {
    return this.delegate.needClientAuth;
  }

  set needClientAuth(value) {
    this.delegate.needClientAuth = value;
  }

  get wantClientAuth() {
    return this.delegate.wantClientAuth;
  }

  set wantClientAuth(value) {
    this.delegate.wantClientAuth = value;
  }

  get enableSessionCreation() {
    return this.delegate.enableSessionCreation;
  }

  set enableSessionCreation(value) {
    this.delegate.enableSessionCreation = value;
  }

  get serverName() {
    return this.delegate.serverName;
  }

  set serverName(value) {
    this.delegate.serverName = value;
  }

  get applicationProtocols() {
    return this.delegate.applicationProtocols;
  }

  set applicationProtocols(value) {
    this.delegate.applicationProtocols = value;
  }

  override get impl() {
    return this.delegate.impl;
  }

  override get nodeSocket() {
    return this.delegate.nodeSocket;
  }

  override get remoteSocketAddress() {
    return this.delegate.remoteSocketAddress;
  }

  override get localAddress() {
    return this.delegate.localAddress;
  }

  override get localPort() {
    return this.delegate.localPort;
  }

  override get isClosed() {
    return this.delegate.isClosed;
  }

  override get isInputShutdown() {
    return this.delegate.isInputShutdown;
  }

  override get isOutputShutdown() {
    return this.delegate.isOutputShutdown;
  }

  override get isEnded() {
    return this.delegate.isEnded;
  }

  override connect(endpoint: InetSocketAddress, timeoutMillis?: number) {
    return this.delegate.connect(endpoint, timeoutMillis);
  }

  startHandshake() {
    return this.delegate.startHandshake();
  }

  override close() {
    this.delegate.close();
  }
}

/** Never signals a fallback, so that a server lets the client downgrade. */
export class FallbackTestClientSocketFactory extends DelegatingSSLSocketFactory {
  static readonly TLS_FALLBACK_SCSV = 'TLS_FALLBACK_SCSV';

  protected override configureSocket(sslSocket: SSLSocket): SSLSocket {
    return new TlsFallbackScsvDisabledSSLSocket(sslSocket);
  }
}

class TlsFallbackScsvDisabledSSLSocket extends DelegatingSSLSocket {
  override get enabledCipherSuites() {
    return this.delegate.enabledCipherSuites;
  }

  override set enabledCipherSuites(suites) {
    this.delegate.enabledCipherSuites = suites.filter((it) => it !== FallbackTestClientSocketFactory.TLS_FALLBACK_SCSV);
  }
}

/** Accepts every host. */
export class RecordingHostnameVerifier implements HostnameVerifier {
  readonly calls: string[] = [];

  verify(hostname: string): boolean {
    this.calls.push(`verify ${hostname}`);
    return true;
  }
}

/** Has peer certificates and nothing else. */
export class FakeSSLSession implements SSLSession {
  readonly certificates: readonly X509Certificate[];

  constructor(...certificates: X509Certificate[]) {
    this.certificates = certificates;
  }

  get peerCertificates() {
    if (this.certificates.length === 0) throw new SSLPeerUnverifiedException('peer not authenticated');
    return this.certificates;
  }

  get id(): never {
    throw new UnsupportedOperationException();
  }

  get protocol(): never {
    throw new UnsupportedOperationException();
  }

  get cipherSuite(): never {
    throw new UnsupportedOperationException();
  }

  get peerHost(): never {
    throw new UnsupportedOperationException();
  }

  get peerPort(): never {
    throw new UnsupportedOperationException();
  }

  get localCertificates(): never {
    throw new UnsupportedOperationException();
  }
}

/** Makes `builder` present and trust what `certificates` does. */
export function withTls(
  builder: OkHttpClient.Builder,
  certificates = localhostHandshakeCertificates(),
): OkHttpClient.Builder {
  return builder.sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager);
}
