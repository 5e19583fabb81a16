import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol, Request } from '@okhttp-ts/okhttp';
import type { ErrorCode } from '../../../../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
import { OkHttpClientTestRule } from '../../../../../support/OkHttpClientTestRule';
import { TestLogHandler } from '../../../../../support/TestLogHandler';
import { localhostHandshakeCertificates, RecordingHostnameVerifier } from '../../../../../support/tls';

export { ErrorCode } from '../../../../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
export { Http2Connection } from '../../../../../../okhttp/src/okhttp3/internal/http2/Http2Connection';
export { StreamResetException } from '../../../../../../okhttp/src/okhttp3/internal/http2/StreamResetException';
export { assertFails } from '../../../../../support/assertions';

export let protocol: Protocol;
export let scheme: string;
export let server: MockWebServer;
export let client: OkHttpClient;
const clientTestRule = new OkHttpClientTestRule();
export const testLogHandler = new TestLogHandler('okhttp3.internal.http2.Http2');

const BOTH = [Protocol.H2_PRIOR_KNOWLEDGE, Protocol.HTTP_2];

/** Declares a part of the suite. Its `test` runs once for each protocol. */
export function suite(declare: (test: (name: string, block: () => Promise<unknown>, on?: Protocol[]) => void) => void) {
  describe('okhttp3.internal.http2.HttpOverHttp2Test', () => {
    declare((name, block, protocols = BOTH) => {
      for (const it of protocols) {
        test(`${name} [${String(it)}]`, async () => {
          await setUp(it);
          await block();
        });
      }
    });
  });
}

async function setUp(value: Protocol) {
  protocol = value;
  server = await clientTestRule.newServer();
  const builder = clientTestRule.newClientBuilder();
  if (protocol === Protocol.HTTP_2) {
    const certificates = localhostHandshakeCertificates();
    server.useHttps(certificates.sslSocketFactory());
    builder
      .protocols([Protocol.HTTP_2, Protocol.HTTP_1_1])
      .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
      .hostnameVerifier(new RecordingHostnameVerifier());
    scheme = 'https';
  } else {
    server.protocols = [protocol];
    builder.protocols([protocol]);
    scheme = 'http';
  }
  client = builder.build();
}

export function configure(change: (builder: OkHttpClient.Builder) => unknown) {
  const builder = client.newBuilder();
  change(builder);
  client = builder.build();
}

export const mock = () => new MockResponse.Builder();

/** A string stands for a response with that body. */
export function enqueue(...responses: (string | MockResponse | MockResponse.Builder)[]) {
  for (const it of responses) {
    server.enqueue(typeof it === 'string' ? new MockResponse({ body: it }) : 'build' in it ? it.build() : it);
  }
}

export const reset = (errorCode: ErrorCode) => mock().onRequestStart(new SocketEffect.CloseStream(errorCode.httpCode));

export const newCall = (path = '/') => client.newCall(new Request({ url: server.url(path) }));
export const get = (path = '/') => newCall(path).execute();

export async function assertBody(expected: string, response = get()) {
  expect(await (await response).body.string()).toBe(expected);
}

/** An exchange index of 0 means a new connection. */
export async function assertExchangeIndexes(...expected: number[]) {
  for (const index of expected) expect((await server.takeRequest()).exchangeIndex).toBe(index);
}

/** Takes a request, and checks its line and its pseudo-headers. */
export async function takeRequest(line: string, authority = `${server.hostName}:${server.port}`) {
  const request = await server.takeRequest();
  expect(request.requestLine).toBe(line);
  expect(request.headers.get(':scheme')).toBe(scheme);
  expect(request.headers.get(':authority')).toBe(authority);
  return request;
}
