import { Cookie, Headers, IllegalArgumentException, OkHttp, Request } from '@okhttp-ts/okhttp';
import { addHeaderLenient } from '@okhttp-ts/okhttp/internal';
import { assertThrows } from '../../../support/assertions';
import { gzipped } from '../../../support/gzipped';
import { RecordingCookieJar } from '../../../support/RecordingCookieJar';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import { CallFixture, mock } from './fixture';

const t = new CallFixture();
const GZIP = { 'Content-Encoding': 'gzip' };

describe('okhttp3.CallTest', () => {
  t.testBoth('repeatedHeaderNames', 'repeatedHeaderNames_HTTP_2', async () => {
    t.serve({ headers: Headers.of('B', '123', 'B', '234') });
    (await t.execute('/', 'A', '345', 'A', '456')).assertCode(200).assertHeader('B', '123', '234');
    expect((await t.server.takeRequest()).headers.values('A')).toEqual(['345', '456']);
  });

  test('userAgentIsIncludedByDefault', async () => {
    t.serve({});
    await t.execute();
    await t.assertReceived(/^GET /, null, { 'User-Agent': `okhttp/${OkHttp.VERSION}` });
  });

  test('responseCookies', async () => {
    const jar = new RecordingCookieJar();
    t.configure((it) => it.cookieJar(jar));
    t.serve(
      mock()
        .addHeader('Set-Cookie', 'a=b; Expires=Thu, 01 Jan 1970 00:00:00 GMT')
        .addHeader('Set-Cookie', 'c=d; Expires=Fri, 02 Jan 1970 23:59:59 GMT; path=/bar; secure'),
    );
    (await t.execute()).assertCode(200);
    jar.assertResponseCookies(
      'a=b; expires=Thu, 01 Jan 1970 00:00:00 GMT; path=/',
      'c=d; expires=Fri, 02 Jan 1970 23:59:59 GMT; path=/bar; secure',
    );
  });

  test('requestCookies', async () => {
    const cookie = (name: string, value: string) =>
      new Cookie.Builder().name(name).value(value).domain(t.server.hostName).build();
    const jar = new RecordingCookieJar();
    jar.enqueueRequestCookies(cookie('a', 'b'), cookie('c', 'd'));
    t.configure((it) => it.cookieJar(jar));
    t.serve({});
    (await t.execute()).assertCode(200);
    await t.assertReceived(/^GET /, null, { Cookie: 'a=b; c=d' });
  });

  test('gzip', async () => {
    const body = gzipped('abcabcabc');
    const size = String(body.size);
    t.serve({ headers: GZIP, body });

    // The encoding shows only on the network's side of the call.
    (await t.execute())
      .assertCode(200)
      .assertRequestHeader('Accept-Encoding')
      .assertHeader('Content-Encoding')
      .assertHeader('Content-Length')
      .assertBody('abcabcabc')
      .networkResponse()
      .assertHeader('Content-Encoding', 'gzip')
      .assertHeader('Content-Length', size)
      .assertRequestHeader('Accept-Encoding', 'gzip');
  });

  test('gzipResponseAfterAuthenticationChallenge', async () => {
    t.configure((it) => it.authenticator(new RecordingOkAuthenticator('password', null)));
    t.serve({ code: 401 }, { headers: GZIP, body: gzipped('abcabcabc') });
    (await t.execute()).assertBody('abcabcabc');
  });

  test('rangeHeaderPreventsAutomaticGzip', async () => {
    const body = gzipped('abcabcabc').snapshot();
    t.serve({ code: 206, headers: { ...GZIP, 'Content-Range': `bytes 0-${body.size - 1}` }, body });

    const response = await t.newCall(t.request('/', { headers: { Range: 'bytes=0-' } })).execute();
    expect(response.header('Content-Encoding')).toBe('gzip');
    expect(await response.body.source().readByteString()).toEqual(body);
    await t.assertReceived(/^GET /, null, { 'Accept-Encoding': null });
  });

  test.each([204, 205])('http%iWithBodyDisallowed', async (code) => {
    t.serve({ code, body: 'x'.repeat(39) });
    (await t.execute()).assertFailure(`HTTP ${code} had non-zero Content-Length: 39`);
  });

  test('responseHeaderParsingIsLenient', async () => {
    const headers = new Headers.Builder().add('Content-Length', '0');
    for (const line of ['a\tb: c\x7fd', ': ef', '\u{1f369}: \u2615\ufe0f']) addHeaderLenient(headers, line);
    t.serve({ headers: headers.build() });
    (await t.execute()).assertHeader('a\tb', 'c\x7fd').assertHeader('\u{1f369}', '\u2615\ufe0f').assertHeader('', 'ef');
  });

  test.each([
    ['serverSendsInvalidResponseHeaders', 'HTP/1.1 200 OK'],
    ['serverSendsInvalidCodeTooLarge', 'HTTP/1.1 2147483648 OK'],
    ['serverSendsInvalidCodeNotANumber', 'HTTP/1.1 00a OK'],
    ['serverSendsUnnecessaryWhitespace', ' HTTP/1.1 200 OK'],
  ])('%s', async (_, status) => {
    t.serve(mock().status(status));
    (await t.execute()).assertFailure(`Unexpected status line: ${status}`);
  });

  for (const [kind, name, hex] of [
    ['Space', 'a b', '0x20'],
    ['Tab', 'a\tb', '0x09'],
  ]) {
    test(`requestHeaderNameWith${kind}Forbidden`, () => {
      const message = `Unexpected char ${hex} at 1 in header name: ${name}`;
      assertThrows(IllegalArgumentException, () => new Request.Builder().addHeader(name, 'c'), message);
    });

    test(`responseHeaderNameWith${kind}Permitted`, async () => {
      t.serve(mock().clearHeaders().addHeader('content-length: 0').addHeaderLenient(name, 'c'));
      expect((await t.newCall().execute()).header(name)).toBe('c');
    });
  }

  test('emptyResponseBody', async () => {
    t.serve({ headers: { abc: 'def' } });
    (await t.execute()).assertCode(200).assertHeader('abc', 'def').assertBody('');
  });

  const withTrailers = () => mock().headers({ h1: 'v1', h2: 'v2' }).trailers({ trailers: 'boom' });
  async function readHeadersDataTrailers() {
    const response = await t.newCall().execute();
    const source = response.body.source();
    expect(response.header('h1')).toBe('v1');
    expect(response.header('h2')).toBe('v2');
    expect(await source.readUtf8(5)).toBe('Hello');
    expect(await source.readUtf8(7)).toBe('Bonjour');
    expect(await source.exhausted()).toBe(true);
    expect(await response.trailers()).toEqual(Headers.of('trailers', 'boom'));
  }

  test('clientReadsHeadersDataTrailersHttp1ChunkedTransferEncoding', async () => {
    t.serve(withTrailers().chunkedBody('HelloBonjour', 1024));
    await readHeadersDataTrailers();
  });

  t.testHttp2('clientReadsHeadersDataTrailersHttp2', async () => {
    t.serve(withTrailers().body('HelloBonjour'));
    await readHeadersDataTrailers();
  });
});
