import { Buffer, type ByteString, Exception } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { InetSocketAddress } from '../../../java/InetSocketAddress';
import { Level, Logger } from '../../../java/Logger';
import { ServerSocketFactory } from '../../../java/ServerSocket';
import { type Socket, SocketFactory } from '../../../java/Socket';
import { certificateList } from '../../../java/ssl/certificates';
import type { SSLException } from '../../../java/ssl/exceptions';
import { NodeSSLSocketFactory, SSLContext } from '../../../java/ssl/SSLContext';
import type { SSLSocket } from '../../../java/ssl/SSLSocket';
import type { SSLSocketFactory } from '../../../java/ssl/SSLSocketFactory';
import { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import type { Dns } from '../../Dns';
import { Protocol } from '../../Protocol';
import { InetAddressDns } from '../dns/InetAddressDns';
import type { EchRetryPlan } from '../ech/EchRetryPlan';
import { BasicCertificateChainCleaner } from '../tls/BasicCertificateChainCleaner';
import { BasicTrustRootIndex } from '../tls/BasicTrustRootIndex';
import type { CertificateChainCleaner } from '../tls/CertificateChainCleaner';
import type { TrustRootIndex } from '../tls/TrustRootIndex';

const logger = Logger.getLogger('okhttp3.OkHttpClient');

/** Shared, so that comparing two default clients parses no roots. */
let platformRootIndex: TrustRootIndex | undefined;

/** What the client needs of its runtime. Upstream has a subclass for each JVM; here only tests subclass it. */
export class Platform {
  get socketFactory(): SocketFactory {
    return SocketFactory.getDefault();
  }

  get serverSocketFactory(): ServerSocketFactory {
    return ServerSocketFactory.getDefault();
  }

  get systemDns(): Dns {
    return InetAddressDns;
  }

  /** Starts the names of the headers that the cache adds. */
  get prefix(): string {
    return 'OkHttp';
  }

  newSSLContext(): SSLContext {
    return SSLContext.getInstance('TLS');
  }

  platformTrustManager(): X509TrustManager {
    return X509TrustManager.getDefault();
  }

  /** The trust manager behind `sslSocketFactory`, unless that is a wrapper. */
  trustManager(sslSocketFactory: SSLSocketFactory): X509TrustManager | null {
    return sslSocketFactory instanceof NodeSSLSocketFactory ? sslSocketFactory.context.trustManager : null;
  }

  /** Sets up ALPN. The socket knows its host already, and Node has no Encrypted Client Hello. */
  configureTlsExtensions(
    sslSocket: SSLSocket,
    _hostname: string | null,
    protocols: readonly Protocol[],
    _echConfigList: ByteString | null = null,
  ): void {
    sslSocket.applicationProtocols = Platform.alpnProtocolNames(protocols);
  }

  /** There is never one to retry with, because Node has no Encrypted Client Hello. */
  echRetryPlan(_exception: SSLException): EchRetryPlan | null {
    return null;
  }

  afterHandshake(_sslSocket: SSLSocket): void {
    // Node holds nothing that needs releasing.
  }

  getSelectedProtocol(sslSocket: SSLSocket): string | null {
    return sslSocket.applicationProtocol || null;
  }

  getHandshakeServerNames(sslSocket: SSLSocket): readonly string[] {
    return sslSocket.session.requestedServerNames ?? [];
  }

  connectSocket(socket: Socket, address: InetSocketAddress, connectTimeout: number): Promise<void> {
    return socket.connect(address, connectTimeout);
  }

  log(message: string, level: number = Platform.INFO, t: unknown = null): void {
    logger.log(level === Platform.WARN ? Level.WARNING : Level.INFO, message, t);
  }

  isCleartextTrafficPermitted(_hostname: string): boolean {
    return true;
  }

  /** Where something that needs `closer` was opened. Stack traces are costly, so only fine logging takes one. */
  getStackTraceForCloseable(closer: string): Error | null {
    if (!logger.isLoggable(Level.FINE)) return null;
    const result = new Exception(closer);
    // Until its stack is read, an error holds on to the frames' receivers, and the leak would never be collected.
    void result.stack;
    return result;
  }

  logCloseableLeak(message: string, stackTrace: unknown): void {
    const hint =
      ' To see where this was allocated, set the OkHttpClient logger level to ' +
      "FINE: Logger.getLogger('okhttp3.OkHttpClient').level = Level.FINE;";
    this.log(stackTrace ? message : message + hint, Platform.WARN, stackTrace ?? null);
  }

  buildCertificateChainCleaner(trustManager: X509TrustManager): CertificateChainCleaner {
    return new BasicCertificateChainCleaner(this.buildTrustRootIndex(trustManager));
  }

  buildTrustRootIndex(trustManager: X509TrustManager): TrustRootIndex {
    if (typeof trustManager?.checkServerTrusted !== 'function' || !('acceptedIssuers' in trustManager)) {
      throw wrongType('trustManager', 'an object with checkServerTrusted() and acceptedIssuers', trustManager);
    }
    const index = new BasicTrustRootIndex(() => certificateList('acceptedIssuers', trustManager.acceptedIssuers));
    if (trustManager !== X509TrustManager.getDefault()) return index;
    return (platformRootIndex ??= index);
  }

  newSslSocketFactory(trustManager: X509TrustManager): SSLSocketFactory {
    const context = this.newSSLContext();
    context.init(null, [trustManager]);
    return context.socketFactory;
  }

  toString(): string {
    return 'Platform';
  }

  private static platform = new Platform();

  static readonly INFO = 4;
  static readonly WARN = 5;

  static get(): Platform {
    return Platform.platform;
  }

  static resetForTests(platform: Platform = new Platform()): void {
    Platform.platform = platform;
  }

  static alpnProtocolNames(protocols: readonly Protocol[]): readonly string[] {
    return protocols.filter((it) => it !== Protocol.HTTP_1_0).map(String);
  }

  static readonly isAndroid: boolean = false;

  /** The protocols as ALPN sends them. */
  static concatLengthPrefixed(protocols: readonly Protocol[]): Uint8Array {
    const result = new Buffer();
    for (const name of Platform.alpnProtocolNames(protocols)) result.writeByte(name.length).writeUtf8(name);
    return result.readByteArray();
  }
}
