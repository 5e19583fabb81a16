import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { temporaryDirectories } from '../support/temporaryDirectory';
import { digest, HELLO, MEDIUM, SERVER_CERTIFICATES, TEXT } from './content';
import { runClient } from './runClient';

const rule = new OkHttpClientTestRule();
const newDirectory = temporaryDirectories();

describe.each(['http', 'https'])('node-fetch against MockWebServer [%s]', (scheme) => {
  let server: MockWebServer;
  const fetch = (options: object, input?: Uint8Array) => {
    const args = [path.join(__dirname, 'fixtures/node-fetch.mjs'), String(server.url('/a')), JSON.stringify(options)];
    return runClient(newDirectory(), process.execPath, args, input);
  };

  beforeEach(async () => {
    server = await rule.newServer();
    if (scheme === 'https') server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
  });

  test('a redirect', async () => {
    server.enqueue(new MockResponse({ code: 302, headers: { Location: '/b' } }));
    server.enqueue(new MockResponse({ code: 203, headers: { 'X-Answer': '42' }, body: HELLO }));
    expect(await fetch({ headers: { 'X-Question': 'why' } })).toMatchObject({ stderr: '203 42', stdout: HELLO });
    for (const target of ['/a', '/b']) {
      const request = await server.takeRequest();
      expect([request.target, request.headers.get('X-Question')]).toEqual([target, 'why']);
    }
  });

  test('chunked gzip', async () => {
    const response = new MockResponse.Builder().addHeader('Content-Encoding', 'gzip');
    server.enqueue(response.chunkedBody(gzipSync(TEXT), 1000).build());
    expect(await fetch({})).toMatchObject({ status: 0, stdout: TEXT });
  });

  test.each([
    ['bytes', null],
    ['stream', 'chunked'],
  ])('a large body each way, from %s', async (upload, transferEncoding) => {
    server.enqueue(new MockResponse({ body: MEDIUM }));
    expect(digest((await fetch({ method: 'PUT', upload }, MEDIUM)).bytes)).toBe(digest(MEDIUM));
    const request = await server.takeRequest();
    expect(request.headers.get('Transfer-Encoding')).toBe(transferEncoding);
    expect(digest(request.body!.toByteArray())).toBe(digest(MEDIUM));
  });

  test('a dropped connection is an error', async () => {
    server.enqueue(new MockResponse.Builder().onResponseStart(new SocketEffect.CloseSocket()).build());
    expect(await fetch({})).toMatchObject({ status: 1, stderr: expect.stringMatching(/^FetchError.*socket hang up/) });
  });
});
