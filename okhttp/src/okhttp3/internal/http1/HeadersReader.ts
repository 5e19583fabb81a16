import type { Awaitable, BufferedSource } from '@okhttp-ts/okio';
import { Headers } from '../../Headers';
import { HEADER_LIMIT } from '../HeadersCommon';

/** Reads the lines of a message's head, up to one limit for them all. */
export class HeadersReader {
  private headerLimit = HEADER_LIMIT;
  /** Lines that were decoded ahead, from `pos` on. The last of them is blank. */
  private lines = '';
  private pos = 0;

  constructor(readonly source: BufferedSource) {}

  /** Synchronous if everything up to the blank line has arrived, as it usually has. */
  readLine(): Awaitable<string> {
    if (this.pos < this.lines.length || this.decodeAhead()) return this.nextLine();
    return this.awaitLine();
  }

  readHeaders(): Awaitable<Headers> {
    const result = new Headers.Builder();
    if (this.pos === this.lines.length && !this.decodeAhead()) return this.awaitHeaders(result);
    for (let line = this.nextLine(); line !== ''; line = this.nextLine()) result.addLenient(line);
    return new Headers(result.namesAndValues);
  }

  private async awaitLine(): Promise<string> {
    const line = await this.source.readUtf8LineStrict(this.headerLimit);
    this.headerLimit -= line.length;
    return line;
  }

  private async awaitHeaders(result: Headers.Builder): Promise<Headers> {
    for (let line = await this.awaitLine(); line !== ''; line = await this.awaitLine()) result.addLenient(line);
    return result.build();
  }

  /** If the first segment holds a blank line, decodes everything up to it at once. */
  private decodeAhead(): boolean {
    const buffer = this.source.buffer;
    if (buffer.head === null) return false;
    const { data, pos } = buffer.head;
    const limit = Math.min(buffer.head.limit, pos + this.headerLimit);
    for (let i = pos, lineStart = pos; i < limit; i++) {
      if (data[i] !== 0x0a) continue;
      if (i === lineStart || (i === lineStart + 1 && data[lineStart] === 0x0d)) {
        this.lines = buffer.readUtf8(i + 1 - pos);
        this.pos = 0;
        return true;
      }
      lineStart = i + 1;
    }
    return false;
  }

  private nextLine(): string {
    const { lines, pos } = this;
    const newline = lines.indexOf('\n', pos);
    const end = newline > pos && lines.charCodeAt(newline - 1) === 0x0d ? newline - 1 : newline;
    this.pos = newline + 1;
    this.headerLimit -= end - pos;
    return lines.slice(pos, end);
  }
}
