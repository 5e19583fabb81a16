import { AutoCloseable } from '../java/Closeable';
import { IllegalStateException } from '../java/exceptions';
import type { Awaitable } from '../node/Awaitable';
import { viewOf } from '../node/bytes';
import { type Cipher, CIPHER_STEP_SIZE, finalBlock, requireCipher } from '../node/Cipher';
import { eagerly, runAll } from '../node/eagerly';
import type { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import type { Sink } from './Sink';
import type { Timeout } from './Timeout';
import { checkOffsetAndCount } from './Util';

/** Encrypts or decrypts what is written. The last block follows when this is closed. */
export class CipherSink<C extends Cipher = Cipher> extends AutoCloseable implements Sink {
  private closed = false;

  constructor(
    private readonly sink: BufferedSink,
    readonly cipher: C,
  ) {
    super();
    requireCipher(cipher);
  }

  async write(source: Buffer, byteCount: number): Promise<void> {
    checkOffsetAndCount(source.size, 0, byteCount);
    do {
      if (this.closed) throw new IllegalStateException('closed');
      if (byteCount > 0) byteCount -= this.update(source, byteCount);
      await this.sink.emitCompleteSegments();
    } while (byteCount > 0);
  }

  private update(source: Buffer, remaining: number): number {
    const { data, pos, limit } = source.head!;
    const count = Math.min(remaining, limit - pos, CIPHER_STEP_SIZE);
    this.sink.buffer.adopt(this.cipher.update(viewOf(data, pos, pos + count)));
    source.skip(count);
    return count;
  }

  flush(): Awaitable<void> {
    return this.sink.flush();
  }

  timeout(): Timeout {
    return this.sink.timeout();
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    return eagerly(
      runAll(
        () => this.doFinal(),
        () => this.sink.close(),
      ),
    );
  }

  private doFinal(): void {
    this.sink.buffer.adopt(finalBlock(this.cipher));
  }
}
