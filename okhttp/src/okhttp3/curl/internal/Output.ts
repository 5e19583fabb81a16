import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ignore } from '@okhttp-ts/okio/internal';
import { attempt, ExitCode, Failure } from './failures';

/** Where the response goes: standard output or a file. Each write waits until it has been taken. */
export class Output {
  private constructor(
    private readonly stream: Writable,
    private readonly file: string | null,
  ) {
    stream.on('error', ignore); // The write's callback has it too.
  }

  /** Null and `-` are standard output. */
  static async open(file: string | null): Promise<Output> {
    if (file === null || file === '-') return new Output(process.stdout, null);
    return attempt(ExitCode.WRITE, cannotWrite(file), async () => {
      const stream = createWriteStream(file);
      await once(stream, 'open');
      return new Output(stream, file);
    });
  }

  get isFile(): boolean {
    return this.file !== null;
  }

  async write(chunk: Uint8Array | string): Promise<void> {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => this.stream.write(chunk, done));
    if (!error) return;
    // A reader such as `head` has had all that it wants.
    if (this.file === null && (error.code === 'EPIPE' || error.code === 'ECONNRESET')) {
      throw new Failure(ExitCode.OK, 'the pipe was closed');
    }
    await attempt(ExitCode.WRITE, cannotWrite(this.file), () => Promise.reject(error));
  }

  async close(): Promise<void> {
    if (this.file !== null) await attempt(ExitCode.WRITE, cannotWrite(this.file), () => finished(this.stream.end()));
  }
}

function cannotWrite(file: string | null): string {
  return `cannot write ${file === null ? 'to standard output' : `'${file}'`}`;
}
