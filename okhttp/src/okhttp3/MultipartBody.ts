import {
  type Awaitable,
  type BufferedSink,
  ForwardingSink,
  IllegalArgumentException,
  IllegalStateException,
  Okio,
  Utf8,
} from '@okhttp-ts/okio';
import { andThen, INSPECT, isPromise, nodeCrypto, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { Headers } from './Headers';
import { headersCheckSingleLine } from './internal/HeadersCommon';
import { elementAt } from './internal/Lists';
import { RELEASE } from './internal/node/HeldBodies';
import { MediaType } from './MediaType';
import { RequestBody } from './RequestBody';

const CRLF = '\r\n';

/** A body of several parts, as RFC 2387 defines it. Parts are streamed, not gathered in memory. */
export class MultipartBody extends RequestBody {
  private readonly _contentType: MediaType;
  private _contentLength = -1;

  /** @internal */
  constructor(
    readonly boundary: string,
    /** The type without its `boundary` parameter. */
    readonly type: MediaType,
    readonly parts: readonly MultipartBody.Part[],
  ) {
    super();
    this._contentType = MediaType.get(`${type}; boundary=${boundary}`);
  }

  /** The number of parts. */
  get size(): number {
    return this.parts.length;
  }

  part(index: number): MultipartBody.Part {
    return elementAt(this.parts, index);
  }

  override isOneShot(): boolean {
    return this.parts.some((part) => part.body.isOneShot());
  }

  contentType(): MediaType {
    return this._contentType;
  }

  /** -1 if any part's length is unknown. This is a promise only if some part's is. */
  override contentLength(): Awaitable<number> {
    if (this._contentLength !== -1) return this._contentLength;
    return andThen(this.countBytes(0, 0), (length) => (this._contentLength = length));
  }

  async writeTo(sink: BufferedSink): Promise<void> {
    for (const part of this.parts) {
      sink.writeUtf8(this.head(part));
      await Okio.use(Okio.buffer(new NoCloseSink(sink)), (partSink) => part.body.writeTo(partSink));
      sink.writeUtf8(CRLF);
    }
    sink.writeUtf8(this.tail());
  }

  /** @internal */
  override [RELEASE](): void {
    for (const part of this.parts) part.body[RELEASE]?.();
  }

  /** Adds to `total` the bytes from part `index` onwards. */
  private countBytes(index: number, total: number): Awaitable<number> {
    while (index < this.parts.length && total !== -1) {
      const part = this.parts[index++];
      const withoutBody = total + Utf8.size(this.head(part)) + CRLF.length;
      const plus = (length: number): number => (length === -1 ? -1 : withoutBody + length);
      const length = part.body.contentLength();
      if (isPromise(length)) return length.then((known) => this.countBytes(index, plus(known)));
      total = plus(length);
    }
    return total === -1 ? -1 : total + Utf8.size(this.tail());
  }

  private head({ headers, body }: MultipartBody.Part): string {
    let result = `--${this.boundary}${CRLF}`;
    for (const [name, value] of headers ?? []) result += `${name}: ${value}${CRLF}`;
    const contentType = body.contentType()?.toString();
    if (contentType === undefined) return result + CRLF;
    headersCheckSingleLine(contentType, 'Content-Type');
    return `${result}Content-Type: ${contentType}${CRLF}${CRLF}`;
  }

  private tail(): string {
    return `--${this.boundary}--${CRLF}`;
  }

  /** @internal */
  override [INSPECT](): string {
    return `MultipartBody(${this.type}, ${this.size} ${this.size === 1 ? 'part' : 'parts'})`;
  }
}

export namespace MultipartBody {
  /** One part: a body, and headers of its own. */
  export class Part {
    private constructor(
      readonly headers: Headers | null,
      readonly body: RequestBody,
    ) {}

    /** The body supplies `Content-Type`, so `headers` must not. Nor may they hold `Content-Length`. */
    static create(body: RequestBody): Part;
    static create(headers: Headers | null, body: RequestBody): Part;
    static create(...args: [RequestBody] | [Headers | null, RequestBody]): Part {
      const [headers, body] = args.length === 1 ? [null, args[0]] : args;
      if (headers !== null && !(headers instanceof Headers)) throw wrongType('headers', 'Headers or null', headers);
      if (!(body instanceof RequestBody)) throw wrongType('body', 'a RequestBody', body);
      for (const name of ['Content-Type', 'Content-Length']) {
        if (headers?.values(name).length) throw new IllegalArgumentException(`Unexpected header: ${name}`);
      }
      for (const [name, value] of headers ?? []) headersCheckSingleLine(value, name);
      return new Part(headers, body);
    }

    /** A form field, or a file if `filename` is not null. */
    static createFormData(name: string, value: string): Part;
    static createFormData(name: string, filename: string | null, body: RequestBody): Part;
    static createFormData(name: string, ...args: FormDataArguments): Part {
      requireString('name', name);
      if (args.length < 2) {
        requireString('value', args[0]);
        return Part.createFormData(name, null, RequestBody.create(args[0]));
      }

      const [filename, body] = args;
      let disposition = `form-data; name=${quotedString(name)}`;
      if (filename !== null) {
        requireString('filename', filename);
        disposition += `; filename=${quotedString(filename)}`;
      }
      return Part.create(new Headers.Builder().addUnsafeNonAscii('Content-Disposition', disposition).build(), body!);
    }

    /** @internal */
    [INSPECT](): string {
      return `MultipartBody.Part(${this.headers?.get('Content-Disposition') ?? this.body.contentType() ?? ''})`;
    }
  }

  export class Builder {
    private type = MIXED;
    private readonly parts: Part[] = [];

    /** `boundary` must occur in no part. The default, a random UUID, cannot be guessed. */
    constructor(private readonly boundary: string = nodeCrypto().randomUUID()) {
      requireString('boundary', boundary);
      headersCheckSingleLine(boundary, 'boundary');
    }

    /** `MIXED` by default. An HTML form is `FORM`. */
    setType(type: MediaType | string): this {
      if (typeof type === 'string') type = MediaType.get(type);
      if (!(type instanceof MediaType)) throw wrongType('type', 'a MediaType or a string', type);
      if (type.type !== 'multipart') throw new IllegalArgumentException(`multipart != ${type}`);
      this.type = type;
      return this;
    }

    addPart(part: Part | RequestBody): this;
    addPart(headers: Headers | null, body: RequestBody): this;
    addPart(...args: [Part | RequestBody] | [Headers | null, RequestBody]): this {
      if (args.length === 2) this.parts.push(Part.create(...args));
      else this.parts.push(args[0] instanceof Part ? args[0] : Part.create(args[0]));
      return this;
    }

    addFormDataPart(name: string, value: string): this;
    addFormDataPart(name: string, filename: string | null, body: RequestBody): this;
    addFormDataPart(name: string, ...args: FormDataArguments): this {
      return this.addPart(Part.createFormData(name, ...(args as [string])));
    }

    build(): MultipartBody {
      if (this.parts.length === 0) throw new IllegalStateException('Multipart body must have at least one part.');
      return new MultipartBody(this.boundary, this.type, Object.freeze([...this.parts]));
    }
  }

  /** Independent parts, in an order that matters. */
  export const MIXED: MediaType = MediaType.get('multipart/mixed');
  /** The same content in several formats. */
  export const ALTERNATIVE: MediaType = MediaType.get('multipart/alternative');
  /** Like `MIXED`, but a part without a type is `message/rfc822`. */
  export const DIGEST: MediaType = MediaType.get('multipart/digest');
  /** Like `MIXED`, but order does not matter. */
  export const PARALLEL: MediaType = MediaType.get('multipart/parallel');
  /** The fields and files of an HTML form. */
  export const FORM: MediaType = MediaType.get('multipart/form-data');
}

type FormDataArguments = [value: string] | [filename: string | null, body: RequestBody];

/** Escapes as browsers do. */
function quotedString(key: string): string {
  return `"${key.replace(/["\r\n]/g, encodeURIComponent)}"`;
}

/** Keeps a part that closes its sink from ending the whole body. */
class NoCloseSink extends ForwardingSink {
  override close(): void {}
}
