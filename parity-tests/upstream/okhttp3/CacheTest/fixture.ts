import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cache, type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates } from '../../../support/tls';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const rule = new OkHttpClientTestRule();
export let fileSystem: FakeFileSystem;
export let server: MockWebServer;
export let cache: Cache;
export let client: OkHttpClient;

/** Call inside the suite's `describe`. */
export function useFixture() {
  beforeEach(async () => {
    server = await rule.newServer();
    server.protocolNegotiationEnabled = false;
    fileSystem = new FakeFileSystem();
    fileSystem.emulateUnix();
    client = rule.newClient();
    newCache();
  });

  afterEach(async () => {
    await cache.delete();
    fileSystem.checkNoOpenFiles();
  });
}

export function newCache() {
  cache = new Cache(fileSystem, '/cache/', Infinity);
  configure((builder) => builder.cache(cache));
}

export function configure(change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder) {
  client = change(client.newBuilder()).build();
}

export function useHttps(secureServer = server) {
  const certificates = localhostHandshakeCertificates();
  secureServer.useHttps(certificates.sslSocketFactory());
  configure((it) =>
    it.sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager).hostnameVerifier(() => true),
  );
}

export const httpDate = (fromNow: number) => new Date(Date.now() + fromNow).toUTCString();
export const served = (fromNow: number) => `Date: ${httpDate(fromNow)}`;
export const modified = (fromNow: number) => `Last-Modified: ${httpDate(fromNow)}`;
export const expires = (fromNow: number) => `Expires: ${httpDate(fromNow)}`;
export const maxAge = (seconds: number) => `Cache-Control: max-age=${seconds}`;
export const fresh = () => [modified(-HOUR), expires(HOUR)];
export const expired = () => [modified(-2 * HOUR), expires(-HOUR)];
export const mustValidate = () => [modified(-HOUR), maxAge(0)];

const split = (line: string) => /^(.*?): (.*)$/.exec(line)!.slice(1) as [string, string];

/** A response with these header lines, which need not be ASCII. */
export function mock(...headers: string[]) {
  const builder = new MockResponse.Builder();
  for (const line of headers) builder.addHeaderLenient(...split(line));
  return builder;
}

export const enqueue = (body: MockResponse.Content, ...headers: string[]) =>
  server.enqueue(
    mock(...headers)
      .body(body)
      .build(),
  );
export const enqueueCode = (code: number, ...headers: string[]) =>
  server.enqueue(
    mock(...headers)
      .code(code)
      .build(),
  );

export function request(path = '/', ...headers: string[]) {
  const builder = new Request.Builder().url(server.url(path));
  for (const line of headers) builder.addHeader(...split(line));
  return builder;
}

/** Makes a call, by default a GET of `/`, and checks its body. */
export async function expectBody(expected: string, target: Request.Builder | string = '/') {
  const response = await client.newCall((typeof target === 'string' ? request(target) : target).build()).execute();
  expect(await response.body.string()).toBe(expected);
  return response;
}

export async function expectBodies(...bodies: string[]) {
  for (const body of bodies) await expectBody(body);
}

export function expectCounts(requests: number, network: number, hits: number) {
  expect(cache.requestCount()).toBe(requests);
  expect(cache.networkCount()).toBe(network);
  expect(cache.hitCount()).toBe(hits);
}

export async function corruptMetadata(corrupt: (metadata: string) => string) {
  const file = fileSystem.allPaths.find((it) => it.name.endsWith('.0'))!;
  const metadata = await fileSystem.read(file, (source) => source.readUtf8());
  await fileSystem.write(file, (sink) => sink.writeUtf8(corrupt(metadata)));
}
