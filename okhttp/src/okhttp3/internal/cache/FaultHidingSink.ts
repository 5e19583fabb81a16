import { type Awaitable, type Buffer, ForwardingSink, IOException, type Sink } from '@okhttp-ts/okio';

/** A sink that reports an `IOException` to `onException` instead of throwing it, and then discards the rest. */
export class FaultHidingSink extends ForwardingSink {
  private hasErrors = false;

  constructor(
    delegate: Sink,
    readonly onException: (e: IOException) => Awaitable<void>,
  ) {
    super(delegate);
  }

  override async write(source: Buffer, byteCount: number): Promise<void> {
    if (this.hasErrors) source.skip(byteCount);
    else await this.hide(() => this.delegate.write(source, byteCount));
  }

  override async flush(): Promise<void> {
    if (!this.hasErrors) await this.hide(() => this.delegate.flush());
  }

  override close(): Promise<void> {
    return this.hide(() => this.delegate.close());
  }

  private async hide(block: () => Awaitable<void>): Promise<void> {
    try {
      await block();
    } catch (e) {
      if (!(e instanceof IOException)) throw e;
      this.hasErrors = true;
      await this.onException(e);
    }
  }
}
