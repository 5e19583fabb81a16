import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  Cookie,
  Credentials,
  IllegalStateException,
  IOException,
  MediaType,
  ProtocolException,
} from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import { CallFixture, mock, plainText } from './fixture';

const t = new CallFixture();
const TOO_MANY = 'Too many follow-up requests: 21';

function authenticateAsJesse() {
  t.configure((it) => it.authenticator(new RecordingOkAuthenticator(Credentials.basic('jesse', 'secret'), null)));
}

function serveRedirects(count: number) {
  for (let i = 1; i <= count; i++) t.serve({ code: 301, headers: { Location: `/${i}` }, body: `Redirecting to /${i}` });
}

/** Redirects to `path` on a second server, which answers `Page 2`. */
async function redirectToAnotherServer(path: string) {
  const other = await t.rule.newServer();
  other.enqueue(new MockResponse({ body: 'Page 2' }));
  t.serve({ code: 302, headers: { Location: other.url(path).toString() } });
  return other;
}

describe('okhttp3.CallTest', () => {
  test('attemptAuthorization20Times', async () => {
    t.serve(...Array(20).fill({ code: 401 }), 'Success!');
    authenticateAsJesse();
    (await t.execute()).assertCode(200).assertBody('Success!');
  });

  test('doesNotAttemptAuthorization21Times', async () => {
    t.serve(...Array(21).fill({ code: 401 }));
    authenticateAsJesse();
    await assertFails(ProtocolException, () => t.newCall('/0').execute(), TOO_MANY);
  });

  test('authenticateWithNoConnection', async () => {
    t.serve(mock({ code: 401, headers: { Connection: 'close' } }).onResponseEnd(SocketEffect.ShutdownConnection));
    const authenticator = new RecordingOkAuthenticator(null, null);
    t.configure((it) => it.authenticator(authenticator));
    (await t.execute()).assertCode(401);
    expect(authenticator.onlyRoute()).not.toBeNull();
  });

  test.each([
    ['failedAuthenticatorReleasesConnection', 401, 'authenticator'],
    ['failedProxyAuthenticatorReleasesConnection', 407, 'proxyAuthenticator'],
  ] as const)('%s', async (_, code, setting) => {
    t.serve({ code });
    t.configure((it) => it[setting](() => Promise.reject(new IOException('IOException!'))));
    (await t.execute()).assertFailure(IOException);
    expect(t.client.connectionPool.idleConnectionCount()).toBe(1);
  });

  for (const [suffix, run] of [
    ['', 'execute'],
    ['_Async', 'enqueue'],
  ] as const) {
    test(`redirect${suffix}`, async () => {
      t.serve(
        { code: 301, headers: { Location: '/b', Test: 'Redirect from /a to /b' }, body: '/a has moved!' },
        { code: 302, headers: { Location: '/c', Test: 'Redirect from /b to /c' }, body: '/b has moved!' },
        'C',
      );
      const c = (await t[run]('/a')).assertCode(200).assertBody('C');
      const b = c.priorResponse().assertCode(302).assertHeader('Test', 'Redirect from /b to /c');
      b.priorResponse().assertCode(301).assertHeader('Test', 'Redirect from /a to /b');
      await t.assertExchangeIndexes(0, 1, 2);
    });

    test(`follow20Redirects${suffix}`, async () => {
      serveRedirects(20);
      t.serve('Success!');
      (await t[run]('/0')).assertCode(200).assertBody('Success!');
    });

    test(`doesNotFollow21Redirects${suffix}`, async () => {
      serveRedirects(21);
      (await t[run]('/0')).assertFailure(ProtocolException).assertFailure(TOO_MANY);
    });
  }

  test.each([
    ['postRedirectsToGet', 'POST', 302, 'GET'],
    ['propfindRedirectsToPropfindAndMaintainsRequestBody', 'PROPFIND', 302, 'PROPFIND'],
    ['queryRedirectsToQueryAndMaintainsRequestBodyOnMovedTemp', 'QUERY', 302, 'QUERY'],
    ['queryRedirectsToQueryAndMaintainsRequestBodyOnMovedPerm', 'QUERY', 301, 'QUERY'],
    ['queryRedirectsToGetAndDropsRequestBodyOnSeeOther', 'QUERY', 303, 'GET'],
  ])('%s', async (_, method, code, nextMethod) => {
    t.serve({ code, headers: { Location: '/page2' }, body: 'This page has moved!' }, 'Page 2');
    const text = method === 'QUERY' ? 'Query Body' : 'Request Body';
    (await t.execute(t.request('/page1', { method, body: plainText(text) }))).assertBody('Page 2');
    await t.assertReceived(`${method} /page1 HTTP/1.1`, text);
    await t.assertReceived(`${nextMethod} /page2 HTTP/1.1`, nextMethod === 'GET' ? null : text);
  });

  test('redirectsDoNotIncludeTooManyCookies', async () => {
    const other = await redirectToAnotherServer('/');
    // Like java.net.CookieManager with a port list, this jar tells the two servers apart by port.
    const cookie = new Cookie.Builder().name('c').value('cookie').domain(t.server.hostName).build();
    t.configure((it) =>
      it.cookieJar({ loadForRequest: (url) => (url.port === t.server.port ? [cookie] : []), saveFromResponse() {} }),
    );

    (await t.execute('/page1')).assertBody('Page 2');
    await t.assertReceived(/^GET /, null, { Cookie: 'c=cookie' });
    expect((await other.takeRequest()).headers.get('Cookie')).toBeNull();
  });

  test('redirectsDoNotIncludeTooManyAuthHeaders', async () => {
    t.serve({ code: 401 });
    const other = await redirectToAnotherServer('/b');
    authenticateAsJesse();

    (await t.execute('/a')).assertBody('Page 2');
    const redirected = await other.takeRequest();
    expect(redirected.headers.get('Authorization')).toBeNull();
    expect(redirected.url.encodedPath).toBe('/b');
  });

  test('setFollowRedirectsFalse', async () => {
    t.serve({ code: 302, headers: { Location: '/b' }, body: 'A' }, 'B');
    t.configure((it) => it.followRedirects(false));
    (await t.execute('/a')).assertBody('A').assertCode(302);
  });

  test('setFollowSslRedirectsFalse', async () => {
    const cleartext = await t.rule.newServer();
    t.enableTls();
    t.serve({ code: 301, headers: { Location: cleartext.url('/').toString() } });
    t.configure((it) => it.followSslRedirects(false));
    (await t.execute()).assertCode(301);
    expect(cleartext.requestCount).toBe(0);
  });

  test('priorResponseBodyNotReadable', async () => {
    const contentType = 'text/plain; charset=UTF-8';
    t.serve(
      { code: 301, headers: { Location: '/b', 'Content-Type': contentType }, body: '/a has moved!' },
      'the target',
    );
    const { body } = (await t.execute()).assertBody('the target').response!.priorResponse!;
    expect(body.contentType()).toEqual(MediaType.get(contentType));
    await assertFails(IllegalStateException, () => body.string(), /Unreadable ResponseBody!/);
  });
});
