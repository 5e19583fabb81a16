import { type Buffer, ForwardingSink, type Sink } from '@okhttp-ts/okio';
import type { MockWebServerSocket } from './MockWebServerSocket';

/** Pauses for `periodDelayNanos` between runs of `bytesPerPeriod` bytes. */
export class ThrottledSink extends ForwardingSink {
  private bytesWrittenSinceLastDelay = 0;

  constructor(
    private readonly socket: MockWebServerSocket,
    delegate: Sink,
    private readonly bytesPerPeriod: number,
    private readonly periodDelayNanos: number,
  ) {
    super(delegate);
  }

  override async write(source: Buffer, byteCount: number): Promise<void> {
    while (byteCount > 0) {
      if (this.bytesWrittenSinceLastDelay === this.bytesPerPeriod) {
        await this.flush();
        await this.socket.sleepWhileOpen(this.periodDelayNanos);
        this.bytesWrittenSinceLastDelay = 0;
      }
      const toWrite = Math.min(byteCount, this.bytesPerPeriod - this.bytesWrittenSinceLastDelay);
      this.bytesWrittenSinceLastDelay += toWrite;
      byteCount -= toWrite;
      await this.delegate.write(source, toWrite);
    }
  }
}
