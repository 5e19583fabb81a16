import { type Awaitable, type Buffer, ForwardingSink, type Sink } from '@okhttp-ts/okio';

/** Passes on the first `triggerByteCount` bytes, runs `trigger`, and discards the rest. */
export class TriggerSink extends ForwardingSink {
  private bytesWritten = 0;

  constructor(
    delegate: Sink,
    private readonly triggerByteCount: number,
    private readonly trigger: () => Awaitable<void>,
  ) {
    super(delegate);
  }

  override async write(source: Buffer, byteCount: number): Promise<void> {
    const toWrite = Math.min(byteCount, this.triggerByteCount - this.bytesWritten);
    if (toWrite > 0) {
      this.bytesWritten += toWrite;
      await this.delegate.write(source, toWrite);
      if (this.bytesWritten === this.triggerByteCount) await this.trigger();
    }
    source.skip(byteCount - toWrite);
  }
}
