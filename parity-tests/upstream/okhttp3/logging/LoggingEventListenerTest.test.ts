import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  type HttpUrl,
  IOException,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  Response,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { LoggingEventListener } from '@okhttp-ts/okhttp/logging';
import { assertFails } from '../../../support/assertions';
import { enableTls } from '../../../support/enableTls';
import { LogRecorder } from '../../../support/LogRecorder';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();

describe('okhttp3.logging.LoggingEventListenerTest', () => {
  let server: MockWebServer;
  let recorder: LogRecorder;
  let factory: LoggingEventListener.Factory;
  let client: OkHttpClient;
  let url: HttpUrl;

  beforeEach(async () => {
    server = await rule.newServer();
    url = server.url('/');
    recorder = new LogRecorder('[<n> ms] ');
    factory = new LoggingEventListener.Factory(recorder);
    client = rule.newClientBuilder().eventListenerFactory(factory).retryOnConnectionFailure(false).build();
  });

  function useHttps() {
    client = enableTls(client, [server]);
    url = server.url('/');
  }

  const execute = (body?: RequestBody) => client.newCall(new Request({ url, body })).execute();

  const untilDns = (method = 'GET') => [
    `callStart: Request{method=${method}, url=${url}}`,
    `proxySelectStart: ${url}`,
    'proxySelectEnd: [DIRECT]',
    `dnsStart: ${url.host}`,
  ];
  const untilConnect = (method?: string) => [
    ...untilDns(method),
    'dnsEnd: [<…>]',
    `connectStart: ${url.host}/<…> DIRECT`,
  ];
  const connectedAndAsked = (protocol: string, cipherSuite: string) => [
    `connectEnd: ${protocol}`,
    `connectionAcquired: Connection{${url.host}:<n>, proxy=DIRECT hostAddress=${url.host}/<…> cipherSuite=${cipherSuite} protocol=${protocol}}`,
    'requestHeadersStart',
    'requestHeadersEnd',
  ];
  const answered = (protocol: string, message: string, byteCount: number) => [
    'responseHeadersStart',
    `responseHeadersEnd: Response{protocol=${protocol}, code=200, message=${message}, url=${url}}`,
    'responseBodyStart',
    `responseBodyEnd: byteCount=${byteCount}`,
    'connectionReleased',
    'callEnd',
  ];

  test('get', async () => {
    server.enqueue(new MockResponse.Builder().body('Hello!').setHeader('Content-Type', 'text/plain').build());
    await (await execute()).body.bytes();
    recorder.assertLogs(...untilConnect(), ...connectedAndAsked('http/1.1', 'none'), ...answered('http/1.1', 'OK', 6));
  });

  test('post', async () => {
    server.enqueue(new MockResponse());
    await execute(RequestBody.create('Hello!', 'text/plain'));
    recorder.assertLogs(
      ...untilConnect('POST'),
      ...connectedAndAsked('http/1.1', 'none'),
      'requestBodyStart',
      'requestBodyEnd: byteCount=6',
      ...answered('http/1.1', 'OK', 0),
    );
  });

  test('secureGet', async () => {
    useHttps();
    server.enqueue(new MockResponse());
    await (await execute()).body.bytes();
    recorder.assertLogs(
      ...untilConnect(),
      'secureConnectStart',
      'secureConnectEnd: Handshake{tlsVersion=TLS_1_3 cipherSuite=TLS_<…> peerCertificates=[CN=localhost] localCertificates=[]}',
      ...connectedAndAsked('h2', '<…>'),
      ...answered('h2', '', 0),
    );
  });

  test('dnsFail', async () => {
    client = client
      .newBuilder()
      .dns(() => Promise.reject(new UnknownHostException('reason')))
      .build();
    await assertFails(UnknownHostException, execute);
    recorder.assertLogs(...untilDns(), 'callFailed: java.net.UnknownHostException: reason');
  });

  test('connectFail', async () => {
    useHttps();
    server.enqueue(new MockResponse.Builder().failHandshake().build());
    const { message, javaName } = await assertFails(IOException, execute);
    // The wording is the TLS library's, of which upstream accepts several.
    expect(`${javaName}: ${message}`).toMatch(/SSL(Protocol|Handshake)Exception: .*(unexpected.message|handshake)/i);
    recorder.assertLogs(
      ...untilConnect(),
      'secureConnectStart',
      `connectFailed: null ${javaName}: ${message}`,
      `callFailed: ${javaName}: ${message}`,
    );
  });

  test('testCacheEvents', () => {
    const request = new Request({ url });
    const call = client.newCall(request);
    const response = new Response.Builder().request(request).code(200).message('').protocol(Protocol.HTTP_2).build();
    const listener = factory.create(call);
    listener.cacheConditionalHit(call, response);
    listener.cacheHit(call, response);
    listener.cacheMiss(call);
    listener.satisfactionFailure(call, response);

    const shown = `Response{protocol=h2, code=200, message=, url=${url}}`;
    recorder.assertLogs(
      `cacheConditionalHit: ${shown}`,
      `cacheHit: ${shown}`,
      'cacheMiss',
      `satisfactionFailure: ${shown}`,
    );
  });
});
