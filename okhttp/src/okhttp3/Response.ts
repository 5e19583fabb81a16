import { AutoCloseable, Buffer, IllegalArgumentException, IllegalStateException, type Socket } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { CacheControl } from './CacheControl';
import type { Challenge } from './Challenge';
import { Handshake } from './Handshake';
import { Headers } from './Headers';
import type { Exchange } from './internal/connection/Exchange';
import { parseChallenges } from './internal/http/HttpHeaders';
import { implementing, type OrFunction } from './internal/OneMethod';
import { Protocol } from './Protocol';
import { Request } from './Request';
import { ResponseBody } from './ResponseBody';
import { TrailersSource } from './TrailersSource';

/**
 * An HTTP response. All of it is immutable but the body, which can be read once and holds a
 * connection until it is read to its end or closed.
 */
export class Response extends AutoCloseable {
  /** The request that this answers, which after a redirect is not the first one. */
  readonly request: Request;
  readonly protocol: Protocol;
  /** The reason phrase, such as `Not Found`. HTTP/2 has none. */
  readonly message: string;
  readonly code: number;
  /** Null without TLS. */
  readonly handshake: Handshake | null;
  readonly headers: Headers;
  /** Can be read once, and holds the connection until it is read to its end or closed. */
  readonly body: ResponseBody;
  /** The connection itself, after a successful upgrade. */
  readonly socket: Socket | null;
  /** What the server sent, without its body. Null if the network was not used. */
  readonly networkResponse: Response | null;
  /** What the cache held, without its body. Null if the cache was not used. */
  readonly cacheResponse: Response | null;
  /** The redirect or challenge that led here, without its body. */
  readonly priorResponse: Response | null;
  /** When the request was sent. For a cached response, that was the original request. */
  readonly sentRequestAtMillis: number;
  /** When the headers arrived. For a cached response, those were the original ones. */
  readonly receivedResponseAtMillis: number;
  /** @internal */
  readonly exchange: Exchange | null;
  /** @internal */
  readonly trailersSource: TrailersSource;
  private lazyCacheControl: CacheControl | null = null;

  /** @internal */
  constructor(builder: Response.Builder) {
    super();
    this.request = builder._request!;
    this.protocol = builder._protocol!;
    this.message = builder._message!;
    this.code = builder._code;
    this.handshake = builder._handshake;
    this.headers = builder._headers instanceof Headers ? builder._headers : builder._headers.build();
    this.body = builder._body;
    this.socket = builder._socket;
    this.networkResponse = builder._networkResponse;
    this.cacheResponse = builder._cacheResponse;
    this.priorResponse = builder._priorResponse;
    this.sentRequestAtMillis = builder._sentRequestAtMillis;
    this.receivedResponseAtMillis = builder._receivedResponseAtMillis;
    this.exchange = builder._exchange;
    this.trailersSource = builder._trailersSource;
  }

  /** True for 200 to 299. */
  get isSuccessful(): boolean {
    return this.code >= 200 && this.code <= 299;
  }

  /** The last value of `name`. `headers.values(name)` gives them all. */
  header(name: string): string | null;
  header<T extends string | null>(name: string, defaultValue: T): string | T;
  header(name: string, defaultValue: string | null = null): string | null {
    return this.headers.get(name) ?? defaultValue;
  }

  /** Waits for the trailers, discarding whatever is unread of the body. */
  async trailers(): Promise<Headers> {
    return this.trailersSource.get();
  }

  /** The trailers if they have arrived, and otherwise null. */
  peekTrailers(): Headers | null {
    return this.trailersSource.peek?.() ?? null;
  }

  /** Copies up to `byteCount` bytes of the body into memory, leaving the body unread. */
  async peekBody(byteCount: number): Promise<ResponseBody> {
    const peeked = this.body.source().peek();
    await peeked.request(byteCount);
    const buffer = new Buffer();
    buffer.write(peeked.buffer, Math.min(byteCount, peeked.buffer.size));
    return ResponseBody.create(buffer, this.body.contentType(), buffer.size);
  }

  newBuilder(): Response.Builder {
    return new Response.Builder(this);
  }

  get isRedirect(): boolean {
    return (this.code >= 300 && this.code <= 303) || this.code === 307 || this.code === 308;
  }

  /** The challenges of a 401 or 407 response. */
  challenges(): readonly Challenge[] {
    if (this.code !== 401 && this.code !== 407) return [];
    return parseChallenges(this.headers, this.code === 401 ? 'WWW-Authenticate' : 'Proxy-Authenticate');
  }

  get cacheControl(): CacheControl {
    return (this.lazyCacheControl ??= CacheControl.parse(this.headers));
  }

  /** Closes the body. This need not be awaited. */
  close(): Promise<void> {
    return this.body.close();
  }

  override toString(): string {
    return this.describe(this.request.url.toString());
  }

  /** @internal */
  [INSPECT](): string {
    return this.describe(this.request.url.toDisplayString());
  }

  private describe(url: string): string {
    return `Response{protocol=${this.protocol.toString()}, code=${this.code}, message=${this.message}, url=${url}}`;
  }
}

export namespace Response {
  export class Builder {
    /** @internal */ _request: Request | null;
    /** @internal */ _protocol: Protocol | null;
    /** @internal */ _code: number;
    /** @internal */ _message: string | null;
    /** @internal */ _handshake: Handshake | null;
    /** @internal Stays a `Headers`, uncopied, until it is edited. */
    _headers: Headers | Headers.Builder;
    /** @internal */ _body: ResponseBody;
    /** @internal */ _socket: Socket | null;
    /** @internal */ _networkResponse: Response | null;
    /** @internal */ _cacheResponse: Response | null;
    /** @internal */ _priorResponse: Response | null;
    /** @internal */ _sentRequestAtMillis: number;
    /** @internal */ _receivedResponseAtMillis: number;
    /** @internal */ _exchange: Exchange | null;
    /** @internal */ _trailersSource: TrailersSource;

    constructor(response?: Response) {
      this._request = response?.request ?? null;
      this._protocol = response?.protocol ?? null;
      this._code = response?.code ?? -1;
      this._message = response?.message ?? null;
      this._handshake = response?.handshake ?? null;
      this._headers = response?.headers ?? Headers.EMPTY;
      this._body = response?.body ?? ResponseBody.EMPTY;
      this._socket = response?.socket ?? null;
      this._networkResponse = response?.networkResponse ?? null;
      this._cacheResponse = response?.cacheResponse ?? null;
      this._priorResponse = response?.priorResponse ?? null;
      this._sentRequestAtMillis = response?.sentRequestAtMillis ?? 0;
      this._receivedResponseAtMillis = response?.receivedResponseAtMillis ?? 0;
      this._exchange = response?.exchange ?? null;
      this._trailersSource = response?.trailersSource ?? TrailersSource.EMPTY;
    }

    request(request: Request): this {
      if (!(request instanceof Request)) throw wrongType('request', 'a Request', request);
      this._request = request;
      return this;
    }

    protocol(protocol: Protocol): this {
      if (!(protocol instanceof Protocol)) throw wrongType('protocol', 'a Protocol', protocol);
      this._protocol = protocol;
      return this;
    }

    code(code: number): this {
      requireNumber('code', code);
      this._code = code;
      return this;
    }

    message(message: string): this {
      requireString('message', message);
      this._message = message;
      return this;
    }

    handshake(handshake: Handshake | null): this {
      if (handshake !== null && !(handshake instanceof Handshake))
        throw wrongType('handshake', 'a Handshake or null', handshake);
      this._handshake = handshake;
      return this;
    }

    /** Replaces every value of `name`. */
    header(name: string, value: string): this {
      this.editHeaders().set(name, value);
      return this;
    }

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

    body(body: ResponseBody): this {
      if (!(body instanceof ResponseBody)) throw wrongType('body', 'a ResponseBody', body);
      this._body = body;
      return this;
    }

    socket(socket: Socket): this {
      if (typeof socket?.cancel !== 'function') throw wrongType('socket', "Okio's Socket", socket);
      this._socket = socket;
      return this;
    }

    networkResponse(networkResponse: Response | null): this {
      this._networkResponse = checkSupportResponse('networkResponse', networkResponse);
      return this;
    }

    cacheResponse(cacheResponse: Response | null): this {
      this._cacheResponse = checkSupportResponse('cacheResponse', cacheResponse);
      return this;
    }

    priorResponse(priorResponse: Response | null): this {
      checkResponse('priorResponse', priorResponse);
      this._priorResponse = priorResponse;
      return this;
    }

    trailers(trailersSource: OrFunction<TrailersSource, 'get'>): this {
      this._trailersSource = implementing<TrailersSource, 'get'>('trailersSource', 'get', trailersSource);
      return this;
    }

    sentRequestAtMillis(sentRequestAtMillis: number): this {
      requireNumber('sentRequestAtMillis', sentRequestAtMillis);
      this._sentRequestAtMillis = sentRequestAtMillis;
      return this;
    }

    receivedResponseAtMillis(receivedResponseAtMillis: number): this {
      requireNumber('receivedResponseAtMillis', receivedResponseAtMillis);
      this._receivedResponseAtMillis = receivedResponseAtMillis;
      return this;
    }

    /** @internal */
    initExchange(exchange: Exchange): void {
      this._exchange = exchange;
    }

    build(): Response {
      if (this._code < 0) throw new IllegalStateException(`code < 0: ${this._code}`);
      if (this._request === null) throw new IllegalStateException('request == null');
      if (this._protocol === null) throw new IllegalStateException('protocol == null');
      if (this._message === null) throw new IllegalStateException('message == null');
      return new Response(this);
    }

    private editHeaders(): Headers.Builder {
      return this._headers instanceof Headers ? (this._headers = this._headers.newBuilder()) : this._headers;
    }

    /** @internal */
    [INSPECT](): string {
      return `Response.Builder{code=${this._code}}`;
    }
  }
}

function checkSupportResponse(name: string, response: Response | null): Response | null {
  checkResponse(name, response);
  if (response?.networkResponse) throw new IllegalArgumentException(`${name}.networkResponse != null`);
  if (response?.cacheResponse) throw new IllegalArgumentException(`${name}.cacheResponse != null`);
  if (response?.priorResponse) throw new IllegalArgumentException(`${name}.priorResponse != null`);
  return response;
}

function checkResponse(name: string, response: Response | null): void {
  if (response !== null && !(response instanceof Response)) throw wrongType(name, 'a Response or null', response);
}
