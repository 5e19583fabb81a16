import { type Headers, HttpUrl } from '@okhttp-ts/okhttp';
import { type ByteString, type IOException, ProtocolException } from '@okhttp-ts/okio';
import { RecordedRequest } from '../RecordedRequest';
import type { MockWebServerSocket } from './MockWebServerSocket';

/** What is known of a request once it has been read. One without a body leaves the optional parts out. */
export interface ReceivedRequest {
  readonly requestLine: RequestLine;
  readonly headers: Headers;
  readonly chunkSizes?: readonly number[] | null;
  readonly bodySize?: number;
  readonly body?: ByteString | null;
  readonly connectionIndex: number;
  readonly exchangeIndex: number;
  readonly socket: MockWebServerSocket;
  readonly failure?: IOException | null;
}

export function recordedRequest(received: ReceivedRequest): RecordedRequest {
  const { requestLine, headers, socket } = received;
  const { method, target, version } = requestLine;
  const url =
    (method === 'CONNECT' ? HttpUrl.parse(`${socket.scheme}://${target}/`) : null) ??
    (target.startsWith('/') ? null : HttpUrl.parse(target)) ??
    requestUrl(socket, requestLine, headers);

  return new RecordedRequest({
    connectionIndex: received.connectionIndex,
    exchangeIndex: received.exchangeIndex,
    handshake: socket.handshake,
    handshakeServerNames: socket.handshakeServerNames,
    method,
    target,
    version,
    url,
    headers,
    body: received.body ?? null,
    bodySize: received.bodySize ?? 0,
    chunkSizes: received.chunkSizes ?? null,
    failure: received.failure,
  });
}

export function decodeRequestLine(requestLine: string | null): RequestLine {
  if (requestLine === null) return DEFAULT_REQUEST_LINE_HTTP_1;
  const [method, target, ...version] = requestLine.split(' ');
  if (version.length === 0) throw new ProtocolException(`unexpected request line: ${requestLine}`);
  return new RequestLine(method, target, version.join(' '));
}

export class RequestLine {
  constructor(
    readonly method: string,
    readonly target: string,
    readonly version: string,
  ) {}

  toString(): string {
    return `${this.method} ${this.target} ${this.version}`;
  }
}

export const DEFAULT_REQUEST_LINE_HTTP_1 = new RequestLine('GET', '/', 'HTTP/1.1');

export const DEFAULT_REQUEST_LINE_HTTP_2 = new RequestLine('GET', '/', 'HTTP/2');

function requestUrl(socket: MockWebServerSocket, { method, target }: RequestLine, headers: Headers): HttpUrl {
  let authority = headers.get(':authority') ?? headers.get('Host');
  if (authority === null) {
    const { family, hostAddress } = socket.localAddress;
    authority = `${family === 6 ? `[${hostAddress}]` : hostAddress}:${socket.localPort}`;
  }
  const path = method === 'OPTIONS' && target === '*' ? '/' : target;
  return HttpUrl.get(`${socket.scheme}://${authority}${path}`);
}
