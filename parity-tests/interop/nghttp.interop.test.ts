import { MockResponse, type MockWebServer, PushPromise, SocketEffect } from '@okhttp-ts/mockwebserver';
import { Headers, Protocol } from '@okhttp-ts/okhttp';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { temporaryDirectories } from '../support/temporaryDirectory';
import { digest, HELLO, MEDIUM, SERVER_CERTIFICATES } from './content';
import { describeClient } from './harness';
import { runClient } from './runClient';

const rule = new OkHttpClientTestRule();
const newDirectory = temporaryDirectories();

describeClient('nghttp', 'nghttp2-client', () => {
  describe.each(['h2', 'h2c'])('%s', (kind) => {
    let server: MockWebServer;
    const nghttp = (args: string[], input?: Uint8Array) => {
      const url = server.url('/a').newBuilder().host('127.0.0.1').build();
      return runClient(newDirectory(), 'nghttp', [...args, String(url)], input);
    };

    beforeEach(async () => {
      server = await rule.newServer();
      if (kind === 'h2') server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
      else server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    });

    test.each([
      ['its defaults', []],
      ['padding', ['--padding=255']],
      ['CONTINUATION frames', ['--continuation']],
      ['no header table', ['--header-table-size=0', '--encoder-header-table-size=0']],
    ])('GET with %s', async (_, args) => {
      server.enqueue(new MockResponse({ body: HELLO }));
      expect(await nghttp([...args, '--header=x-id: 7'])).toMatchObject({ status: 0, stdout: HELLO });
      const request = await server.takeRequest();
      expect([request.method, request.target, request.headers.get('x-id')]).toEqual(['GET', '/a', '7']);
    });

    test('a large body each way, through a small window', async () => {
      server.enqueue(new MockResponse({ body: MEDIUM }));
      const { bytes } = await nghttp(['--window-bits=14', '--data=input'], MEDIUM);
      expect(digest(bytes)).toBe(digest(MEDIUM));
      expect(digest((await server.takeRequest()).body!.toByteArray())).toBe(digest(MEDIUM));
    });

    test('100 streams at once', async () => {
      server.dispatcher = () => new MockResponse({ body: 'x' });
      expect(await nghttp(['--multiply=100'])).toMatchObject({ status: 0, stdout: 'x'.repeat(100) });
      for (let i = 0; i < 100; i++) expect((await server.takeRequest()).connectionIndex).toBe(0);
    });

    test('an informational response and trailers', async () => {
      const hints = new MockResponse.Builder().code(103).clearHeaders().addHeader('link', '</b>').build();
      const response = new MockResponse.Builder().addInformationalResponse(hints).body(HELLO);
      server.enqueue(response.trailers(Headers.of('x-sum', '7')).build());
      expect((await nghttp(['--verbose'])).stdout).toMatch(/:status: 103.*link: <\/b>.*:status: 200.*wörld.*x-sum: 7/s);
    });

    test('a push', async () => {
      // As upstream, the server adds no scheme, and nghttp refuses a promise without one.
      const headers = Headers.of(':scheme', server.url('/').scheme);
      const push = new PushPromise('GET', '/pushed', headers, new MockResponse({ body: 'pushed body' }));
      server.enqueue(new MockResponse.Builder().body(HELLO).addPush(push).build());
      const { stdout } = await nghttp(['--verbose']);
      expect(stdout).toMatch(/:path: \/pushed.*recv PUSH_PROMISE.*pushed body/s);
      expect(stdout).toContain(HELLO);
    });

    test('a reset', async () => {
      server.enqueue(new MockResponse.Builder().onResponseStart(new SocketEffect.CloseStream(11)).build());
      expect((await nghttp(['--verbose'])).stdout).toMatch(/recv RST_STREAM.*ENHANCE_YOUR_CALM/s);
    });
  });
});
