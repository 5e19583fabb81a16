import { Buffer, type Sink } from '@okhttp-ts/okio';
import { DONE, ignore } from '@okhttp-ts/okio/internal';

const MAX_PENDING_LENGTH = 8192;

/**
 * Appends lines to a journal. Flushes that overlap share one write, and every write is of whole
 * lines, so that those of two processes cannot be spliced together.
 */
export class JournalWriter {
  private pending = '';
  private lastWrite: Promise<void> = DONE;
  private writeQueued = false;
  private closed = false;

  constructor(private readonly sink: Sink) {}

  append(line: string): void {
    if (this.closed) return;
    this.pending += `${line}\n`;
    if (this.pending.length >= MAX_PENDING_LENGTH && !this.writeQueued) this.flush().catch(ignore);
  }

  flush(): Promise<void> {
    if (this.pending !== '' && !this.writeQueued) {
      this.writeQueued = true;
      const write = (): Promise<void> => this.writePending();
      this.lastWrite = this.lastWrite.then(write, write);
    }
    return this.lastWrite;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    try {
      await this.flush();
    } finally {
      await this.sink.close();
    }
  }

  private async writePending(): Promise<void> {
    const lines = new Buffer().writeUtf8(this.pending);
    this.pending = '';
    this.writeQueued = false;
    await this.sink.write(lines, lines.size);
    await this.sink.flush();
  }
}
