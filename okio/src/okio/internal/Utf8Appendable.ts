import type { Appendable } from '../../java/Appendable';
import type { BufferedSink } from '../BufferedSink';
import { stringRange } from '../Utf8';

/** Holds back the first half of a surrogate pair until it sees what follows. */
export class Utf8Appendable implements Appendable {
  private savedHighSurrogate = '';

  constructor(private readonly sink: BufferedSink) {}

  append(text: string | null, beginIndex = 0, endIndex?: number): this {
    const string = this.savedHighSurrogate + stringRange(text === null ? 'null' : text, beginIndex, endIndex);
    const end = (string.charCodeAt(string.length - 1) & 0xfc00) === 0xd800 ? string.length - 1 : string.length;
    this.sink.writeUtf8(string, 0, end);
    this.savedHighSurrogate = string.slice(end);
    return this;
  }

  /** Writes what is held back, which can no longer be completed. */
  finish(): void {
    this.sink.writeUtf8(this.savedHighSurrogate);
    this.savedHighSurrogate = '';
  }
}
