import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  Credentials,
  Headers,
  type Interceptor,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  ResponseBody,
} from '@okhttp-ts/okhttp';
import {
  Buffer,
  type BufferedSink,
  ForwardingSink,
  ForwardingSource,
  IOException,
  Okio,
  ProtocolException,
  System,
} from '@okhttp-ts/okio';
import { sleepNanos } from '@okhttp-ts/okio/internal';
import { CountDownLatch } from '../../../okhttp/src/java/CountDownLatch';
import { assertFails } from '../../support/assertions';
import { AsyncRequestBody } from '../../support/AsyncRequestBody';
import { EventRecorder } from '../../support/EventRecorder';
import { MockSocketHandler } from '../../support/MockSocketHandler';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { RecordingOkAuthenticator } from '../../support/RecordingOkAuthenticator';
import { localhostHandshakeCertificates, RecordingHostnameVerifier } from '../../support/tls';

const clientTestRule = new OkHttpClientTestRule();

function duplexBody(writeTo: (sink: BufferedSink) => void | Promise<void>): RequestBody {
  return new (class extends RequestBody {
    contentType = () => null;
    override isDuplex = () => true;
    writeTo = writeTo;
  })();
}

function moveUppercased(source: Buffer, byteCount: number, sink = new Buffer()): Buffer {
  sink.write(source.readByteString(byteCount).toAsciiUppercase());
  return sink;
}

class UppercaseSink extends ForwardingSink {
  override write(source: Buffer, byteCount: number) {
    return super.write(moveUppercased(source, byteCount), byteCount);
  }
}

class UppercaseSource extends ForwardingSource {
  override async read(sink: Buffer, byteCount: number) {
    const buffer = new Buffer();
    const read = await super.read(buffer, byteCount);
    moveUppercased(buffer, buffer.size, sink);
    return read;
  }
}

function uppercaseRequest(chain: Interceptor.Chain) {
  const request = chain.request();
  const body = duplexBody((sink) => request.body!.writeTo(Okio.buffer(new UppercaseSink(sink))));
  return chain.proceed(request.newBuilder().method(request.method, body).build());
}

async function uppercaseResponse(chain: Interceptor.Chain) {
  const response = await chain.proceed(chain.request());
  const source = Okio.buffer(new UppercaseSource(response.body.source()));
  return response
    .newBuilder()
    .body(ResponseBody.create(source, null, -1))
    .build();
}

describe('okhttp3.DuplexTest', () => {
  const CONNECTING = [
    ...['CallStart', 'ProxySelectStart', 'ProxySelectEnd', 'DnsStart', 'DnsEnd', 'ConnectStart'],
    ...['SecureConnectStart', 'SecureConnectEnd', 'ConnectEnd', 'ConnectionAcquired'],
  ];
  const REQUEST_HEADERS = ['RequestHeadersStart', 'RequestHeadersEnd'];
  const RESPONSE_HEADERS = ['ResponseHeadersStart', 'ResponseHeadersEnd'];
  const RESPONSE_BODY = ['ResponseBodyStart', 'ResponseBodyEnd'];

  let server: MockWebServer;
  let client: OkHttpClient;
  let eventRecorder: EventRecorder;
  let requestBody: AsyncRequestBody;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
    eventRecorder = new EventRecorder();
    requestBody = new AsyncRequestBody();
    client = clientTestRule.newClientBuilder().eventListener(eventRecorder.eventListener).build();
  });

  function enableHttp2(configure = (builder: OkHttpClient.Builder) => builder) {
    const certificates = localhostHandshakeCertificates();
    client = configure(client.newBuilder())
      .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
      .hostnameVerifier(new RecordingHostnameVerifier())
      .protocols([Protocol.HTTP_2, Protocol.HTTP_1_1])
      .build();
    server.useHttps(certificates.sslSocketFactory());
    server.protocols = client.protocols;
  }

  /** Enqueues a response, and returns the script of its body for the test to fill in. */
  function script(configure = (builder: MockResponse.Builder) => builder): MockSocketHandler {
    const handler = new MockSocketHandler();
    server.enqueue(configure(new MockResponse.Builder().clearHeaders()).socketHandler(handler).build());
    return handler;
  }

  const post = (body: RequestBody = requestBody, headers = Headers.EMPTY) =>
    client.newCall(new Request({ url: server.url('/'), headers, body }));

  /** Starts a duplex call, and returns its two ends. */
  async function converse(call = post()) {
    const response = await call.execute();
    const sink = await requestBody.takeSink();
    return {
      sink,
      say: (line: string) => sink.writeUtf8(`${line}\n`).flush(),
      hear: async (line: string | null) => expect(await response.body.source().readUtf8Line()).toBe(line),
      [Symbol.asyncDispose]: async () => response.close(),
    };
  }

  test('http1DoesntSupportDuplex', async () => {
    await assertFails(ProtocolException, () => post().execute());
  });

  test('trueDuplexClientWritesFirst', async () => {
    enableHttp2();
    const turns = ['AB', 'CD', 'EF'];
    const body = script();
    for (const [a, b] of turns) body.receiveRequest(`request ${a}\n`).sendResponse(`response ${b}\n`);
    body.exhaustRequest().exhaustResponse();

    await using talk = await converse();
    for (const [a, b] of turns) {
      await talk.say(`request ${a}`);
      await talk.hear(`response ${b}`);
    }
    await talk.sink.close();
    await talk.hear(null);
    await body.awaitSuccess();
  });

  test('trueDuplexServerWritesFirst', async () => {
    enableHttp2();
    const turns = ['AB', 'CD', 'EF'];
    const body = script();
    for (const [a, b] of turns) body.sendResponse(`response ${a}\n`).receiveRequest(`request ${b}\n`);
    body.exhaustResponse().exhaustRequest();

    await using talk = await converse();
    for (const [a, b] of turns) {
      await talk.hear(`response ${a}`);
      await talk.say(`request ${b}`);
    }
    await talk.hear(null);
    await talk.sink.close();
    await body.awaitSuccess();
  });

  const withTwoHeaders = (builder: MockResponse.Builder) => builder.addHeader('h1', 'v1').addHeader('h2', 'v2');

  test('clientReadsHeadersDataTrailers', async () => {
    enableHttp2();
    const trailers = Headers.of('trailers', 'boom');
    const body = script((it) => withTwoHeaders(it).trailers(trailers))
      .sendResponse('ok')
      .exhaustResponse();

    await using response = await client.newCall(new Request({ url: server.url('/') })).execute();
    expect(response.headers).toEqual(Headers.of('h1', 'v1', 'h2', 'v2'));
    expect(await response.body.source().readUtf8(2)).toBe('ok');
    expect(await response.body.source().exhausted()).toBe(true);
    expect(await response.trailers()).toEqual(trailers);
    await body.awaitSuccess();
  });

  test('serverReadsHeadersData', async () => {
    enableHttp2();
    const body = script(withTwoHeaders).exhaustResponse();
    body.receiveRequest('hey\n').receiveRequest('whats going on\n').exhaustRequest();
    {
      await using talk = await converse();
      await talk.sink.writeUtf8('hey\n').writeUtf8('whats going on\n').close();
    }
    await body.awaitSuccess();
  });

  test('requestBodyEndsAfterResponseBody', async () => {
    enableHttp2();
    const body = script().exhaustResponse().receiveRequest('request A\n').exhaustRequest();
    {
      await using talk = await converse();
      await talk.hear(null);
      await talk.sink.writeUtf8('request A\n').close();
    }
    await body.awaitSuccess();
    expect(eventRecorder.recordedEventTypes()).toEqual([
      ...[...CONNECTING, ...REQUEST_HEADERS, 'RequestBodyStart', ...RESPONSE_HEADERS, 'FollowUpDecision'],
      ...[...RESPONSE_BODY, 'RequestBodyEnd', 'ConnectionReleased', 'CallEnd'],
    ]);
  });

  test('duplexWith100Continue', async () => {
    enableHttp2();
    const body = script((it) => it.add100Continue());
    body.receiveRequest('request body\n').sendResponse('response body\n').exhaustRequest();

    await using talk = await converse(post(requestBody, Headers.of('Expect', '100-continue')));
    await talk.say('request body');
    await talk.hear('response body');
    await talk.sink.close();
    await talk.hear(null);
    await body.awaitSuccess();
  });

  /** Keeps the client from resetting a stream until the server has written to it. */
  const holdUntil = (latch: CountDownLatch) => async (chain: Interceptor.Chain) => {
    const response = await chain.proceed(chain.request());
    await latch.await();
    return response;
  };

  async function assertDetached(text: string) {
    const sink = await requestBody.takeSink();
    await assertFails(IOException, () => sink.writeUtf8(text).flush(), 'stream was reset: CANCEL');
  }

  test('duplexWithRedirect', async () => {
    const sent = new CountDownLatch(1);
    enableHttp2((it) => it.addNetworkInterceptor(holdUntil(sent)));
    const body = script((it) => it.code(301).addHeader('Location: /b'));
    body.sendResponse('/a has moved!\n', sent).requestIOException().exhaustResponse();
    server.enqueue(new MockResponse({ body: 'this is /b' }));
    {
      await using response = await post().execute();
      expect(await response.body.source().readUtf8Line()).toBe('this is /b');
    }
    await assertDetached('request body\n');
    await body.awaitSuccess();

    expect(eventRecorder.recordedEventTypes()).toEqual([
      ...CONNECTING,
      ...[...REQUEST_HEADERS, 'RequestBodyStart', ...RESPONSE_HEADERS, ...RESPONSE_BODY, 'FollowUpDecision'],
      ...[...REQUEST_HEADERS, ...RESPONSE_HEADERS, 'FollowUpDecision', ...RESPONSE_BODY],
      ...['ConnectionReleased', 'CallEnd', 'RequestFailed'],
    ]);
    expect(eventRecorder.findEvent('FollowUpDecision').nextRequest).not.toBeNull();
  });

  test('duplexWithAuthChallenge', async () => {
    const sent = new CountDownLatch(1);
    const authenticator = new RecordingOkAuthenticator(Credentials.basic('jesse', 'secret'), null);
    enableHttp2((it) => it.authenticator(authenticator).addNetworkInterceptor(holdUntil(sent)));
    const body1 = script((it) => it.code(401)).sendResponse('please authenticate!\n', sent);
    body1.requestIOException().exhaustResponse();
    const body2 = script().sendResponse('response body\n').exhaustResponse();
    body2.receiveRequest('request body\n').exhaustRequest();

    await using response = await post().execute();
    await assertDetached('not authenticated\n');
    await body1.awaitSuccess();

    await (await requestBody.takeSink()).writeUtf8('request body\n').close();
    expect(await response.body.source().readUtf8Line()).toBe('response body');
    expect(await response.body.source().exhausted()).toBe(true);
    await body2.awaitSuccess();
    requestBody.assertNoMoreSinks();
  });

  test('fullCallTimeoutAppliesToSetup', async () => {
    enableHttp2();
    server.enqueue(new MockResponse.Builder().headersDelay(5000).build());
    const call = post();
    call.timeout().timeout(250);
    await assertFails(IOException, () => call.execute(), 'timeout');
    expect(call.isCanceled()).toBe(true);
  });

  test('fullCallTimeoutDoesNotApplyOnceConnected', async () => {
    enableHttp2();
    const body = script().sendResponse('response A\n').sleep(2250).sendResponse('response B\n');
    body.receiveRequest('request C\n').exhaustResponse().exhaustRequest();

    // Upstream's 500 ms is too little for a handshake on a busy machine.
    const call = post();
    call.timeout().timeout(2000);
    await using talk = await converse(call);
    await talk.hear('response A');
    await talk.hear('response B');
    await talk.sink.writeUtf8('request C\n').close();
    await talk.hear(null);
    await body.awaitSuccess();
  });

  test('duplexWithRewriteInterceptors', async () => {
    enableHttp2((it) => it.addInterceptor(uppercaseRequest).addInterceptor(uppercaseResponse));
    const body = script().receiveRequest('REQUEST A\n').sendResponse('response B\n').exhaustRequest().exhaustResponse();

    await using talk = await converse();
    await talk.say('request A');
    await talk.hear('RESPONSE B');
    await talk.sink.close();
    await talk.hear(null);
    await body.awaitSuccess();
  });

  /** Under a read timeout of one second, posts a body that takes longer than that. */
  function postSlowly(response: MockResponse.Builder) {
    enableHttp2((it) => it.readTimeout(1000));
    server.enqueue(response.build());
    return post(duplexBody((sink) => void sleepNanos(1.5e9).then(() => sink.writeUtf8('hello').close()))).execute();
  }

  async function assertTimesOutAfterBody(block: () => Promise<unknown>) {
    const start = System.nanoTime();
    await assertFails(IOException, block, 'timeout');
    expect(System.nanoTime() - start).toBeGreaterThanOrEqual(2.5e9);
  }

  test('headersReadTimeoutDoesNotStartUntilLastRequestBodyByteFire', () =>
    assertTimesOutAfterBody(() => postSlowly(new MockResponse.Builder().headersDelay(1500))));

  test('bodyReadTimeoutDoesNotStartUntilLastRequestBodyByteFire', async () => {
    const response = await postSlowly(new MockResponse.Builder().bodyDelay(1500).body('this should never be received'));
    await assertFails(IOException, () => response.body.string(), 'timeout');
  });

  test('headersReadTimeoutDoesNotStartUntilLastRequestBodyByteNoFire', async () => {
    await using response = await postSlowly(new MockResponse.Builder().headersDelay(500));
    expect(response.isSuccessful).toBe(true);
  });

  test('bodyReadTimeoutDoesNotStartUntilLastRequestBodyByteNoFire', async () => {
    const response = await postSlowly(new MockResponse.Builder().bodyDelay(500).body('success'));
    expect(await response.body.string()).toBe('success');
  });
});
