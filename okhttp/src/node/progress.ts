import {
  type Awaitable,
  type Buffer,
  type BufferedSink,
  ForwardingSink,
  ForwardingSource,
  Okio,
  type Sink,
  type Source,
} from '@okhttp-ts/okio';
import { andThen, wrongType } from '@okhttp-ts/okio/internal';
import { RELEASE } from '../okhttp3/internal/node/HeldBodies';
import type { MediaType } from '../okhttp3/MediaType';
import { RequestBody } from '../okhttp3/RequestBody';
import { Response } from '../okhttp3/Response';
import { ResponseBody } from '../okhttp3/ResponseBody';

/** How far a body has got. */
export interface Progress {
  /** The bytes so far. */
  readonly transferred: number;
  /** The body's length, or -1 if that is unknown. */
  readonly total: number;
  /** True in the last report of a body that got to its end. */
  readonly done: boolean;
}

/** What it throws fails the transfer. */
export type ProgressListener = (progress: Progress) => void;

/** An upload is reported in steps of at most this, however large the writes of its body. */
const STEP_SIZE = 64 * 1024;

/** Returns `body`, reporting to `listener` as the connection takes it. A retry or a redirect starts again from zero. */
export function withUploadProgress(body: RequestBody, listener: ProgressListener): RequestBody {
  if (!(body instanceof RequestBody)) throw wrongType('body', 'a RequestBody', body);
  return new ProgressRequestBody(body, checkListener(listener));
}

/** Returns `response`, reporting to `listener` as its body is read. In a network interceptor, it counts encoded bytes. */
export function withDownloadProgress(response: Response, listener: ProgressListener): Response {
  if (!(response instanceof Response)) throw wrongType('response', "OkHttp's Response", response);
  const { body } = response;
  const source = new ProgressSource(body.source(), body.contentLength(), checkListener(listener));
  return response
    .newBuilder()
    .body(ResponseBody.create(Okio.buffer(source), body.contentType(), body.contentLength()))
    .build();
}

function checkListener(listener: ProgressListener): ProgressListener {
  if (typeof listener !== 'function') throw wrongType('listener', 'a function', listener);
  return listener;
}

class ProgressRequestBody extends RequestBody {
  constructor(
    private readonly delegate: RequestBody,
    private readonly listener: ProgressListener,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.delegate.contentType();
  }

  override contentLength(): Awaitable<number> {
    return this.delegate.contentLength();
  }

  async writeTo(sink: BufferedSink): Promise<void> {
    const duplex = this.isDuplex();
    const counted = Okio.buffer(new ProgressSink(sink, await this.contentLength(), this.listener, duplex));
    await this.delegate.writeTo(counted);
    if (!duplex) await counted.close();
  }

  override isDuplex(): boolean {
    return this.delegate.isDuplex();
  }

  override isOneShot(): boolean {
    return this.delegate.isOneShot();
  }

  override [RELEASE](): void {
    this.delegate[RELEASE]?.();
  }
}

class ProgressSink extends ForwardingSink {
  private transferred = 0;

  constructor(
    delegate: Sink,
    private readonly total: number,
    private readonly listener: ProgressListener,
    private readonly closesDelegate: boolean,
  ) {
    super(delegate);
  }

  override async write(source: Buffer, byteCount: number): Promise<void> {
    for (let step; byteCount > 0; byteCount -= step) {
      step = Math.min(byteCount, STEP_SIZE);
      await this.delegate.write(source, step);
      this.listener({ transferred: (this.transferred += step), total: this.total, done: false });
    }
  }

  override async close(): Promise<void> {
    await (this.closesDelegate ? this.delegate.close() : this.delegate.flush());
    this.listener({ transferred: this.transferred, total: this.total, done: true });
  }
}

class ProgressSource extends ForwardingSource {
  private transferred = 0;
  private done = false;

  constructor(
    delegate: Source,
    private readonly total: number,
    private readonly listener: ProgressListener,
  ) {
    super(delegate);
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    return andThen(this.delegate.read(sink, byteCount), (read) => {
      if (this.done) return read;
      this.transferred += Math.max(read, 0);
      this.done = read === -1 || this.transferred === this.total;
      this.listener({ transferred: this.transferred, total: this.total, done: this.done });
      return read;
    });
  }
}
