import { Handshake, type InetAddress, type Socket, SSLSocket } from '@okhttp-ts/okhttp';
import { Platform, type RealBufferedSocket } from '@okhttp-ts/okhttp/internal';
import { type Awaitable, Condition, InterruptedIOException } from '@okhttp-ts/okio';
import { RealBufferedSink, RealBufferedSource } from '@okhttp-ts/okio/internal';
import { closeInOrder } from './closeInOrder';

/** An accepted socket, with buffers, and with waits that end when it closes. */
export class MockWebServerSocket implements RealBufferedSocket {
  readonly source: RealBufferedSource;
  readonly sink: RealBufferedSink;
  private closedSignal: Condition | null = null;
  private recordedHandshake: Handshake | null = null;

  constructor(readonly javaNetSocket: Socket) {
    const { source, sink } = javaNetSocket.asOkioSocket();
    // Closing the second of the two streams closes the socket, which has to happen in order.
    this.source = new RealBufferedSource({
      read: (buffer, byteCount) => source.read(buffer, byteCount),
      timeout: () => source.timeout(),
      close: () => (this.isGone || !javaNetSocket.isOutputShutdown ? source.close() : this.close()),
    });
    this.sink = new RealBufferedSink({
      write: (buffer, byteCount) => sink.write(buffer, byteCount),
      flush: () => sink.flush(),
      timeout: () => sink.timeout(),
      close: () => (this.isGone || !javaNetSocket.isInputShutdown ? sink.close() : this.close()),
    });
  }

  get localAddress(): InetAddress {
    return this.javaNetSocket.localAddress;
  }

  get localPort(): number {
    return this.javaNetSocket.localPort;
  }

  get scheme(): string {
    return this.javaNetSocket instanceof SSLSocket ? 'https' : 'http';
  }

  get handshake(): Handshake | null {
    const socket = this.javaNetSocket;
    return socket instanceof SSLSocket ? (this.recordedHandshake ??= Handshake.get(socket.session)) : null;
  }

  get handshakeServerNames(): readonly string[] {
    const socket = this.javaNetSocket;
    return socket instanceof SSLSocket ? Platform.get().getHandshakeServerNames(socket) : [];
  }

  shutdownInput(): void {
    this.javaNetSocket.shutdownInput();
  }

  shutdownOutput(): void {
    this.javaNetSocket.shutdownOutput();
  }

  /** Waits for `nanos`, and fails if the socket closes first. */
  sleepWhileOpen(nanos: number): Awaitable<void> {
    if (nanos > 0) return this.sleep(nanos);
  }

  private async sleep(nanos: number): Promise<void> {
    if (!this.isGone) await this.whenClosed().awaitNanos(nanos);
    if (this.isGone) throw new InterruptedIOException('socket closed');
  }

  cancel(): void {
    void this.close();
  }

  close(): Promise<void> {
    return closeInOrder(this.javaNetSocket);
  }

  async awaitClosed(): Promise<void> {
    if (!this.isGone) await this.whenClosed().await();
  }

  /** True once this side has closed the socket, or the peer has reset it. */
  private get isGone(): boolean {
    return this.javaNetSocket.nodeSocket.destroyed;
  }

  private whenClosed(): Condition {
    if (this.closedSignal === null) {
      const signal = (this.closedSignal = new Condition());
      this.javaNetSocket.nodeSocket.once('close', () => signal.signalAll());
    }
    return this.closedSignal;
  }
}
