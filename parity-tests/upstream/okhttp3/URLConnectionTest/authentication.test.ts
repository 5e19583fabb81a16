import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { type Authenticator, Challenge, Credentials, ProtocolException, Proxy } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { JavaNetAuthenticator } from '../../../support/JavaNetAuthenticator';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import {
  assertContent,
  CHUNKED,
  configure,
  enqueue,
  FIXED_LENGTH,
  getResponse,
  gzip,
  mock,
  post,
  server,
  useHttp2,
} from './fixture';

const JESSE = Credentials.basic('jesse', 'peanutbutter');

const challenge = (value = 'Basic realm="protected area"') =>
  mock().code(401).addHeader('WWW-Authenticate', value).body('Please authenticate.');

function authenticateWith<T extends Authenticator>(authenticator: T): T {
  configure((it) => it.authenticator(authenticator));
  return authenticator;
}

async function assertAuthorizations(...expected: (string | null)[]): Promise<void> {
  for (const value of expected) expect((await server.takeRequest()).headers.get('Authorization')).toBe(value);
}

async function authCallsForHeader(header: string) {
  const authenticator = new JavaNetAuthenticator(null);
  const proxy = header.startsWith('Proxy-');
  const code = proxy ? 407 : 401;
  enqueue(mock().code(code).addHeader(header).body('Please authenticate.'));
  if (proxy) configure((it) => it.proxy(server.proxyAddress).proxyAuthenticator(authenticator));
  else authenticateWith(authenticator);

  await using response = await getResponse(proxy ? 'http://android.test/' : '/');
  expect(response.code).toBe(code);
  return authenticator.calls;
}

describe('okhttp3.URLConnectionTest', () => {
  test('unauthorizedResponseHandling', async () => {
    for (let i = 0; i < 3; i++) enqueue(challenge('challenge').body('Unauthorized'));
    await using response = await getResponse();
    expect(response.code).toBe(401);
    expect(server.requestCount).toBe(1);
  });

  test.each([
    ['authenticateWithFixedLengthStreaming', FIXED_LENGTH],
    ['authenticateWithChunkedStreaming', CHUNKED],
  ])('%s', async (_, kind) => {
    enqueue(challenge(), { body: 'Authenticated!' });
    authenticateWith(new JavaNetAuthenticator());
    const response = await post('/', kind.requestBody('ABCD'));
    expect(response.code).toBe(200);
    await assertContent('Authenticated!', response);

    const first = await server.takeRequest();
    expect(first.headers.get('Authorization')).toBeNull();
    expect(first.body?.utf8()).toBe('ABCD');
  });

  test.each([
    ['postBodyRetransmittedAfterAuthorizationFail', 'abc', false],
    ['postBodyRetransmittedAfterAuthorizationFail_HTTP_2', 'abc', true],
    ['postEmptyBodyRetransmittedAfterAuthorizationFail', '', false],
    ['postEmptyBodyRetransmittedAfterAuthorizationFail_HTTP_2', '', true],
  ])('%s', async (_, body, http2) => {
    if (http2) useHttp2();
    enqueue({ code: 401 }, {});
    const credential = Credentials.basic('jesse', 'secret');
    authenticateWith(new RecordingOkAuthenticator(credential, null));
    await using response = await post('/', body);
    expect(response.code).toBe(200);

    for (const authorization of [null, credential]) {
      const request = await server.takeRequest();
      expect(request.method).toBe('POST');
      expect(request.body?.utf8()).toBe(body);
      expect(request.headers.get('Authorization')).toBe(authorization);
    }
  });

  test.each([
    ['nonStandardAuthenticationScheme', 'Foo'],
    ['nonStandardAuthenticationSchemeWithRealm', 'Foo realm="Bar"'],
    [
      'digestAuthentication',
      'Digest realm="testrealm@host.com", qop="auth,auth-int", ' +
        'nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093", opaque="5ccc069c403ebaf9f0171e9517f40e41"',
    ],
  ])('%s', async (_, value) => {
    expect(await authCallsForHeader(`WWW-Authenticate: ${value}`)).toEqual([]);
  });

  test.each([
    ['allAttributesSetInServerAuthenticationCallbacks', 'WWW-Authenticate', 'SERVER'],
    ['allAttributesSetInProxyAuthenticationCallbacks', 'Proxy-Authenticate', 'PROXY'],
  ])('%s', async (_, header, type) => {
    const calls = await authCallsForHeader(`${header}: Basic realm="Bar"`);
    expect(calls).toHaveLength(1);
    const { hostName: host, port } = server;
    const url = type === 'PROXY' ? 'http://android.test/' : String(server.url('/'));
    const expected = { host, port, site: host, url, type, prompt: 'Bar', protocol: 'http', scheme: 'Basic' };
    for (const [name, value] of Object.entries(expected)) expect(calls[0]).toHaveProperty(name, value);
  });

  test.each([
    ['authenticateWithPost', 'ABCD', false],
    ['authenticateWithGet', undefined, false],
    ['authenticateWithGetAndTransparentGzip', undefined, true],
  ])('%s', async (_, body, compressed) => {
    const content = 'Successful auth!';
    enqueue(challenge(), challenge(), challenge());
    enqueue(compressed ? { headers: { 'Content-Encoding': 'gzip' }, body: gzip(content) } : { body: content });
    authenticateWith(new JavaNetAuthenticator());
    await assertContent(content, body ? post('/', body) : getResponse());

    await assertAuthorizations(null);
    for (let i = 0; i < 3; i++) {
      const request = await server.takeRequest();
      expect(request.requestLine).toBe(`${body ? 'POST' : 'GET'} / HTTP/1.1`);
      expect(request.headers.get('Authorization')).toBe(`Basic ${JavaNetAuthenticator.BASE_64_CREDENTIALS}`);
      expect(request.body?.utf8()).toBe(body);
    }
  });

  test('authenticateWithCharset', async () => {
    enqueue(challenge('Basic realm="protected area", charset="UTF-8"'), challenge(), { body: 'Successful auth!' });
    authenticateWith(new JavaNetAuthenticator('mötorhead'));
    await assertContent('Successful auth!', getResponse());
    await assertAuthorizations(null, 'Basic dXNlcm5hbWU6bcO2dG9yaGVhZA==', 'Basic dXNlcm5hbWU6bfZ0b3JoZWFk');
  });

  test('authenticateRealmUppercase', async () => {
    enqueue({
      code: 401,
      headers: { 'wWw-aUtHeNtIcAtE': 'bAsIc rEaLm="pRoTeCtEd aReA"' },
      body: 'Please authenticate.',
    });
    enqueue({ body: 'Successful auth!' });
    authenticateWith(new JavaNetAuthenticator());
    await assertContent('Successful auth!', getResponse());
  });

  test.each([
    ['customBasicAuthenticator', 'Basic', 'protected area', JESSE, null],
    ['customTokenAuthenticator', 'Bearer', 'oauthed', 'oauthed abc123', 'Bearer'],
  ])('%s', async (_, scheme, realm, credential, onlyScheme) => {
    enqueue(challenge(`${scheme} realm="${realm}"`), { body: 'A' });
    const authenticator = authenticateWith(new RecordingOkAuthenticator(credential, onlyScheme));
    await assertContent('A', getResponse('/private'));
    await assertAuthorizations(null, credential);

    expect(authenticator.onlyRoute().proxy).toEqual(Proxy.NO_PROXY);
    const response = authenticator.onlyResponse();
    expect(response.request.url.toUrl().pathname).toBe('/private');
    expect(response.challenges()).toEqual([new Challenge(scheme, realm)]);
  });

  test('authenticateCallsTrackedAsRedirects', async () => {
    enqueue({ code: 302, headers: { Location: '/b' } }, challenge().body(''), { body: 'c' });
    const authenticator = authenticateWith(new RecordingOkAuthenticator(JESSE, 'Basic'));
    await assertContent('c', getResponse('/a'));

    const [challenged] = authenticator.responses;
    expect(challenged.request.url.toUrl().pathname).toBe('/b');
    expect(challenged.priorResponse!.request.url.toUrl().pathname).toBe('/a');
  });

  test('attemptAuthorization20Times', async () => {
    enqueue(...Array(20).fill({ code: 401 }), { body: 'Success!' });
    authenticateWith(new RecordingOkAuthenticator(JESSE, null));
    await assertContent('Success!', getResponse('/0'));
  });

  test('doesNotAttemptAuthorization21Times', async () => {
    enqueue(...Array(21).fill({ code: 401 }));
    authenticateWith(new RecordingOkAuthenticator(JESSE, null));
    await assertFails(ProtocolException, getResponse, 'Too many follow-up requests: 21');
  });

  test('authenticateNoConnection', async () => {
    enqueue(mock().code(401).addHeader('Connection', 'close').onResponseEnd(SocketEffect.ShutdownConnection));
    authenticateWith(new JavaNetAuthenticator(null));
    expect((await getResponse()).code).toBe(401);
  });
});
