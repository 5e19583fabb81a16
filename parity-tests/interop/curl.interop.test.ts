import { gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { Headers, Protocol } from '@okhttp-ts/okhttp';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { temporaryDirectories } from '../support/temporaryDirectory';
import { CLIENT, digest, HELLO, LARGE, SERVER_CERTIFICATES, TEXT } from './content';
import { describeClient } from './harness';
import { runClient } from './runClient';

const rule = new OkHttpClientTestRule();
const newDirectory = temporaryDirectories();
const COMMON = ['--disable', '--silent', '--show-error', '--ipv4', '--noproxy', '', '--cacert', 'root.pem'];

describeClient('curl', 'curl', () => {
  let server: MockWebServer;
  const url = (target = '/') => String(server.url(target));
  const run = (args: string[], input?: Uint8Array) => runClient(newDirectory(), 'curl', [...COMMON, ...args], input);

  beforeEach(async () => {
    server = await rule.newServer();
  });

  describe.each([
    ['http', '--http1.1', '1.1'],
    ['https', '--http1.1', '1.1'],
    ['h2', '--http2', '2'],
    ['h2c', '--http2-prior-knowledge', '2'],
  ])('%s', (kind, flag, version) => {
    const curl = (args: string[], input?: Uint8Array) => run([flag, ...args], input);

    beforeEach(() => {
      if (kind === 'https' || kind === 'h2') server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
      if (kind === 'h2c') server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    });

    test('GET', async () => {
      server.enqueue(new MockResponse({ code: 203, headers: { 'X-Answer': '42' }, body: HELLO }));
      const format = '%{http_version} %{http_code} %header{x-answer}';
      const result = await curl(['--header', 'X-Question: why', '--write-out', format, url('/a?b=c')]);
      expect(result).toMatchObject({ status: 0, stdout: `${HELLO}${version} 203 42` });

      const request = await server.takeRequest();
      expect([request.method, request.target, request.headers.get('X-Question')]).toEqual(['GET', '/a?b=c', 'why']);
    });

    test.each([
      ['sized', []],
      ['unsized', ['--header', 'Transfer-Encoding: chunked']],
    ])('a large body each way, %s', async (_, args) => {
      server.enqueue(new MockResponse({ body: LARGE }));
      const result = await curl([...args, '--header', 'Expect:', '--upload-file', 'input', url()], LARGE);
      expect([result.stderr, digest(result.bytes)]).toEqual(['', digest(LARGE)]);
      expect(digest((await server.takeRequest()).body!.toByteArray())).toBe(digest(LARGE));
    });

    test('gzip', async () => {
      server.enqueue(new MockResponse({ headers: { 'Content-Encoding': 'gzip' }, body: gzipSync(TEXT) }));
      expect(await curl(['--compressed', url()])).toMatchObject({ status: 0, stdout: TEXT });
    });

    test('a truncated body is an error', async () => {
      const truncated = new MockResponse.Builder().body(TEXT).onResponseBody(new SocketEffect.CloseSocket());
      server.enqueue(truncated.build());
      expect((await curl([url()])).stderr).toMatch(/^curl: \((18|56|92)\)/);
    });

    // curl 7.88 cannot reuse a connection that began with prior knowledge, whatever the server.
    if (kind !== 'h2c') {
      test('a redirect reuses the connection', async () => {
        server.enqueue(new MockResponse({ code: 302, headers: { Location: '/new' } }));
        server.enqueue(new MockResponse({ body: HELLO }));
        expect(await curl(['--location', url()])).toMatchObject({ status: 0, stdout: HELLO });
        await server.takeRequest();
        expect(await server.takeRequest()).toMatchObject({ target: '/new', connectionIndex: 0, exchangeIndex: 1 });
      });
    }
  });

  test('100 Continue, then chunks and trailers', async () => {
    const response = new MockResponse.Builder().add100Continue().chunkedBody('abcdefg', 3);
    server.enqueue(response.trailers(Headers.of('X-Sum', '7')).build());
    const { stdout } = await run(['--include', '--header', 'Expect: 100-continue', '--data', 'x=1', url()]);
    expect(stdout).toMatch(/^HTTP\/1.1 100 .*HTTP\/1.1 200 .*\r\n\r\nabcdefgX-Sum: 7\r\n$/s);
    expect((await server.takeRequest()).body?.utf8()).toBe('x=1');
  });

  test('a client certificate', async () => {
    server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
    server.requireClientAuth();
    server.enqueue(new MockResponse({ body: HELLO }));
    expect(await run(['--cert', 'client.pem', '--key', 'client.key', url()])).toMatchObject({ stdout: HELLO });
    expect((await server.takeRequest()).handshake!.peerCertificates[0]).toEqual(CLIENT.certificate);
    expect((await run([url()])).stderr).toMatch(/^curl: \((16|35|55|56)\)/);
  });

  test('the server as a proxy, with a tunnel', async () => {
    server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
    server.enqueue(new MockResponse.Builder().inTunnel().build());
    server.enqueue(new MockResponse({ body: HELLO }));
    const result = await run(['--proxy', `127.0.0.1:${server.port}`, 'https://a.interop.test/b']);
    expect(result).toMatchObject({ status: 0, stdout: HELLO });
    expect((await server.takeRequest()).requestLine).toBe('CONNECT a.interop.test:443 HTTP/1.1');
    expect(String((await server.takeRequest()).url)).toBe('https://a.interop.test/b');
  });
});
