import type { Buffer } from '@okhttp-ts/okio';
import { asNodeBuffer, ignore, lazy } from '@okhttp-ts/okio/internal';
import type { Headers as OkHeaders } from '../../okhttp3/Headers';
import { MAX_ARRAY_BYTES, MAX_STRING_BYTES } from '../../okhttp3/internal/node/bufferAll';
import { webByteStream } from '../../okhttp3/internal/node/webByteStream';
import { bodyUnusable } from './errors';
import type { FetchBody } from './FetchBody';
import { responseHeaders, toByteString } from './headers';
import { isDisturbed } from './requestBody';

/** All of a response but its body. Clones share it. */
export interface ResponseHead {
  readonly url: string;
  readonly redirected: boolean;
  readonly status: number;
  readonly statusText: string;
  readonly headers: OkHeaders;
}

export function newResponse(head: ResponseHead, body: FetchBody | null): Response {
  inheritFromResponse();
  return new FetchResponse(head, body, null) as unknown as Response;
}

/** Not before the first response, because touching the global loads Node's own fetch. */
const inheritFromResponse = lazy(() => {
  Reflect.deleteProperty(FetchResponse.prototype, 'constructor');
  for (const name of Object.getOwnPropertyNames(FetchResponse.prototype)) {
    Object.defineProperty(FetchResponse.prototype, name, { enumerable: true });
  }
  return Object.setPrototypeOf(FetchResponse.prototype, Response.prototype) as object;
});

/** A `Response` that makes its `Headers` and its web stream only if asked: they cost more than the call. */
class FetchResponse {
  readonly #head: ResponseHead;
  #headers: Headers | null = null;
  /** Null once the body has been read, or has become `#stream`. */
  #content: FetchBody | null;
  #stream: ReadableStream<Uint8Array> | null;
  #readDirectly = false;

  constructor(head: ResponseHead, content: FetchBody | null, stream: ReadableStream<Uint8Array> | null) {
    this.#head = head;
    this.#content = content;
    this.#stream = stream;
  }

  get type(): string {
    return 'basic';
  }

  get url(): string {
    return this.#head.url;
  }

  get redirected(): boolean {
    return this.#head.redirected;
  }

  get status(): number {
    return this.#head.status;
  }

  get ok(): boolean {
    return this.#head.status >= 200 && this.#head.status <= 299;
  }

  get statusText(): string {
    return toByteString(this.#head.statusText);
  }

  get headers(): Headers {
    return (this.#headers ??= responseHeaders(this.#head.headers));
  }

  get body(): ReadableStream<Uint8Array> | null {
    if (this.#content !== null) {
      this.#content.closeWhenAbandoned();
      this.#stream = webByteStream(this.#content);
      this.#content = null;
    }
    if (this.#readDirectly && this.#stream === null) {
      this.#stream = new ReadableStream({ start: (controller) => controller.close() });
      this.#stream.getReader().read().catch(ignore);
    }
    return this.#stream;
  }

  get bodyUsed(): boolean {
    return this.#stream === null ? this.#readDirectly : isDisturbed(this.#stream);
  }

  clone(): FetchResponse {
    if (this.bodyUsed || this.#stream?.locked) throw new TypeError('Response.clone: Body has already been consumed.');
    const [mine, theirs] = this.body?.tee() ?? [null, null];
    this.#stream = mine;
    return new FetchResponse(this.#head, null, theirs);
  }

  text(): Promise<string> {
    return this.#take()?.readAll(MAX_STRING_BYTES, readText) ?? this.#viaPlatform((it) => it.text());
  }

  async json(): Promise<unknown> {
    return JSON.parse(await FetchResponse.prototype.text.call(this));
  }

  arrayBuffer(): Promise<ArrayBufferLike> {
    const read = (buffer: Buffer): ArrayBufferLike => buffer.readByteArray().buffer;
    return this.#take()?.readAll(MAX_ARRAY_BYTES, read) ?? this.#viaPlatform((it) => it.arrayBuffer());
  }

  async bytes(): Promise<Uint8Array> {
    return new Uint8Array(await FetchResponse.prototype.arrayBuffer.call(this));
  }

  blob(): Promise<Blob> {
    return this.#viaPlatform((it) => it.blob());
  }

  formData(): Promise<FormData> {
    return this.#viaPlatform((it) => it.formData());
  }

  #take(): FetchBody | null {
    const content = this.#content;
    this.#content = null;
    this.#readDirectly ||= content !== null;
    return content;
  }

  async #viaPlatform<T>(read: (response: Response) => Promise<T>): Promise<T> {
    if (this.bodyUsed || this.#stream?.locked) throw bodyUnusable();
    return read(new Response(this.body, { headers: this.headers }));
  }
}

/** To fetch all text is UTF-8, whatever the `Content-Type` says. Okio would replace malformed bytes as Java does. */
function readText(buffer: Buffer): string {
  const { head } = buffer;
  if (head === null) return '';
  const text =
    head.next === head
      ? head.data.toString('utf8', head.pos, head.limit)
      : asNodeBuffer(buffer.readByteArray()).toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
