import { inspect } from 'node:util';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import * as okhttp from '@okhttp-ts/okhttp';
import { DnsOverHttps } from '@okhttp-ts/okhttp/dnsoverhttps';
import * as node from '@okhttp-ts/okhttp/node';
import * as okio from '@okhttp-ts/okio';
import { assertFails } from '../../../parity-tests/support/assertions';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { localhostHandshakeCertificates } from '../../../parity-tests/support/tls';
import { failureOf } from './fixture';

const rule = new OkHttpClientTestRule();
const SECRET = 'hunter2';
const { Request, RequestBody, Response } = okhttp;
const buffer = () => new okio.Buffer().writeUtf8('abc');

test('console.log of a public value is short, and neither it nor an error shows credentials', async () => {
  const server = await rule.newServer();
  const reply = new MockResponse({ headers: { 'Set-Cookie': `id=${SECRET}` }, body: 'ok' });
  server.enqueue(reply);
  server.enqueue(new MockResponse({ code: 407 }));
  let chain!: okhttp.Interceptor.Chain;
  const jar = new node.MemoryCookieJar();
  const client = enableTls(rule.newClient(), [server])
    .newBuilder()
    .cookieJar(jar)
    .addNetworkInterceptor((it) => (chain = it).proceed(it.request()))
    .build();
  const url = server.url('/').newBuilder().username('me').password(SECRET).build();
  const request = new Request({ url, headers: { Authorization: SECRET }, body: RequestBody.create(SECRET) });
  const call = client.newCall(request);
  await using response = await call.execute();
  const connection = chain.connection()!;
  const form = new okhttp.FormBody.Builder().add('password', SECRET);
  const multipart = new okhttp.MultipartBody.Builder().addFormDataPart('password', SECRET);

  const withBuilders = [client, url, request, request.headers, response, jar.cookies()[0], reply];
  const values = [
    ...withBuilders.flatMap((it) => [it, it.newBuilder()]),
    ...[form, form.build(), multipart, multipart.build(), request.body, node.jsonBody(SECRET)],
    ...[call, chain, connection, connection.route(), connection.route().address, connection.socket()],
    ...[client.dispatcher, client.connectionPool, client.connectionSpecs[0], jar, localhostHandshakeCertificates()],
    ...[response.body, response.body.source(), response.handshake, server, await server.takeRequest()],
    ...[new DnsOverHttps.Builder().url(url), new okhttp.ConnectionSpec.Builder(client.connectionSpecs[0])],
    ...[buffer(), okio.Okio.buffer(okio.Okio.blackhole()), new okio.GzipSource(buffer()), new okio.GzipSink(buffer())],
  ];
  for (const value of values) {
    const text = inspect(value, { depth: null });
    expect(text).not.toContain(SECRET);
    expect(text).toMatch(/^.{1,300}$/s);
  }

  const errors = await Promise.all([
    failureOf(call.clone().execute()),
    failureOf(call.clone().execute({ signal: AbortSignal.abort() })),
    failureOf((async () => request.newBuilder().header('Authorization', `${SECRET}\n.`))()),
  ]);
  for (const error of errors) expect(inspect(error, { depth: null })).not.toContain(SECRET);
});

describe('an argument of the wrong type is a TypeError that names it', () => {
  const bad = { password: SECRET } as never;
  const url = okhttp.HttpUrl.get('http://localhost/');
  const responseSetters = [
    'request',
    'protocol',
    'code',
    'message',
    'handshake',
    'body',
    'socket',
    'networkResponse',
    'cacheResponse',
    'priorResponse',
    'sentRequestAtMillis',
    'receivedResponseAtMillis',
  ] as const;

  test.each<[string, () => unknown]>([
    ...responseSetters.map((name): [string, () => unknown] => [name, () => new Response.Builder()[name](bad)]),
    ['url', () => new Request({ url: bad })],
    ['body', () => new Request({ url, body: bad })],
    ['content', () => RequestBody.create(bad)],
    ['request', () => rule.newClient().newCall(bad)],
    ['url', () => rule.newClient().address(bad)],
    ['computeIfAbsent', () => rule.newClient().newCall(new Request({ url })).tag(String, bad)],
    ['pattern', () => new okhttp.CertificatePinner.Builder().add(bad)],
    ['scheme', () => okhttp.HttpUrl.defaultPort(bad)],
    ['literal', () => okhttp.InetAddress.parse(bad)],
    ['host', () => okhttp.InetAddress.getAllByName(bad)],
    ['byteCount', () => buffer().require(bad)],
    ['byteCount', () => buffer().request(bad)],
    ['charset', () => okio.ByteString.EMPTY.string(bad)],
    ['other', () => okio.ByteString.EMPTY.compareTo(bad)],
    ['other', () => okio.ByteString.EMPTY.rangeEquals(0, bad, 0, 0)],
    ['other', () => okio.Path.get('a').compareTo(bad)],
    ['sink', () => new okio.Pipe(1).fold(bad)],
    ['bytesPerSecond', () => new okio.Throttler().bytesPerSecond(bad)],
    ['source', () => new okio.Throttler().source(bad)],
    ['sink', () => new okio.AsyncTimeout().sink(bad)],
    ['sink', () => okio.HashingSink.sha256(bad)],
    ['source', () => okio.HashingSource.sha256(bad)],
    ['deadlineNanoTime', () => new okio.Timeout().deadlineNanoTime(bad)],
    ['maxByteCount', () => node.limitBodySize(bad)],
    ['listener', () => node.withUploadProgress(RequestBody.EMPTY, bad)],
    ['response', () => node.withDownloadProgress(bad, () => {})],
    ['jar', () => node.fromToughCookie(bad)],
    ['cookies', () => new node.MemoryCookieJar().saveFromResponse(url, bad)],
    ['maxCookies', () => new node.MemoryCookieJar({ maxCookies: bad })],
  ])('%s [%#]', async (name, block) => {
    await assertFails(TypeError, block, new RegExp(`^${name} must be .* but was Object$`));
  });
});
