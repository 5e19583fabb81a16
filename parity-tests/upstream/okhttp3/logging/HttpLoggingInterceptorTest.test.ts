import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  type HttpUrl,
  MediaType,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';
import { Buffer, type BufferedSink, ByteString } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { enableTls } from '../../../support/enableTls';
import { LogRecorder } from '../../../support/LogRecorder';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';

const { Level } = HttpLoggingInterceptor;
const PLAIN = MediaType.get('text/plain; charset=utf-8');
const TYPE = 'Content-Type: text/plain; charset=utf-8';
const USER_AGENT = 'User-Agent: okhttp/<…>';
const CHUNKED = 'Transfer-encoding: chunked';
const END = '<-- END HTTP';

const rule = new OkHttpClientTestRule();

describe('okhttp3.logging.HttpLoggingInterceptorTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let url: HttpUrl;
  let networkLogs: LogRecorder;
  let applicationLogs: LogRecorder;
  let network: HttpLoggingInterceptor;
  let application: HttpLoggingInterceptor;
  /** What an earlier network interceptor does to the request. */
  let rewrite: (request: Request) => Request;

  beforeEach(async () => {
    server = await rule.newServer();
    url = server.url('/');
    network = new HttpLoggingInterceptor((networkLogs = new LogRecorder()));
    application = new HttpLoggingInterceptor((applicationLogs = new LogRecorder()));
    rewrite = (request) => request;
    client = rule
      .newClientBuilder()
      .addNetworkInterceptor((chain) => chain.proceed(rewrite(chain.request())))
      .addNetworkInterceptor(network)
      .addInterceptor(application)
      .build();
  });

  const request = () => new Request.Builder().url(url);
  const postHi = (type: MediaType | null = PLAIN) => request().post(RequestBody.create('Hi?', type));
  const reply = () => new MockResponse.Builder();
  const hello = () => reply().body('Hello!').setHeader('Content-Type', PLAIN.toString());
  const chunkedHello = () => reply().chunkedBody('Hello!', 2).setHeader('Content-Type', PLAIN.toString());
  const encoded = (encoding: string, base64: string) =>
    reply()
      .setHeader('Content-Encoding', encoding)
      .setHeader('Content-Type', PLAIN.toString())
      .body(bufferOf(ByteString.decodeBase64(base64)!));

  function bufferOf(bytes: ByteString) {
    const buffer = new Buffer();
    buffer.write(bytes);
    return buffer;
  }

  function start(level: HttpLoggingInterceptor.Level, mock = reply(), builder = request()) {
    network.setLevel(level);
    application.setLevel(level);
    server.enqueue(mock.build());
    return client.newCall(builder.build()).execute();
  }

  const exchange = async (...args: Parameters<typeof start>) => (await start(...args)).body.close();

  function useHttp2() {
    client = enableTls(client, [server]);
    url = server.url('/');
  }

  const ok = (size = '') => `<-- 200 OK ${url} (<n>ms${size && `, ${size} body`})`;
  const endOfBody = (size: number) => `${END} (<n>ms, ${size}-byte body)`;
  const host = () => `Host: ${server.hostName}:${server.port}`;
  /** The headers that the client adds to every request. */
  const added = () => [host(), 'Connection: Keep-Alive', 'Accept-Encoding: gzip', USER_AGENT];
  const applicationGet = () => [`--> GET ${url}`, '--> END GET'];
  const networkGet = () => [`--> GET ${url} http/1.1`, ...added(), '--> END GET'];

  /** For a plain GET, whose response both interceptors see alike. */
  function assertGet(...response: string[]) {
    applicationLogs.assertLogs(...applicationGet(), ...response);
    networkLogs.assertLogs(...networkGet(), ...response);
  }

  function assertPost(applicationHeaders: string[], networkHeaders: string[], ...rest: string[]) {
    applicationLogs.assertLogs(`--> POST ${url}`, ...applicationHeaders, ...rest);
    networkLogs.assertLogs(`--> POST ${url} http/1.1`, ...networkHeaders, ...rest);
  }

  function assertBasicGet(size: string, shownUrl = url.toString()) {
    const response = `<-- 200 OK ${shownUrl} (<n>ms, ${size} body)`;
    applicationLogs.assertLogs(`--> GET ${shownUrl}`, response);
    networkLogs.assertLogs(`--> GET ${shownUrl} http/1.1`, response);
  }

  const emptyAnswerToPost = () => ['--> END POST', ok(), 'Content-Length: 0', END];

  test('levelGetter', () => {
    expect(application.level).toBe(Level.NONE);
    for (const level of Level.values()) {
      application.setLevel(level);
      expect(application.level).toBe(level);
    }
  });

  test('setLevelShouldReturnSameInstanceOfInterceptor', () => {
    for (const level of Level.values()) expect(application.setLevel(level)).toBe(application);
  });

  test('none', async () => {
    server.enqueue(new MockResponse());
    await client.newCall(request().build()).execute();
    applicationLogs.assertLogs();
    networkLogs.assertLogs();
  });

  test('basicGet', async () => {
    await exchange(Level.BASIC);
    assertBasicGet('0-byte');
  });

  test('basicPost', async () => {
    await exchange(Level.BASIC, reply(), postHi());
    applicationLogs.assertLogs(`--> POST ${url} (3-byte body)`, ok('0-byte'));
    networkLogs.assertLogs(`--> POST ${url} http/1.1 (3-byte body)`, ok('0-byte'));
  });

  test('basicResponseBody', async () => {
    await exchange(Level.BASIC, hello());
    assertBasicGet('6-byte');
  });

  test('basicChunkedResponseBody', async () => {
    await exchange(Level.BASIC, chunkedHello());
    assertBasicGet('unknown-length');
  });

  test('headersGet', async () => {
    await exchange(Level.HEADERS);
    assertGet(ok(), 'Content-Length: 0', END);
  });

  test('headersPost', async () => {
    await exchange(Level.HEADERS, reply(), postHi());
    const own = [TYPE, 'Content-Length: 3'];
    assertPost(own, [...own, ...added()], ...emptyAnswerToPost());
  });

  test('headersPostNoContentType', async () => {
    await exchange(Level.HEADERS, reply(), postHi(null));
    assertPost(['Content-Length: 3'], ['Content-Length: 3', ...added()], ...emptyAnswerToPost());
  });

  test('headersPostNoLength', async () => {
    const body = new (class extends RequestBody {
      contentType = () => PLAIN;
      writeTo = (sink: BufferedSink) => void sink.writeUtf8('Hi!');
    })();
    await exchange(Level.HEADERS, reply(), request().post(body));
    assertPost([TYPE], [TYPE, 'Transfer-Encoding: chunked', ...added()], ...emptyAnswerToPost());
  });

  test('headersPostWithHeaderOverrides', async () => {
    rewrite = (it) => it.newBuilder().header('Content-Length', '2').header('Content-Type', 'text/plain-ish').build();
    await exchange(Level.HEADERS, reply(), postHi());
    assertPost(
      [TYPE, 'Content-Length: 3'],
      [...added(), 'Content-Length: 2', 'Content-Type: text/plain-ish'],
      ...emptyAnswerToPost(),
    );
  });

  test('headersResponseBody', async () => {
    await exchange(Level.HEADERS, hello());
    assertGet(ok(), 'Content-Length: 6', TYPE, END);
  });

  test('bodyGet', async () => {
    await exchange(Level.BODY);
    assertGet(ok(), 'Content-Length: 0', endOfBody(0));
  });

  test.each([204, 205])('bodyGet%d', async (code) => {
    await exchange(Level.BODY, reply().status(`HTTP/1.1 ${code} No Content`));
    assertGet(`<-- ${code} No Content ${url} (<n>ms)`, 'Content-Length: 0', endOfBody(0));
  });

  test('bodyPost', async () => {
    await exchange(Level.BODY, reply(), postHi());
    const own = [TYPE, 'Content-Length: 3'];
    const rest = ['', 'Hi?', '--> END POST (3-byte body)', ok(), 'Content-Length: 0', endOfBody(0)];
    assertPost(own, [...own, ...added()], ...rest);
  });

  test('bodyResponseBody', async () => {
    await exchange(Level.BODY, hello());
    assertGet(ok(), 'Content-Length: 6', TYPE, '', 'Hello!', endOfBody(6));
  });

  test('bodyResponseBodyChunked', async () => {
    await exchange(Level.BODY, chunkedHello());
    assertGet(ok(), CHUNKED, TYPE, '', 'Hello!', endOfBody(6));
  });

  test('bodyRequestGzipEncoded', async () => {
    const mock = reply().setHeader('Content-Type', PLAIN.toString()).body('Uncompressed');
    const response = await start(Level.BODY, mock, request().post(RequestBody.create('Uncompressed')).gzip());
    expect(await response.body.string()).toBe('Uncompressed');
    networkLogs.assertLogs(
      ...[`--> POST ${url} http/1.1`, 'Content-Encoding: gzip', 'Transfer-Encoding: chunked', ...added()],
      ...['', '--> END POST (12-byte, 32-gzipped-byte body)'],
      ...[ok(), TYPE, 'Content-Length: <n>', '', 'Uncompressed', endOfBody(12)],
    );
  });

  test('bodyResponseGzipEncoded', async () => {
    const text = 'Hello, Hello, Hello';
    const response = await start(Level.BODY, encoded('gzip', 'H4sIAAAAAAAAAPNIzcnJ11HwQKIAdyO+9hMAAAA='));
    expect(await response.body.string()).toBe(text);
    networkLogs.assertLogs(
      ...[...networkGet(), ok(), 'Content-Encoding: gzip', TYPE, 'Content-Length: <n>'],
      ...['', text, `${END} (<n>ms, 19-byte, 29-gzipped-byte body)`],
    );
    applicationLogs.assertLogs(...applicationGet(), ok(), TYPE, '', text, endOfBody(19));
  });

  test('bodyResponseUnknownEncoded', async () => {
    await exchange(Level.BODY, encoded('br', 'iwmASGVsbG8sIEhlbGxvLCBIZWxsbwoD'));
    assertGet(ok(), 'Content-Encoding: br', TYPE, 'Content-Length: <n>', `${END} (encoded body omitted)`);
  });

  test('bodyResponseIsStreaming', async () => {
    const events = 'event: add\ndata: 73857293\n\nevent: remove\ndata: 2153\n\nevent: add\ndata: 113411\n\n';
    await exchange(Level.BODY, reply().setHeader('Content-Type', 'text/event-stream').chunkedBody(events, 8));
    assertGet(ok(), 'Content-Type: text/event-stream', CHUNKED, `${END} (streaming)`);
  });

  test('bodyResponseIsUnreadable', async () => {
    const upgrade = request()
      .header('Connection', 'Upgrade')
      .header('Upgrade', 'websocket')
      .header('Sec-WebSocket-Key', 'abc123');
    const response = await start(Level.BODY, reply().webSocketUpgrade({}), upgrade);
    await response.body.close();
    await response.socket?.source.close();
    await response.socket?.sink.close();

    const switching = ['Connection: Upgrade', 'Upgrade: websocket'];
    const own = [...switching, 'Sec-WebSocket-Key: abc123'];
    const rest = [
      ...['--> END GET', `<-- 101 Switching Protocols ${url} (<n>ms)`, 'Content-Length: 0', ...switching],
      ...['Sec-WebSocket-Accept: <…>', `${END} (unreadable body)`],
    ];
    networkLogs.assertLogs(`--> GET ${url} http/1.1`, ...own, host(), 'Accept-Encoding: gzip', USER_AGENT, ...rest);
    applicationLogs.assertLogs(`--> GET ${url}`, ...own, ...rest);
  });

  test('bodyGetMalformedCharset', async () => {
    const text = 'Body with unknown charset';
    await exchange(Level.BODY, reply().setHeader('Content-Type', 'text/html; charset=0').body(text));
    assertGet(ok(), 'Content-Type: text/html; charset=0', 'Content-Length: <n>', '', text, endOfBody(25));
  });

  test('responseBodyIsBinary', async () => {
    const type = 'image/png; charset=utf-8';
    await exchange(Level.BODY, reply().body('\x89PNG\r\n\x1a\n').setHeader('Content-Type', type));
    assertGet(ok(), 'Content-Length: 9', `Content-Type: ${type}`, '', `${END} (<n>ms, binary 9-byte body omitted)`);
  });

  test('connectFail', async () => {
    client = client
      .newBuilder()
      .dns(() => Promise.reject(new UnknownHostException('reason')))
      .build();
    await assertFails(UnknownHostException, () => start(Level.BASIC));
    applicationLogs.assertLogs(
      `--> GET ${url}`,
      `<-- HTTP FAILED: java.net.UnknownHostException: reason. ${url} (<n>ms)`,
    );
  });

  test('http2', async () => {
    useHttp2();
    await using response = await start(Level.BASIC);
    expect(response.protocol).toBe(Protocol.HTTP_2);
    applicationLogs.assertLogs(`--> GET ${url}`, `<-- 200 ${url} (<n>ms, 0-byte body)`);
    networkLogs.assertLogs(`--> GET ${url} h2`, `<-- 200 ${url} (<n>ms, 0-byte body)`);
  });

  test('headersAreRedacted', async () => {
    network.redactHeader('sEnSiTiVe');
    application.redactHeader('sEnSiTiVe');
    await exchange(
      Level.HEADERS,
      reply().addHeader('SeNsItIvE', 'Value').addHeader('Not-Sensitive', 'Value'),
      request().addHeader('SeNsItIvE', 'Value').addHeader('Not-Sensitive', 'Value'),
    );
    const shown = ['SeNsItIvE: ██', 'Not-Sensitive: Value'];
    const rest = ['--> END GET', ok(), 'Content-Length: 0', ...shown, END];
    applicationLogs.assertLogs(`--> GET ${url}`, ...shown, ...rest);
    networkLogs.assertLogs(`--> GET ${url} http/1.1`, ...shown, ...added(), ...rest);
  });

  async function assertQueryRedacted(query: string, alsoShown = '') {
    url = server.url(`/api/login?${query}`);
    network.redactQueryParams('user', 'passWord');
    application.redactQueryParams('user', 'PassworD');
    await exchange(Level.BASIC);
    const hidden = encodeURIComponent('██');
    const shown = `${server.url('/api/login')}?user=${hidden}&authentication=basic&password=${hidden}${alsoShown}`;
    expect(network.redactUrl(url)).toBe(shown);
    assertBasicGet('<n>-byte', shown);
  }

  test('sensitiveQueryParamsAreRedacted', () =>
    assertQueryRedacted('user=test_user&authentication=basic&password=confidential_password'));

  test('preserveQueryParamsAfterRedacted', () =>
    assertQueryRedacted(
      '\nuser=test_user&\nauthentication=basic&\npassword=confidential_password&\nauthentication=rather simple login method',
      '&authentication=rather%20simple%20login%20method',
    ));

  /** Posts a body that must be written only once, to the network. */
  async function postUnlogged(kind: 'duplex' | 'one-shot') {
    let writes = 0;
    const body = new (class extends RequestBody {
      contentType = () => null;
      override isDuplex = () => kind === 'duplex';
      override isOneShot = () => kind === 'one-shot';
      writeTo(sink: BufferedSink) {
        writes++;
        return sink.writeUtf8('Hello request!').close();
      }
    })();
    const response = await start(Level.BODY, reply().body('Hello response!'), request().post(body));
    expect(await response.body.string()).toBe('Hello response!');
    expect(writes).toBe(1);
    return response;
  }

  test('duplexRequestsAreNotLogged', async () => {
    useHttp2();
    expect((await postUnlogged('duplex')).protocol).toBe(Protocol.HTTP_2);
    applicationLogs.assertLogs(
      ...[`--> POST ${url}`, '--> END POST (duplex request body omitted)'],
      ...[`<-- 200 ${url} (<n>ms)`, 'content-length: 15', '', 'Hello response!', endOfBody(15)],
    );
  });

  test('oneShotRequestsAreNotLogged', async () => {
    await postUnlogged('one-shot');
    applicationLogs.assertLogs(
      ...[`--> POST ${url}`, '--> END POST (one-shot body omitted)'],
      ...[ok(), 'Content-Length: 15', '', 'Hello response!', endOfBody(15)],
    );
  });
});
