import { Headers, type WebSocketListener } from '@okhttp-ts/okhttp';
import { addHeaderLenient, checkListener, implementing, type OrFunction, Settings } from '@okhttp-ts/okhttp/internal';
import { Buffer, ByteString, IllegalArgumentException, IndexOutOfBoundsException, TimeUnit } from '@okhttp-ts/okio';
import { encodeUtf8, INSPECT, isUint8Array, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { toMockResponseBody } from './internal/BufferMockResponseBody';
import { parseInteger } from './internal/parseInteger';
import type { MockResponseBody } from './MockResponseBody';
import { PushPromise } from './PushPromise';
import { SocketEffect } from './SocketEffect';
import type { SocketHandler } from './SocketHandler';

/** A response for the server to play, with any delays and faults. It is immutable, and may be served many times. */
export class MockResponse {
  /** The status line, such as `HTTP/1.1 200 OK`. */
  readonly status: string;

  get code(): number {
    return parseInteger(statusParts(this.status)[1]);
  }

  get message(): string {
    const parts = statusParts(this.status);
    if (parts.length === 2) throw new IndexOutOfBoundsException('Index 2 out of bounds for length 2');
    return parts.slice(2).join(' ');
  }

  readonly headers: Headers;
  readonly trailers: Headers;

  // No more than one of these three is set.
  readonly body: MockResponseBody | null;
  readonly webSocketListener: WebSocketListener.Like | null;
  readonly socketHandler: SocketHandler | null;

  readonly inTunnel: boolean;
  readonly informationalResponses: readonly MockResponse[];

  readonly throttleBytesPerPeriod: number;
  readonly throttlePeriodNanos: number;

  readonly failHandshake: boolean;
  readonly onRequestStart: SocketEffect | null;
  readonly doNotReadRequestBody: boolean;
  readonly onRequestBody: SocketEffect | null;
  readonly onResponseStart: SocketEffect | null;
  readonly onResponseBody: SocketEffect | null;
  readonly onResponseEnd: SocketEffect | null;
  readonly shutdownServer: boolean;

  readonly headersDelayNanos: number;
  readonly bodyDelayNanos: number;
  readonly trailersDelayNanos: number;

  readonly pushPromises: readonly PushPromise[];
  readonly settings: Settings;

  /** By default, a 200 with an empty body. `MockResponse.Builder` offers everything else. */
  constructor(options?: MockResponse.Options);
  /** @internal */
  constructor(builder: MockResponse.Builder);
  constructor(from: MockResponse.Options | MockResponse.Builder = {}) {
    const builder = from instanceof MockResponse.Builder ? from : builderOf(from);
    this.status = builder.getStatus();
    this.headers = builder.getHeaders();
    this.trailers = builder.getTrailers();
    this.body = builder.getBody();
    this.socketHandler = builder.getSocketHandler();
    this.webSocketListener = builder.webSocketListener;
    this.inTunnel = builder.getInTunnel();
    this.informationalResponses = builder.informationalResponses;
    this.throttleBytesPerPeriod = builder.throttleBytesPerPeriod;
    this.throttlePeriodNanos = builder.throttlePeriodNanos;
    this.failHandshake = builder.getFailHandshake();
    this.onRequestStart = builder.getOnRequestStart();
    this.doNotReadRequestBody = builder.getDoNotReadRequestBody();
    this.onRequestBody = builder.getOnRequestBody();
    this.onResponseStart = builder.getOnResponseStart();
    this.onResponseBody = builder.getOnResponseBody();
    this.onResponseEnd = builder.getOnResponseEnd();
    this.shutdownServer = builder.getShutdownServer();
    this.headersDelayNanos = builder.headersDelayNanos;
    this.bodyDelayNanos = builder.bodyDelayNanos;
    this.trailersDelayNanos = builder.trailersDelayNanos;
    this.pushPromises = builder.pushPromises;
    this.settings = builder.getSettings();
  }

  newBuilder(): MockResponse.Builder {
    return new MockResponse.Builder(this);
  }

  toString(): string {
    return this.status;
  }

  /** @internal */
  [INSPECT](): string {
    return `MockResponse ${this.status}`;
  }
}

export namespace MockResponse {
  /** Anything that has a meaningful text, such as a number or an `HttpUrl`. */
  export type HeaderValue = { toString(): string };

  /** The content of a body. It is copied, and a string is encoded as UTF-8. */
  export type Content = string | Buffer | ByteString | Uint8Array;

  export interface Options {
    readonly code?: number;
    readonly headers?: Headers.Like;
    readonly body?: Content;
  }

  /** Scripts a response: its content, its timing and its faults. */
  export class Builder {
    private _inTunnel: boolean;
    private readonly _informationalResponses: MockResponse[];
    private _status: string;
    private _headers: Headers.Builder;
    private _trailers: Headers.Builder;
    private _body: MockResponseBody | null;
    private _socketHandler: SocketHandler | null;
    private _webSocketListener: WebSocketListener.Like | null;
    private _throttleBytesPerPeriod: number;
    private _throttlePeriodNanos: number;
    private _failHandshake: boolean;
    private _onRequestStart: SocketEffect | null;
    private _doNotReadRequestBody: boolean;
    private _onRequestBody: SocketEffect | null;
    private _onResponseStart: SocketEffect | null;
    private _onResponseBody: SocketEffect | null;
    private _onResponseEnd: SocketEffect | null;
    private _shutdownServer: boolean;
    private _headersDelayNanos: number;
    private _bodyDelayNanos: number;
    private _trailersDelayNanos: number;
    private readonly _pushPromises: PushPromise[];
    private _settings: Settings;

    getInTunnel(): boolean {
      return this._inTunnel;
    }

    get informationalResponses(): readonly MockResponse[] {
      return [...this._informationalResponses];
    }

    getStatus(): string {
      return this._status;
    }

    getCode(): number {
      return parseInteger(statusParts(this._status)[1]);
    }

    getHeaders(): Headers {
      return this._headers.build();
    }

    getTrailers(): Headers {
      return this._trailers.build();
    }

    getBody(): MockResponseBody | null {
      return this._body;
    }

    getSocketHandler(): SocketHandler | null {
      return this._socketHandler;
    }

    get webSocketListener(): WebSocketListener.Like | null {
      return this._webSocketListener;
    }

    get throttleBytesPerPeriod(): number {
      return this._throttleBytesPerPeriod;
    }

    get throttlePeriodNanos(): number {
      return this._throttlePeriodNanos;
    }

    getFailHandshake(): boolean {
      return this._failHandshake;
    }

    getOnRequestStart(): SocketEffect | null {
      return this._onRequestStart;
    }

    getDoNotReadRequestBody(): boolean {
      return this._doNotReadRequestBody;
    }

    getOnRequestBody(): SocketEffect | null {
      return this._onRequestBody;
    }

    getOnResponseStart(): SocketEffect | null {
      return this._onResponseStart;
    }

    getOnResponseBody(): SocketEffect | null {
      return this._onResponseBody;
    }

    getOnResponseEnd(): SocketEffect | null {
      return this._onResponseEnd;
    }

    getShutdownServer(): boolean {
      return this._shutdownServer;
    }

    get headersDelayNanos(): number {
      return this._headersDelayNanos;
    }

    get bodyDelayNanos(): number {
      return this._bodyDelayNanos;
    }

    get trailersDelayNanos(): number {
      return this._trailersDelayNanos;
    }

    get pushPromises(): readonly PushPromise[] {
      return [...this._pushPromises];
    }

    getSettings(): Settings {
      return copyOf(this._settings);
    }

    constructor();
    /** @internal */
    constructor(from: MockResponse);
    constructor(from?: MockResponse) {
      this._inTunnel = from?.inTunnel ?? false;
      this._informationalResponses = [...(from?.informationalResponses ?? [])];
      this._status = from?.status ?? 'HTTP/1.1 200 OK';
      this._headers = from?.headers.newBuilder() ?? new Headers.Builder().add('Content-Length', '0');
      this._trailers = from?.trailers.newBuilder() ?? new Headers.Builder();
      this._body = from?.body ?? null;
      this._socketHandler = from?.socketHandler ?? null;
      this._webSocketListener = from?.webSocketListener ?? null;
      this._throttleBytesPerPeriod = from?.throttleBytesPerPeriod ?? Infinity;
      this._throttlePeriodNanos = from?.throttlePeriodNanos ?? 0;
      this._failHandshake = from?.failHandshake ?? false;
      this._onRequestStart = from?.onRequestStart ?? null;
      this._doNotReadRequestBody = from?.doNotReadRequestBody ?? false;
      this._onRequestBody = from?.onRequestBody ?? null;
      this._onResponseStart = from?.onResponseStart ?? null;
      this._onResponseBody = from?.onResponseBody ?? null;
      this._onResponseEnd = from?.onResponseEnd ?? null;
      this._shutdownServer = from?.shutdownServer ?? false;
      this._headersDelayNanos = from?.headersDelayNanos ?? 0;
      this._bodyDelayNanos = from?.bodyDelayNanos ?? 0;
      this._trailersDelayNanos = from?.trailersDelayNanos ?? 0;
      this._pushPromises = [...(from?.pushPromises ?? [])];
      this._settings = from === undefined ? new Settings() : copyOf(from.settings);
    }

    /** Sets the status line to `code` and a generic reason, such as `Client Error`. */
    code(code: number): this {
      if (!Number.isInteger(code)) throw wrongType('code', 'an integer', code);
      return this.status(`HTTP/1.1 ${code} ${REASONS[Math.floor(code / 100) - 1] ?? 'Mock Response'}`);
    }

    /** Sets the whole status line, which need not be valid. */
    status(status: string): this {
      requireString('status', status);
      this._status = status;
      return this;
    }

    /** Removes every header, even the `Content-Length` or `Transfer-encoding` that came with the body. */
    clearHeaders(): this {
      this._headers = new Headers.Builder();
      return this;
    }

    /** Adds a header, given as `Name: value` or as a name and a value. */
    addHeader(header: string): this;
    addHeader(name: string, value: HeaderValue): this;
    addHeader(name: string, ...value: [HeaderValue?]): this {
      if (value.length === 0) this._headers.add(name);
      else this._headers.add(name, headerText(value[0]));
      return this;
    }

    /** Adds a header without checking that it is legal. */
    addHeaderLenient(name: string, value: HeaderValue): this {
      requireString('name', name);
      addHeaderLenient(this._headers, name, headerText(value));
      return this;
    }

    setHeader(name: string, value: HeaderValue): this {
      return this.removeHeader(name).addHeader(name, value);
    }

    removeHeader(name: string): this {
      this._headers.removeAll(name);
      return this;
    }

    /** Sets the body and its `Content-Length`. */
    body(body: MockResponseBody): this;
    body(body: Content): this;
    body(body: Content | MockResponseBody): this {
      const streamed = typeof (body as MockResponseBody)?.writeTo === 'function' && !(body instanceof Buffer);
      const value = streamed ? (body as MockResponseBody) : toMockResponseBody(bufferOf(body as Content));
      requireNumber('body.contentLength', value.contentLength);
      return this.setHeader('Content-Length', value.contentLength).payload(value, null, null);
    }

    /** Hands both streams to `socketHandler` after the headers, in place of a body. */
    socketHandler(socketHandler: OrFunction<SocketHandler, 'handle'>): this {
      return this.payload(null, implementing<SocketHandler, 'handle'>('socketHandler', 'handle', socketHandler), null);
    }

    /** Sets a body that is sent in chunks of up to `maxChunkSize` bytes. A `Buffer` is consumed. */
    chunkedBody(body: Content, maxChunkSize: number = Infinity): this {
      checkByteCount('maxChunkSize', maxChunkSize);
      const source = bufferOf(body);
      this.removeHeader('Content-Length').addHeader('Transfer-encoding: chunked');

      const encoded = new Buffer();
      while (source.size > 0) {
        const chunkSize = Math.min(source.size, maxChunkSize);
        encoded.writeUtf8(`${chunkSize.toString(16)}\r\n`).write(source, chunkSize);
        encoded.writeUtf8('\r\n');
      }
      // The server adds the trailers, and the empty line after them.
      return this.payload(toMockResponseBody(encoded.writeUtf8('0\r\n')), null, null);
    }

    /** Replaces every header, `Content-Length` included. */
    headers(headers: Headers.Like): this {
      this._headers = headersOf(headers).newBuilder();
      return this;
    }

    /** Over HTTP/1, trailers are sent only after a chunked body. */
    trailers(trailers: Headers.Like): this {
      this._trailers = headersOf(trailers).newBuilder();
      return this;
    }

    /** Makes the TLS handshake of the next connection fail. */
    failHandshake(): this {
      this._failHandshake = true;
      return this;
    }

    /** An effect before the request is read. Over HTTP/1 it applies to the first request of a connection only. */
    onRequestStart(socketEffect: SocketEffect | null): this {
      this._onRequestStart = checkEffect(socketEffect);
      return this;
    }

    /** Responds without reading the request body, then closes the stream (HTTP/2) or the socket (HTTP/1). */
    doNotReadRequestBody(): this {
      this._doNotReadRequestBody = true;
      return this.onResponseEnd(new SocketEffect.CloseStream(0));
    }

    /** An effect halfway through the request body. */
    onRequestBody(socketEffect: SocketEffect | null): this {
      this._onRequestBody = checkEffect(socketEffect);
      return this;
    }

    /** An effect after the request is read, in place of the response. */
    onResponseStart(socketEffect: SocketEffect | null): this {
      this._onResponseStart = checkEffect(socketEffect);
      return this;
    }

    /** An effect halfway through the response body. */
    onResponseBody(socketEffect: SocketEffect | null): this {
      this._onResponseBody = checkEffect(socketEffect);
      return this;
    }

    /** An effect after the whole response. */
    onResponseEnd(socketEffect: SocketEffect | null): this {
      this._onResponseEnd = checkEffect(socketEffect);
      return this;
    }

    /** Closes the server after this response. */
    shutdownServer(shutdownServer: boolean): this {
      if (typeof shutdownServer !== 'boolean') throw wrongType('shutdownServer', 'a boolean', shutdownServer);
      this._shutdownServer = shutdownServer;
      return this;
    }

    /** Pauses for `period` after every `bytesPerPeriod` bytes, of the request body and of the response body. */
    throttleBody(bytesPerPeriod: number, period: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      checkByteCount('bytesPerPeriod', bytesPerPeriod);
      this._throttlePeriodNanos = toNanos('period', period, unit);
      this._throttleBytesPerPeriod = bytesPerPeriod;
      return this;
    }

    headersDelay(delay: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._headersDelayNanos = toNanos('delay', delay, unit);
      return this;
    }

    /** A pause between the headers and the body. */
    bodyDelay(delay: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._bodyDelayNanos = toNanos('delay', delay, unit);
      return this;
    }

    trailersDelay(delay: number, unit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this._trailersDelayNanos = toNanos('delay', delay, unit);
      return this;
    }

    /** Over HTTP/2, pushes a stream along with this response. */
    addPush(promise: PushPromise): this {
      if (!(promise instanceof PushPromise)) throw wrongType('promise', 'a PushPromise', promise);
      this._pushPromises.push(promise);
      return this;
    }

    /** Over HTTP/2, sends `settings` ahead of this response. */
    settings(settings: Settings): this {
      if (!(settings instanceof Settings)) throw wrongType('settings', 'Settings', settings);
      this._settings = copyOf(settings);
      return this;
    }

    /** Accepts a WebSocket, whose server side reports to `listener`. This replaces the status and the body. */
    webSocketUpgrade(listener: WebSocketListener.Like): this {
      return this.payload(null, null, checkListener(listener))
        .status('HTTP/1.1 101 Switching Protocols')
        .setHeader('Connection', 'Upgrade')
        .setHeader('Upgrade', 'websocket');
    }

    /** Makes this the answer to a proxy's `CONNECT`. It is served before the connection starts TLS or HTTP/2. */
    inTunnel(): this {
      this._inTunnel = true;
      return this.removeHeader('Content-Length');
    }

    /** Sends a 1xx `response` as soon as the request headers are in, subject to its own `headersDelay`. */
    addInformationalResponse(response: MockResponse): this {
      requireMockResponse('response', response);
      this._informationalResponses.push(response);
      return this;
    }

    /** Sends `100 Continue` before reading the request body. */
    add100Continue(): this {
      return this.addInformationalResponse(new MockResponse({ code: 100 }));
    }

    clone(): Builder {
      return this.build().newBuilder();
    }

    build(): MockResponse {
      return new MockResponse(this);
    }

    private payload(
      body: MockResponseBody | null,
      socketHandler: SocketHandler | null,
      webSocketListener: WebSocketListener.Like | null,
    ): this {
      this._body = body;
      this._socketHandler = socketHandler;
      this._webSocketListener = webSocketListener;
      return this;
    }

    /** @internal */
    [INSPECT](): string {
      return `MockResponse.Builder{${this._status}}`;
    }
  }
}

const REASONS: readonly (string | undefined)[] = ['Informational', 'OK', 'Redirection', 'Client Error', 'Server Error'];

export function requireMockResponse(name: string, value: unknown): asserts value is MockResponse {
  if (!(value instanceof MockResponse)) throw wrongType(name, 'a MockResponse', value);
}

function builderOf(options: MockResponse.Options): MockResponse.Builder {
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  const { code = 200, headers, body = '', ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new TypeError(`unknown option '${unknown}': expected code, headers or body`);
  const builder = new MockResponse.Builder().code(code);
  return (headers === undefined ? builder : builder.headers(headers)).body(body);
}

function statusParts(status: string): string[] {
  const parts = status.split(' ');
  if (parts.length < 2) throw new IllegalArgumentException(`Unexpected status: ${status}`);
  return parts;
}

function headersOf(headers: Headers.Like): Headers {
  return headers instanceof Headers ? headers : Headers.of(headers);
}

function headerText(value: MockResponse.HeaderValue | undefined): string {
  if (value === undefined || value === null) throw wrongType('value', 'a string or a number', value);
  return value.toString();
}

function bufferOf(body: MockResponse.Content): Buffer {
  if (body instanceof Buffer) return body;
  const buffer = new Buffer();
  // A response keeps its body, so a segment that it took from the pool would never return.
  if (typeof body === 'string') buffer.adopt(encodeUtf8(body));
  else if (body instanceof ByteString || isUint8Array(body)) buffer.write(body);
  else throw wrongType('body', 'a string, Buffer, ByteString or Uint8Array', body);
  return buffer;
}

function copyOf(settings: Settings): Settings {
  const copy = new Settings();
  copy.merge(settings);
  return copy;
}

function checkEffect(effect: SocketEffect | null): SocketEffect | null {
  if (effect !== null && !(effect instanceof SocketEffect)) throw wrongType('socketEffect', 'a SocketEffect', effect);
  return effect;
}

/** A step of no bytes would never finish. */
function checkByteCount(name: string, value: number): void {
  requireNumber(name, value);
  if (value < 1 || Math.floor(value) !== value) {
    throw new IllegalArgumentException(`${name} must be a positive integer: ${value}`);
  }
}

function toNanos(name: string, duration: number, unit: TimeUnit): number {
  requireNumber(name, duration);
  if (!(unit instanceof TimeUnit)) throw wrongType('unit', 'a TimeUnit', unit);
  return unit.toNanos(duration);
}
