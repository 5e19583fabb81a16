import { Buffer, IOException } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import { InetSocketAddress } from '../../okhttp/src/java/InetSocketAddress';
import { ServerSocket } from '../../okhttp/src/java/ServerSocket';
import { Socket } from '../../okhttp/src/java/Socket';
import { asBufferedSocket } from '../../okhttp/src/okhttp3/internal/connection/BufferedSocket';
import type { ErrorCode } from '../../okhttp/src/okhttp3/internal/http2/ErrorCode';
import type { Header } from '../../okhttp/src/okhttp3/internal/http2/Header';
import { Http2 } from '../../okhttp/src/okhttp3/internal/http2/Http2';
import { Http2Reader } from '../../okhttp/src/okhttp3/internal/http2/Http2Reader';
import { Http2Writer } from '../../okhttp/src/okhttp3/internal/http2/Http2Writer';
import type { Settings } from '../../okhttp/src/okhttp3/internal/http2/Settings';
import { BaseTestHandler } from './BaseTestHandler';

/** A frame that the peer received. Its `type` is -1 if the stream ended instead. */
export class InFrame {
  type = -1;
  clearPrevious = false;
  inFinished = false;
  streamId = 0;
  associatedStreamId = 0;
  errorCode: ErrorCode | null = null;
  windowSizeIncrement = 0;
  headerBlock: readonly Header[] | null = null;
  /** The payload as UTF-8. */
  data: string | null = null;
  settings: Settings | null = null;
  ack = false;
  payload1 = 0;
  payload2 = 0;

  static async read(reader: Http2Reader): Promise<InFrame> {
    const frame = new InFrame();
    const got = (type: number, fields: Partial<InFrame>) => void Object.assign(frame, { type }, fields);
    await reader.nextFrame(false, {
      ...BaseTestHandler,
      settings: (clearPrevious, settings) => got(Http2.TYPE_SETTINGS, { clearPrevious, settings }),
      ackSettings: () => got(Http2.TYPE_SETTINGS, { ack: true }),
      headers: (inFinished, streamId, associatedStreamId, headerBlock) =>
        got(Http2.TYPE_HEADERS, { inFinished, streamId, associatedStreamId, headerBlock }),
      data: (inFinished, streamId, source, length) =>
        got(Http2.TYPE_DATA, { inFinished, streamId, data: source.readUtf8(length) }),
      rstStream: (streamId, errorCode) => got(Http2.TYPE_RST_STREAM, { streamId, errorCode }),
      ping: (ack, payload1, payload2) => got(Http2.TYPE_PING, { ack, payload1, payload2 }),
      goAway: (streamId, errorCode, debugData) =>
        got(Http2.TYPE_GOAWAY, { streamId, errorCode, data: debugData.utf8() }),
      windowUpdate: (streamId, windowSizeIncrement) => got(Http2.TYPE_WINDOW_UPDATE, { streamId, windowSizeIncrement }),
      pushPromise: (streamId, associatedStreamId, headerBlock) =>
        got(Http2.TYPE_PUSH_PROMISE, { streamId, associatedStreamId, headerBlock }),
    });
    return frame;
  }
}

/** One side of an HTTP/2 connection that follows a script of frames to send and to wait for. */
export class MockHttp2Peer {
  private client = false;
  private readonly bytesOut = new Buffer();
  private writer = new Http2Writer(this.bytesOut, false);
  /** For each step, where its frame starts in `bytesOut`, or null if it receives one. */
  private readonly script: (number | null)[] = [];
  private truncatedAt: number | null = null;
  private readonly inFrames = new LinkedBlockingQueue<InFrame>();
  private readonly serverSocket = new ServerSocket();
  private readonly sockets: Socket[] = [];
  private playing: Promise<void> | null = null;

  setClient(client: boolean): void {
    this.client = client;
    this.writer = new Http2Writer(this.bytesOut, client);
  }

  acceptFrame(count = 1): void {
    for (let i = 0; i < count; i++) this.script.push(null);
  }

  maxOutboundDataLength(): number {
    return this.writer.maxDataLength();
  }

  frameCount(): number {
    return this.script.length;
  }

  sendFrame(): Http2Writer {
    this.script.push(this.bytesOut.size);
    return this.writer;
  }

  /** Sends only `length` bytes of the last frame, and then hangs up. */
  truncateLastFrame(length: number): void {
    this.truncatedAt = this.script.at(-1)! + length;
  }

  takeFrame(): Promise<InFrame> {
    return this.inFrames.take();
  }

  async play(): Promise<void> {
    await this.serverSocket.bind(new InetSocketAddress('127.0.0.1', 0));
    this.playing = this.readAndWriteFrames().catch((e) => {
      this.closeSockets();
      if (!(e instanceof IOException)) throw e;
    });
  }

  private async readAndWriteFrames(): Promise<void> {
    const socket = await this.serverSocket.accept();
    this.sockets.push(socket);
    const { source, sink } = asBufferedSocket(socket.asOkioSocket());
    const reader = new Http2Reader(source, this.client);
    const last = this.truncatedAt ?? this.bytesOut.size;

    for (const [i, start] of this.script.entries()) {
      if (start === null) {
        this.inFrames.add(await InFrame.read(reader));
      } else {
        const end = this.script.slice(i + 1).find((it) => it !== null) ?? last;
        await sink.write(this.bytesOut, end - start);
        await sink.flush();
      }
    }
    if (this.truncatedAt !== null) socket.close();
  }

  async openSocket(): Promise<Socket> {
    const socket = new Socket();
    await socket.connect(this.serverSocket.localSocketAddress!);
    return socket;
  }

  async close(): Promise<void> {
    this.closeSockets();
    await this.playing;
  }

  private closeSockets(): void {
    for (const socket of this.sockets) socket.close();
    this.serverSocket.close();
  }
}
