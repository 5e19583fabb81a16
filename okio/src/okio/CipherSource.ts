import { AutoCloseable } from '../java/Closeable';
import { IllegalStateException } from '../java/exceptions';
import type { Awaitable } from '../node/Awaitable';
import { viewOf } from '../node/bytes';
import { type Cipher, CIPHER_STEP_SIZE, finalBlock, requireCipher } from '../node/Cipher';
import { Buffer } from './Buffer';
import type { BufferedSource } from './BufferedSource';
import type { Source } from './Source';
import type { Timeout } from './Timeout';
import { checkByteCount } from './Util';

/** Encrypts or decrypts what is read. Padding and tags have been verified once `read` returns -1. */
export class CipherSource<C extends Cipher = Cipher> extends AutoCloseable implements Source {
  private readonly buffer = new Buffer();
  private final = false;
  private closed = false;

  constructor(
    private readonly source: BufferedSource,
    readonly cipher: C,
  ) {
    super();
    requireCipher(cipher);
  }

  async read(sink: Buffer, byteCount: number): Promise<number> {
    checkByteCount(byteCount);
    this.checkOpen();
    if (byteCount === 0) return 0;
    await this.refill();
    return this.buffer.read(sink, byteCount);
  }

  private async refill(): Promise<void> {
    while (this.buffer.size === 0 && !this.final) {
      const exhausted = await this.source.exhausted();
      this.checkOpen();
      if (exhausted) this.doFinal();
      else this.update();
    }
  }

  private update(): void {
    const { data, pos, limit } = this.source.buffer.head!;
    const count = Math.min(limit - pos, CIPHER_STEP_SIZE);
    this.buffer.adopt(this.cipher.update(viewOf(data, pos, pos + count)));
    this.source.buffer.skip(count);
  }

  private doFinal(): void {
    this.buffer.adopt(finalBlock(this.cipher));
    // Only now, so that reading again after a failure fails again rather than ending cleanly.
    this.final = true;
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  close(): Awaitable<void> {
    this.closed = true;
    return this.source.close();
  }

  private checkOpen(): void {
    if (this.closed) throw new IllegalStateException('closed');
  }
}
