import { type BufferedSink, Charset, UnsupportedOperationException } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { elementAt } from './internal/Lists';
import { canonicalize, FORM_ENCODE_SET, percentDecode } from './internal/url/Url';
import { MediaType } from './MediaType';
import { RequestBody } from './RequestBody';

const CONTENT_TYPE = MediaType.get('application/x-www-form-urlencoded');

/** The fields of an HTML form, URL-encoded. */
export class FormBody extends RequestBody {
  /** @internal */
  constructor(
    private readonly encodedNames: readonly string[],
    private readonly encodedValues: readonly string[],
  ) {
    super();
  }

  /** The number of fields. */
  get size(): number {
    return this.encodedNames.length;
  }

  encodedName(index: number): string {
    return elementAt(this.encodedNames, index);
  }

  name(index: number): string {
    return percentDecode(this.encodedName(index), true);
  }

  encodedValue(index: number): string {
    return elementAt(this.encodedValues, index);
  }

  value(index: number): string {
    return percentDecode(this.encodedValue(index), true);
  }

  contentType(): MediaType {
    return CONTENT_TYPE;
  }

  override contentLength(): number {
    return this.content().length; // It is all ASCII.
  }

  writeTo(sink: BufferedSink): void {
    sink.buffer.writeUtf8(this.content());
  }

  private content(): string {
    return this.encodedNames.map((name, i) => `${name}=${this.encodedValues[i]}`).join('&');
  }

  /** @internal Values are left out, because forms carry passwords. */
  override [INSPECT](): string {
    return `FormBody(${this.encodedNames.join(', ')})`;
  }
}

export namespace FormBody {
  export class Builder {
    private readonly names: string[] = [];
    private readonly values: string[] = [];

    /** `charset` gives the bytes of the characters that are escaped. It is UTF-8 by default. */
    constructor(private readonly charset: Charset | null = null) {
      if (charset !== null && !(charset instanceof Charset)) throw wrongType('charset', 'a Charset', charset);
      if (charset?.canEncode() === false) throw new UnsupportedOperationException(`Cannot encode text as ${charset}`);
    }

    add(name: string, value: string): this {
      return this.addField(name, value, false);
    }

    /** Like `add`, but `%20` and `+` are left to mean a space. */
    addEncoded(name: string, value: string): this {
      return this.addField(name, value, true);
    }

    private addField(name: string, value: string, alreadyEncoded: boolean): this {
      requireString('name', name);
      requireString('value', value);
      const options = { alreadyEncoded, plusIsSpace: alreadyEncoded, charset: this.charset };
      this.names.push(canonicalize(name, FORM_ENCODE_SET, options));
      this.values.push(canonicalize(value, FORM_ENCODE_SET, options));
      return this;
    }

    build(): FormBody {
      return new FormBody([...this.names], [...this.values]);
    }

    /** @internal */
    [INSPECT](): string {
      return `FormBody.Builder(${this.names.join(', ')})`;
    }
  }
}
