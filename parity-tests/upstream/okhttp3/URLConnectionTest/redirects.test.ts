import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Credentials, type Interceptor, ProtocolException, RequestBody } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import {
  assertContent,
  assertExchangeIndexes,
  CHUNKED,
  clientTestRule,
  configure,
  END_OF_STREAM,
  enqueue,
  FIXED_LENGTH,
  getResponse,
  mock,
  moved,
  newRequest,
  post,
  server,
  shutdownInput,
  useHttps,
} from './fixture';

const MOVED = 'This page has moved!';

async function otherServer(...bodies: string[]): Promise<MockWebServer> {
  const other = await clientTestRule.newServer();
  other.protocolNegotiationEnabled = false;
  for (const body of bodies) other.enqueue(new MockResponse({ body }));
  return other;
}

async function assertRequest(line: string, body?: string) {
  const request = await server.takeRequest();
  expect(request.requestLine).toBe(`${line} HTTP/1.1`);
  if (body !== undefined) expect(request.body?.utf8()).toBe(body);
  return request;
}

/** Keeps a 307 or 308 from being followed for any method but GET and HEAD, as in OkHttp 4.5. */
async function legacyRedirects(chain: Interceptor.Chain) {
  const response = await chain.proceed(chain.request());
  const location = response.header('Location');
  const safe = ['GET', 'HEAD'].includes(response.request.method);
  if (safe || location === null || ![307, 308].includes(response.code)) return response;
  return response.newBuilder().removeHeader('Location').header('LegacyRedirectInterceptor-Location', location).build();
}

function enqueueRedirects(count: number): void {
  for (let i = 1; i <= count; i++) enqueue(moved(`/${i}`).body(`Redirecting to /${i}`));
}

describe('okhttp3.URLConnectionTest', () => {
  test.each([
    ['redirectedWithChunkedEncoding', CHUNKED, false, 1],
    ['redirectedWithContentLengthHeader', FIXED_LENGTH, false, 1],
    ['redirectedWithNoLengthHeaders', END_OF_STREAM, false, 0],
    ['redirectedOnHttps', FIXED_LENGTH, true, 1],
  ])('%s', async (_, kind, https, exchangeIndex) => {
    if (https) useHttps();
    enqueue(kind.response(MOVED, 10).code(302).addHeader('Location: /foo'), { body: 'This is the new location!' });
    await assertContent('This is the new location!', getResponse());
    await assertRequest('GET /');
    expect((await assertRequest('GET /foo')).exchangeIndex).toBe(exchangeIndex);
  });

  test.each([
    ['notRedirectedFromHttpsToHttp', true, 'http://anyhost/foo'],
    ['notRedirectedFromHttpToHttps', false, 'https://anyhost/foo'],
  ])('%s', async (_, https, location) => {
    if (https) useHttps();
    enqueue(moved(location));
    configure((it) => it.followSslRedirects(false));
    await assertContent(MOVED, getResponse());
  });

  test('redirectedFromHttpsToHttpFollowingProtocolRedirects', async () => {
    useHttps();
    enqueue(moved((await otherServer('This is insecure HTTP!')).url('/')));
    configure((it) => it.followSslRedirects(true));
    const response = await getResponse();
    await assertContent('This is insecure HTTP!', response);
    expect(response.handshake).toBeNull();
  });

  test('redirectedFromHttpToHttpsFollowingProtocolRedirects', async () => {
    const other = await otherServer('This is secure HTTPS!');
    other.protocolNegotiationEnabled = true;
    useHttps(other);
    enqueue(moved(other.url('/')));
    configure((it) => it.followSslRedirects(true));
    await assertContent('This is secure HTTPS!', getResponse());
  });

  test.each([
    ['redirectToAnotherOriginServer', false],
    ['redirectToAnotherOriginServerWithHttps', true],
  ])('%s', async (_, https) => {
    const other = await otherServer('This is the 2nd server!', 'This is the 2nd server, again!');
    if (https) for (const it of [server, other]) useHttps(it);
    enqueue(moved(other.url('/')), { body: 'This is the first server again!' });

    const response = await getResponse();
    await assertContent('This is the 2nd server!', response);
    expect(response.request.url).toEqual(other.url('/'));

    await assertContent('This is the first server again!', getResponse());
    await assertContent('This is the 2nd server, again!', getResponse(other.url('/')));
    for (const it of [server, other]) {
      expect((await it.takeRequest()).headers.get('Host')).toBe(`${it.hostName}:${it.port}`);
      expect((await it.takeRequest()).exchangeIndex).toBe(1);
    }
  });

  test('redirectWithProxySelector', async () => {
    const other = await otherServer('This is the 2nd server!');
    const select = jest.fn((url: URL) => [(Number(url.port) === server.port ? server : other).proxyAddress]);
    const connectFailed = jest.fn();
    configure((it) => it.proxySelector({ select, connectFailed }));
    enqueue(moved(other.url('/b')));

    await assertContent('This is the 2nd server!', getResponse('/a'));
    expect(select.mock.calls.map(String)).toEqual([server.url('/'), other.url('/')].map(String));
    expect(connectFailed).not.toHaveBeenCalled();
  });

  test('redirectWithAuthentication', async () => {
    const other = await otherServer('Page 2');
    enqueue({ code: 401 }, moved(other.url('/b')).body(''));
    configure((it) => it.authenticator(new RecordingOkAuthenticator(Credentials.basic('jesse', 'secret'), null)));
    await assertContent('Page 2', getResponse('/a'));

    const redirected = await other.takeRequest();
    expect(redirected.headers.get('Authorization')).toBeNull();
    expect(redirected.url.encodedPath).toBe('/b');
  });

  test.each([
    ['response300MultipleChoiceWithPost', 300, END_OF_STREAM],
    ['response301MovedPermanentlyWithPost', 301, END_OF_STREAM],
    ['response302MovedTemporarilyWithPost', 302, END_OF_STREAM],
    ['response303SeeOtherWithPost', 303, END_OF_STREAM],
    ['postRedirectToGetWithChunkedRequest', 302, CHUNKED],
    ['postRedirectToGetWithStreamedRequest', 302, FIXED_LENGTH],
  ])('%s', async (_, code, kind) => {
    enqueue(moved('/page2', code), { body: 'Page 2' });
    await assertContent('Page 2', post('/page1', kind.requestBody('ABCD')));
    await assertRequest('POST /page1', 'ABCD');
    await assertRequest('GET /page2');
  });

  test('redirectedPostStripsRequestBodyHeaders', async () => {
    enqueue(moved('/page2').body(''), { body: 'Page 2' });
    const request = newRequest('/page1').post(RequestBody.create('ABCD', 'text/plain; charset=utf-8'));
    await assertContent('Page 2', getResponse(request.header('Transfer-Encoding', 'identity')));

    await assertRequest('POST /page1');
    const { headers } = await assertRequest('GET /page2');
    for (const name of ['Content-Length', 'Content-Type', 'Transfer-Encoding']) expect(headers.get(name)).toBeNull();
  });

  test('response305UseProxy', async () => {
    enqueue(moved(server.url('/'), 305), { body: 'Proxy Response' });
    await assertContent(MOVED, getResponse('/foo'));
    await assertRequest('GET /foo');
    expect(server.requestCount).toBe(1);
  });

  for (const code of [307, 308]) {
    test.each(['Get', 'Head', 'Options', 'Post'])(`response${code}With%s`, async (name) => {
      const method = name.toUpperCase();
      const body = method === 'POST' ? 'ABCD' : undefined;
      enqueue(moved('/page2', code).body(method === 'HEAD' ? '' : MOVED), { body: 'Page 2' });
      const response = getResponse(newRequest('/page1').method(method, body ? RequestBody.create(body) : null));
      await assertContent(method === 'HEAD' ? '' : 'Page 2', response);

      await assertRequest(`${method} /page1`, body);
      expect(server.requestCount).toBe(2);
      await assertRequest(`${method} /page2`, body);
    });

    test(`response${code}WithPostReverted`, async () => {
      configure((it) => it.addNetworkInterceptor(legacyRedirects));
      enqueue(moved('/page2', code));
      await assertContent(MOVED, post('/page1', 'ABCD'));
      await assertRequest('POST /page1', 'ABCD');
      expect(server.requestCount).toBe(1);
    });
  }

  test('follow20Redirects', async () => {
    enqueueRedirects(20);
    enqueue({ body: 'Success!' });
    const response = await getResponse('/0');
    await assertContent('Success!', response);
    expect(response.request.url).toEqual(server.url('/20'));
  });

  test('doesNotFollow21Redirects', async () => {
    enqueueRedirects(21);
    await assertFails(ProtocolException, () => getResponse('/0'), 'Too many follow-up requests: 21');
  });

  test('connectionCloseWithRedirect', async () => {
    enqueue({ code: 302, headers: { Location: '/foo', Connection: 'close' } }, { body: 'This is the new location!' });
    await assertContent('This is the new location!', getResponse());
    await assertExchangeIndexes(0, 0);
  });

  test('sameConnectionRedirectAndReuse', async () => {
    enqueue(moved('/foo').body('').onResponseEnd(shutdownInput), { body: 'This is the new page!' });
    await assertContent('This is the new page!', getResponse());
    await assertExchangeIndexes(0, 0);
  });

  test('urlRedirectToHostWithNul', async () => {
    const location = 'http://host\u0000/';
    enqueue(mock().code(302).addHeaderLenient('Location', location));
    const response = await getResponse();
    expect(response.code).toBe(302);
    expect(response.header('Location')).toBe(location);
  });
});
