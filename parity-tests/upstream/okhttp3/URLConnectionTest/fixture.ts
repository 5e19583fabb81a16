import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  type HttpUrl,
  InetAddress,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  type Response,
} from '@okhttp-ts/okhttp';
import type { RealConnection } from '../../../../okhttp/src/okhttp3/internal/connection/RealConnection';
import { FakeDns } from '../../../support/FakeDns';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';
import { bodyOf } from '../../../support/requestBodies';
import { localhostHandshakeCertificates, RecordingHostnameVerifier, withTls } from '../../../support/tls';
import { eventually } from '../../../support/waiting';

export const clientTestRule = new OkHttpClientTestRule();
export let server: MockWebServer;
export let client: OkHttpClient;
let lastConnection: RealConnection;

beforeEach(async () => {
  server = await clientTestRule.newServer();
  server.protocolNegotiationEnabled = false;
  client = clientTestRule
    .newClientBuilder()
    .dns(new FakeDns().set('localhost', [InetAddress.parse('127.0.0.1', 'localhost')!]))
    .eventListener({ connectionAcquired: (_, connection) => void (lastConnection = connection as RealConnection) })
    .build();
});

export function configure(change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder): void {
  client = change(client.newBuilder()).build();
}

/** Switches `target` to HTTPS, and has the client trust it. */
export function useHttps(target = server): RecordingHostnameVerifier {
  const verifier = new RecordingHostnameVerifier();
  target.useHttps(localhostHandshakeCertificates().sslSocketFactory());
  configure((it) => withTls(it).hostnameVerifier(verifier));
  return verifier;
}

export function useHttp2(): void {
  useHttps();
  configure((it) => it.protocols([Protocol.HTTP_2, Protocol.HTTP_1_1]));
  server.protocolNegotiationEnabled = true;
  server.protocols = client.protocols;
}

export const mock = () => new MockResponse.Builder();

export function enqueue(...responses: (MockResponse.Builder | MockResponse.Options)[]): void {
  for (const it of responses) server.enqueue(it instanceof MockResponse.Builder ? it.build() : new MockResponse(it));
}

export function moved(location: string | HttpUrl, code = 302): MockResponse.Builder {
  return mock().code(code).addHeader('Location', location).body('This page has moved!');
}

export const shutdownInput = new SocketEffect.CloseSocket({ closeSocket: false, shutdownInput: true });

/** A path is on `server`. */
export function newRequest(url: string | HttpUrl = '/'): Request.Builder {
  return new Request.Builder().url(typeof url === 'string' && url.startsWith('/') ? server.url(url) : url);
}

export function getResponse(request: string | HttpUrl | Request.Builder = '/'): Promise<Response> {
  return client.newCall((request instanceof Request.Builder ? request : newRequest(request)).build()).execute();
}

export function post(path: string, body: string | RequestBody): Promise<Response> {
  return getResponse(newRequest(path).post(typeof body === 'string' ? RequestBody.create(body) : body));
}

export async function assertContent(expected: string, response: Response | Promise<Response>): Promise<void> {
  expect(await text((await response).body.byteStream())).toBe(expected);
}

export async function assertExchangeIndexes(...expected: number[]): Promise<void> {
  for (const index of expected) expect((await server.takeRequest()).exchangeIndex).toBe(index);
}

/** Waits until the server's hanging up has reached the client. */
export function awaitDisconnect(): Promise<void> {
  return eventually(() => !lastConnection.isHealthy(false) || lastConnection.socket().isEnded, 'a disconnect');
}

/** The next byte, or -1 at the end. */
export async function readByte(stream: Readable): Promise<number> {
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  for (;;) {
    const bytes = stream.read(1);
    if (bytes !== null) return bytes[0];
    if (stream.errored) throw stream.errored;
    if (stream.readableEnded) return -1;
    await new Promise(setImmediate);
  }
}

export async function readAscii(stream: Readable, count: number): Promise<string> {
  let result = '';
  while (result.length < count) result += String.fromCharCode(await readByte(stream));
  return result;
}

export function closeStream(stream: Readable): Promise<unknown> {
  return stream.closed ? Promise.resolve() : new Promise((resolve) => stream.destroy().once('close', resolve));
}

export const gzip = (content: string): Uint8Array => gzipSync(content);

export interface TransferKind {
  response(content: MockResponse.Content, chunkSize: number): MockResponse.Builder;
  requestBody(content: string): RequestBody;
}

export const CHUNKED: TransferKind = {
  response: (content, chunkSize) => mock().chunkedBody(content, chunkSize),
  requestBody: (content) => bodyOf((sink) => sink.writeUtf8(content)),
};

export const FIXED_LENGTH: TransferKind = {
  response: (content) => mock().body(content),
  requestBody: (content) => bodyOf((sink) => sink.writeUtf8(content), { length: Buffer.byteLength(content) }),
};

export const END_OF_STREAM: TransferKind = {
  response: (content) =>
    mock().body(content).removeHeader('Content-Length').onResponseEnd(SocketEffect.ShutdownConnection),
  // A request cannot end by closing. Upstream skips these cases; here they send a buffered body.
  requestBody: (content) => RequestBody.create(content),
};
