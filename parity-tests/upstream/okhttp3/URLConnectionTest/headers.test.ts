import {
  HttpUrl,
  IllegalArgumentException,
  IOException,
  MediaType,
  OkHttp,
  OkHttpClient,
  Protocol,
  Request,
  RequestBody,
} from '@okhttp-ts/okhttp';
import { assertFails, assertThrows } from '../../../support/assertions';
import { assertContent, configure, enqueue, getResponse, mock, newRequest, server, useHttp2 } from './fixture';

describe('okhttp3.URLConnectionTest', () => {
  test('requestHeaders', async () => {
    enqueue({});
    const builder = newRequest().addHeader('D', 'e').addHeader('D', 'f');
    const request = builder.build();
    for (const name of ['D', 'd']) {
      expect(request.header(name)).toBe('f');
      expect(request.headers.values(name)).toEqual(['e', 'f']);
    }
    await (await getResponse(builder)).close();

    const { headers } = await server.takeRequest();
    expect(headers.values('D')).toEqual(['e', 'f']);
    expect(headers.get('G')).toBeNull();
    expect(headers.get('null')).toBeNull();
  });

  test('getRequestPropertyReturnsLastValue', () => {
    expect(newRequest().addHeader('A', 'value1').addHeader('A', 'value2').build().header('A')).toBe('value2');
  });

  test('responseHeaders', async () => {
    enqueue(
      mock()
        .status('HTTP/1.0 200 Fantastic')
        .addHeader('A: c')
        .addHeader('B: d')
        .addHeader('A: e')
        .chunkedBody('ABCDE\nFGHIJ\nKLMNO\nPQR', 8),
    );
    await using response = await getResponse();
    expect(response.code).toBe(200);
    expect(response.message).toBe('Fantastic');
    const { headers } = response;
    expect(headers.values('A')).toEqual(['c', 'e']);
    expect(headers.values('a')).toEqual(['c', 'e']);
    ['Ac', 'Bd', 'Ae'].forEach(([name, value], i) => {
      expect(headers.name(i)).toBe(name);
      expect(headers.value(i)).toBe(value);
    });
  });

  test.each([
    ['serverSendsInvalidStatusLine', 'HTP/1.1 200 OK'],
    ['serverSendsInvalidCodeTooLarge', 'HTTP/1.1 2147483648 OK'],
    ['serverSendsInvalidCodeNotANumber', 'HTTP/1.1 00a OK'],
    ['serverSendsUnnecessaryWhitespace', ' HTTP/1.1 2147483648 OK'],
  ])('%s', async (_, status) => {
    enqueue(mock().status(status));
    await assertFails(IOException, getResponse, `Unexpected status line: ${status}`);
  });

  test('setValidRequestMethod', () => {
    const check = (method: string, body: RequestBody | null, permitted: boolean) => {
      const build = () => newRequest().method(method, body).build();
      if (permitted) expect(build().method).toBe(method);
      else assertThrows(IllegalArgumentException, build);
    };
    for (const method of ['GET', 'DELETE', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'TRACE', 'PATCH']) {
      check(method, RequestBody.create('abc'), !['GET', 'HEAD'].includes(method));
      check(method, null, !['POST', 'PUT', 'PATCH'].includes(method));
    }
  });

  test.each([
    ['setInvalidRequestMethodLowercase', 'get'],
    ['setInvalidRequestMethodConnect', 'CONNECT'],
  ])('%s', async (_, method) => {
    enqueue({});
    expect((await getResponse(newRequest().method(method, null))).code).toBe(200);
    expect((await server.takeRequest()).method).toBe(method);
  });

  test.each([
    ['getOutputStreamOnGetFails', 'GET', 'abc'],
    ['doOutputForMethodThatDoesntSupportOutput', 'HEAD', ''],
  ])('%s', (_, method, body) => {
    assertThrows(IllegalArgumentException, () => newRequest().method(method, RequestBody.create(body)).build());
  });

  async function assertUnderstood(status: string, headerLines: string[], body: string) {
    enqueue(headerLines.reduce((builder, line) => builder.addHeader(line), mock().status(status)).body(body));
    const response = await getResponse();
    expect(response.code).toBe(200);
    expect(response.message).toBe('OK');
    await assertContent(body, response);
  }

  test('shoutcast', () =>
    assertUnderstood(
      'ICY 200 OK',
      [
        'Accept-Ranges: none',
        'Content-Type: audio/mpeg',
        'icy-br:128',
        'ice-audio-info: bitrate=128;samplerate=44100;channels=2',
        'icy-br:128',
        'icy-description:Rock',
        'icy-genre:riders',
        'icy-name:A2RRock',
        'icy-pub:1',
        'icy-url:http://www.A2Rradio.com',
        'Server: Icecast 2.3.3-kh8',
        'Cache-Control: no-cache',
        'Pragma: no-cache',
        'Expires: Mon, 26 Jul 1997 05:00:00 GMT',
        'icy-metaint:16000',
      ],
      'mp3 data',
    ));

  test('ntripr1', () =>
    assertUnderstood(
      'SOURCETABLE 200 OK',
      ['Server: NTRIP Caster 1.5.5/1.0', 'Date: 23/Jan/2004:08:54:59 UTC', 'Content-Type: text/plain'],
      'STR;FFMJ2;Frankfurt;RTCM 2.1;1(1),3(19),16(59);0;GPS;GREF;DEU;50.12;8.68;0;1;GPSNet V2.10;none;N;N;560;Demo\nENDSOURCETABLE',
    ));

  test('getContentLengthConnects', async () => {
    enqueue({ body: 'ABC' });
    await using response = await getResponse();
    expect(response.body.contentLength()).toBe(3);
  });

  test('getContentTypeConnects', async () => {
    enqueue({ headers: { 'Content-Type': 'text/plain' }, body: 'ABC' });
    await using response = await getResponse();
    expect(response.body.contentType()).toEqual(MediaType.get('text/plain'));
  });

  test('getContentEncodingConnects', async () => {
    enqueue({ headers: { 'Content-Encoding': 'identity' }, body: 'ABC' });
    await using response = await getResponse();
    expect(response.header('Content-Encoding')).toBe('identity');
  });

  test('urlContainsQueryButNoPath', async () => {
    enqueue({ body: 'A' });
    await assertContent('A', getResponse(server.url('?query')));
    expect((await server.takeRequest()).requestLine).toBe('GET /?query HTTP/1.1');
  });

  test('emptyRequestHeaderValueIsAllowed', async () => {
    enqueue({ body: 'body' });
    const response = await getResponse(newRequest().header('B', ''));
    await assertContent('body', response);
    expect(response.request.header('B')).toBe('');
  });

  test('emptyResponseHeaderValueIsAllowed', async () => {
    enqueue({ headers: { A: '' }, body: 'body' });
    const response = await getResponse();
    await assertContent('body', response);
    expect(response.header('A')).toBe('');
  });

  test('emptyRequestHeaderNameIsStrict', () => {
    assertThrows(IllegalArgumentException, () => newRequest().header('', 'A').build());
  });

  test('emptyResponseHeaderNameIsLenient', async () => {
    enqueue(mock().addHeaderLenient('', 'A').body('body'));
    await using response = await getResponse();
    expect(response.code).toBe(200);
    expect(response.header('')).toBe('A');
  });

  test('requestHeaderValidationIsStrict', () => {
    const illegal = [
      ['a\tb', 'Value'],
      ['Name', 'c\u007fd'],
      ['', 'Value'],
      ['\ud83c\udf69', 'Value'],
      ['Name', '\u2615\ufe0f'],
    ];
    for (const [name, value] of illegal) {
      assertThrows(IllegalArgumentException, () => new Request.Builder().addHeader(name, value));
    }
  });

  test('responseHeaderParsingIsLenient', async () => {
    const odd = [
      ['a\tb', 'c\u007fd'],
      ['', 'ef'],
      ['\ud83c\udf69', '\u2615\ufe0f'],
    ];
    enqueue(odd.reduce((builder, [name, value]) => builder.addHeaderLenient(name, value), mock()));
    const response = await getResponse();
    expect(response.code).toBe(200);
    for (const [name, value] of odd) expect(response.header(name)).toBe(value);
  });

  test('setsNegotiatedProtocolHeader_HTTP_2', async () => {
    useHttp2();
    enqueue({ body: 'A' });
    const response = await getResponse();
    expect(response.protocol).toBe(Protocol.HTTP_2);
    await assertContent('A', response);
  });

  test.each([
    ['http10SelectedProtocol', 'HTTP/1.0 200 OK', Protocol.HTTP_1_0],
    ['http11SelectedProtocol', 'HTTP/1.1 200 OK', Protocol.HTTP_1_1],
  ])('%s', async (_, status, protocol) => {
    enqueue(mock().status(status));
    expect((await getResponse()).protocol).toBe(protocol);
  });

  test('setProtocols', async () => {
    enqueue({ body: 'A' });
    configure((it) => it.protocols([Protocol.HTTP_1_1]));
    await assertContent('A', getResponse());
  });

  test('setProtocolsWithoutHttp11', () => {
    assertThrows(IllegalArgumentException, () => new OkHttpClient.Builder().protocols([Protocol.HTTP_2]));
  });

  test('setProtocolsWithNull', () => {
    assertThrows(IllegalArgumentException, () => new OkHttpClient.Builder().protocols([Protocol.HTTP_1_1, null!]));
  });

  test('userAgentDefaultsToOkHttpVersion', async () => {
    enqueue({ body: 'abc' });
    await assertContent('abc', getResponse());
    expect((await server.takeRequest()).headers.get('User-Agent')).toBe(`okhttp/${OkHttp.VERSION}`);
  });

  test.each([
    ['urlWithSpaceInHost', 'http://and roid.com/'],
    ['urlWithSpaceInHostViaHttpProxy', 'http://and roid.com/'],
    ['urlHostWithNul', 'http://host\u0000/'],
    ['urlWithBadAsciiHost', 'http://host\u0001/'],
  ])('%s', (_, url) => {
    assertThrows(IllegalArgumentException, () => HttpUrl.get(url));
  });
});
