import { Buffer, IllegalArgumentException, IllegalStateException } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { CacheControl } from './CacheControl';
import { Headers } from './Headers';
import { HttpUrl } from './HttpUrl';
import { headersCheckSingleLine } from './internal/HeadersCommon';
import { GzipRequestBody } from './internal/http/GzipRequestBody';
import { HttpMethod } from './internal/http/HttpMethod';
import { isProbablyUtf8 } from './internal/IsProbablyUtf8';
import { EmptyTags, type Tags, type TagType, type TagValue } from './internal/Tags';
import { isSensitiveHeader } from './internal/UtilCommon';
import { RequestBody } from './RequestBody';

export type { TagType };

/** An HTTP request. It is immutable, provided that its body is. */
export class Request {
  readonly url: HttpUrl;
  readonly method: string;
  readonly headers: Headers;
  readonly body: RequestBody | null;
  /** The URL that the cache files this request under, in place of `url`. */
  readonly cacheUrlOverride: HttpUrl | null;
  /** @internal */
  readonly tags: Tags;
  private lazyCacheControl: CacheControl | null = null;

  constructor(options: Request.Options);
  /** @internal */
  constructor(builder: Request.Builder);
  constructor(from: Request.Options | Request.Builder) {
    const builder = from instanceof Request.Builder ? from : builderOf(from);
    if (builder._url === null) throw new IllegalStateException('url == null');
    this.url = builder._url;
    this.method = builder._method;
    this.headers = builder._headers instanceof Headers ? builder._headers : builder._headers.build();
    this.body = builder._body;
    this.cacheUrlOverride = builder._cacheUrlOverride;
    this.tags = builder._tags;
  }

  get isHttps(): boolean {
    return this.url.isHttps;
  }

  /** The last value of `name`. `headers.values(name)` gives them all. */
  header(name: string): string | null {
    return this.headers.get(name);
  }

  /** The tag stored under `type`, or the one stored without a type. */
  tag(): unknown;
  tag<T>(type: TagType<T>): TagValue<T> | null;
  tag(type: TagType<unknown> = Object): unknown {
    return this.tags.get(type);
  }

  newBuilder(): Request.Builder {
    return new Request.Builder(this);
  }

  get cacheControl(): CacheControl {
    return (this.lazyCacheControl ??= CacheControl.parse(this.headers));
  }

  toString(): string {
    return this.describe(this.url.toString(), this.tags === EmptyTags ? '' : `, tags=${this.tags.toString()}`);
  }

  /** @internal */
  [INSPECT](): string {
    return this.describe(this.url.toDisplayString(), '');
  }

  private describe(url: string, tags: string): string {
    const fields = [...this.headers].map(([name, value]) => `${name}:${isSensitiveHeader(name) ? '██' : value}`);
    return `Request{method=${this.method}, url=${url}${fields.length === 0 ? '' : `, headers=[${fields.join(', ')}]`}${tags}}`;
  }

  /** A shell command that makes this request. It includes credentials, and consumes a one-shot body. */
  async toCurl(includeBody = true): Promise<string> {
    const body = includeBody ? this.body : null;
    const contentType = this.body?.contentType()?.toString();
    const lines = [`curl ${shellEscape(this.url.toString())}`];

    if (this.method !== (body === null ? 'GET' : 'POST')) lines.push(`-X ${shellEscape(this.method)}`);
    const headers =
      contentType === undefined ? this.headers : this.headers.newBuilder().removeAll('Content-Type').build();
    for (const [name, value] of headers) lines.push(curlHeader(name, value));
    if (contentType !== undefined) lines.push(curlHeader('Content-Type', contentType));

    if (body !== null) {
      const content = new Buffer();
      await body.writeTo(content);
      if (await isProbablyUtf8(content)) {
        const text = content.readUtf8();
        // To `--data`, a leading @ names a file to upload.
        lines.push(`${text.startsWith('@') ? '--data-raw' : '--data'} ${shellEscape(text)}`);
      } else {
        lines.push(`--data-binary ${shellEscape(content.readByteString().hex())}`);
      }
    }
    return lines.join(' \\\n  ');
  }
}

export namespace Request {
  export interface Options {
    url: HttpUrl | URL | string;
    headers?: Headers.Like;
    /** By default `POST` if there is a body, and otherwise `GET`. */
    method?: string;
    body?: RequestBody | null;
  }

  export class Builder {
    /** @internal */ _url: HttpUrl | null;
    /** @internal */ _method: string;
    /** @internal Stays a `Headers`, uncopied, until it is edited. */
    _headers: Headers | Headers.Builder;
    /** @internal */ _body: RequestBody | null;
    /** @internal */ _cacheUrlOverride: HttpUrl | null;
    /** @internal */ _tags: Tags;

    constructor(request?: Request) {
      this._url = request?.url ?? null;
      this._method = request?.method ?? 'GET';
      this._headers = request?.headers ?? Headers.EMPTY;
      this._body = request?.body ?? null;
      this._cacheUrlOverride = request?.cacheUrlOverride ?? null;
      this._tags = request?.tags ?? EmptyTags;
    }

    /** `ws:` and `wss:` stand for `http:` and `https:`. */
    url(url: HttpUrl | URL | string): this {
      this._url = toHttpUrl('url', url);
      return this;
    }

    /** Replaces every value of `name`. */
    header(name: string, value: string): this {
      this.editHeaders().set(name, value);
      return this;
    }

    /** Adds a line, and keeps any others of that name. */
    addHeader(name: string, value: string): this {
      this.editHeaders().add(name, value);
      return this;
    }

    removeHeader(name: string): this {
      this.editHeaders().removeAll(name);
      return this;
    }

    /** Replaces all headers. */
    headers(headers: Headers.Like): this {
      if (typeof headers !== 'object' || headers === null) throw wrongType('headers', 'Headers or an object', headers);
      this._headers = headers instanceof Headers ? headers : Headers.of(headers);
      return this;
    }

    /** Replaces the `Cache-Control` header. */
    cacheControl(cacheControl: CacheControl): this {
      if (!(cacheControl instanceof CacheControl)) throw wrongType('cacheControl', 'a CacheControl', cacheControl);
      const value = cacheControl.toString();
      return value === '' ? this.removeHeader('Cache-Control') : this.header('Cache-Control', value);
    }

    get(): this {
      return this.method('GET', null);
    }

    head(): this {
      return this.method('HEAD', null);
    }

    post(body: RequestBody): this {
      return this.method('POST', body);
    }

    delete(body: RequestBody | null = RequestBody.EMPTY): this {
      return this.method('DELETE', body);
    }

    put(body: RequestBody): this {
      return this.method('PUT', body);
    }

    patch(body: RequestBody): this {
      return this.method('PATCH', body);
    }

    /** Uses the `QUERY` method. To set the query of the URL, see `HttpUrl.Builder`. */
    query(body: RequestBody): this {
      return this.method('QUERY', body);
    }

    method(method: string, body: RequestBody | null = null): this {
      requireString('method', method);
      if (method === '') throw new IllegalArgumentException('method.isEmpty() == true');
      // These would let a method rewrite the request line.
      if (method !== 'GET' && /[\0-\x20\x7f]/.test(method)) {
        throw new IllegalArgumentException(`Unexpected char in method: ${JSON.stringify(method)}`);
      }
      if (body === null) {
        if (HttpMethod.requiresRequestBody(method))
          throw new IllegalArgumentException(`method ${method} must have a request body.`);
      } else if (!(body instanceof RequestBody)) {
        throw wrongType('body', 'a RequestBody, such as RequestBody.create(content),', body);
      } else if (!HttpMethod.permitsRequestBody(method)) {
        throw new IllegalArgumentException(`method ${method} must not have a request body.`);
      }
      this._method = method;
      this._body = body;
      return this;
    }

    /** Attaches a value for interceptors and listeners to read. Null removes it. */
    tag(tag: unknown): this;
    tag<T>(type: TagType<T>, tag: NoInfer<T> | null): this;
    tag(...args: unknown[]): this {
      const [type, tag] = args.length < 2 ? [Object, args[0]] : args;
      this._tags = this._tags.plus(type as TagType<object>, (tag ?? null) as object | null);
      return this;
    }

    /** Files the response in the cache under another URL, which makes a `POST` cacheable. */
    cacheUrlOverride(cacheUrlOverride: HttpUrl | URL | string | null): this {
      this._cacheUrlOverride = cacheUrlOverride === null ? null : toHttpUrl('cacheUrlOverride', cacheUrlOverride);
      return this;
    }

    /** Compresses the body that was set, and says so in `Content-Encoding`. */
    gzip(): this {
      if (this._body === null) throw new IllegalStateException('cannot gzip a request that has no body');
      const contentEncoding = this._headers.get('Content-Encoding');
      if (contentEncoding !== null) throw new IllegalStateException(`Content-Encoding already set: ${contentEncoding}`);
      this._body = new GzipRequestBody(this._body);
      return this.addHeader('Content-Encoding', 'gzip');
    }

    build(): Request {
      return new Request(this);
    }

    private editHeaders(): Headers.Builder {
      return this._headers instanceof Headers ? (this._headers = this._headers.newBuilder()) : this._headers;
    }
  }
}

function builderOf(options: Request.Options): Request.Builder {
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object with a url', options);
  const { url, headers, body = null, method = body === null ? 'GET' : 'POST' } = options;
  const builder = new Request.Builder().url(url).method(method, body);
  return headers === undefined ? builder : builder.headers(headers);
}

function toHttpUrl(name: string, url: HttpUrl | URL | string): HttpUrl {
  if (url instanceof HttpUrl) return url;
  const string = typeof url === 'string' ? url : url?.href;
  if (typeof string !== 'string') throw wrongType(name, 'a string, HttpUrl or URL', url);
  return HttpUrl.get(string.startsWith('h') ? string : string.replace(/^ws(s?):/i, (_, s) => (s ? 'https:' : 'http:')));
}

function curlHeader(name: string, value: string): string {
  headersCheckSingleLine(value, name);
  return `-H ${shellEscape(`${name}: ${value}`)}`;
}

function shellEscape(string: string): string {
  return `'${string.replaceAll("'", "'\\''")}'`;
}
