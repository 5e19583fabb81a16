import { SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  Credentials,
  IOException,
  OkHttp,
  Protocol,
  ProtocolException,
  Request,
  type Response,
} from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import type { RecordingHostnameVerifier } from '../../../support/tls';
import { CallFixture, mock } from './fixture';

// The mock server is both the proxy and the origin, so no name here is looked up.
const t = new CallFixture();
const FOO = new Request({ url: 'https://android.com/foo' });
const CONNECT = 'CONNECT android.com:443 HTTP/1.1';
const GET = 'GET /foo HTTP/2';
const CREDENTIAL = Credentials.basic('jesse', 'password1');

const tunnel = () => mock().inTunnel();
const challenge = () => mock({ code: 407 }).headers({ 'Proxy-Authenticate': 'Basic realm="localhost"' });
const closingChallenge = () => challenge().addHeader('Connection', 'close').inTunnel();

function useTunnel(protocols?: Protocol[]) {
  t.enableTls(protocols);
  t.configure((it) => it.proxy(t.server.proxyAddress));
}

function answerWithPassword() {
  t.configure((it) => it.proxyAuthenticator(new RecordingOkAuthenticator('password', 'Basic')));
}

/** Answers every challenge, and returns the list that collects them. */
function answerEverything(): Response[] {
  const asked: Response[] = [];
  t.configure((it) =>
    it.proxyAuthenticator((_, response) => {
      asked.push(response);
      return response.request.newBuilder().header('Proxy-Authorization', CREDENTIAL).build();
    }),
  );
  return asked;
}

function assertAuthorization(requestLine: string, value: string | null) {
  return t.assertReceived(requestLine, null, { 'Proxy-Authorization': value });
}

describe('okhttp3.CallTest', () => {
  test('proxyConnectOmitsApplicationHeaders', async () => {
    useTunnel();
    t.serve(tunnel(), 'encrypted response from the origin server');
    const headers = { Private: 'Secret', 'User-Agent': 'App 1.0' };
    (await t.execute(new Request({ url: FOO.url, headers }))).assertBody('encrypted response from the origin server');

    await t.assertReceived(CONNECT, null, {
      Private: null,
      'User-Agent': `okhttp/${OkHttp.VERSION}`,
      'Proxy-Connection': 'Keep-Alive',
      Host: 'android.com:443',
    });
    await t.assertReceived(GET, null, headers);
    expect((t.client.hostnameVerifier as RecordingHostnameVerifier).calls).toEqual(['verify android.com']);
  });

  test('proxyUpgradeFailsWithTruncatedResponse', async () => {
    t.configure((it) => it.proxy(t.server.proxyAddress));
    t.serve(mock({ body: 'abc' }).setHeader('Content-Length', '5').onResponseEnd(SocketEffect.ShutdownConnection));
    await assertFails(IOException, () => t.newCall(FOO).execute(), 'unexpected end of stream');
  });

  test('proxyAuthenticateOnConnect', async () => {
    useTunnel();
    answerWithPassword();
    t.serve(challenge().inTunnel(), tunnel(), 'response body');
    (await t.execute(FOO)).assertBody('response body');
    await assertAuthorization(CONNECT, null);
    await assertAuthorization(CONNECT, 'password');
    await assertAuthorization(GET, null);
  });

  test('httpProxyAuthenticate', async () => {
    t.configure((it) => it.proxy(t.server.proxyAddress));
    answerWithPassword();
    t.serve(challenge().body(''), 'response body');
    (await t.execute(new Request({ url: 'http://android.com/foo' }))).assertBody('response body');
    for (const value of [null, 'password']) await assertAuthorization('GET http://android.com/foo HTTP/1.1', value);
  });

  test('proxyAuthenticateOnConnectWithConnectionClose', async () => {
    useTunnel([Protocol.HTTP_1_1]);
    answerWithPassword();
    t.serve(closingChallenge(), tunnel(), 'response body');
    (await t.execute(FOO)).assertBody('response body');
    await t.assertExchangeIndexes(0, 0, 1);
  });

  test('tooManyProxyAuthFailuresWithConnectionClose', async () => {
    useTunnel([Protocol.HTTP_1_1]);
    answerWithPassword();
    t.serve(...Array.from({ length: 21 }, closingChallenge));
    await assertFails(ProtocolException, () => t.newCall(FOO).execute());
  });

  test('noPreemptiveProxyAuthorization', async () => {
    useTunnel();
    t.serve(tunnel(), 'response body');
    (await t.execute(FOO.newBuilder().header('Proxy-Authorization', 'password').build())).assertBody('response body');
    await assertAuthorization(CONNECT, null);
    await assertAuthorization(GET, 'password');
  });

  test('preemptiveProxyAuthentication', async () => {
    useTunnel();
    const asked = answerEverything();
    t.serve(tunnel(), 'encrypted response from the origin server');
    (await t.execute(FOO)).assertSuccessful();

    expect(asked.map((it) => [it.request.method, it.code, it.request.url.host, it.challenges()[0].scheme])).toEqual([
      ['CONNECT', 407, 'android.com', 'OkHttp-Preemptive'],
    ]);
    expect((await assertAuthorization(CONNECT, CREDENTIAL)).url.encodedPath).toBe('/');
    expect((await assertAuthorization(GET, null)).url.encodedPath).toBe('/foo');
  });

  test('preemptiveThenReactiveProxyAuthentication', async () => {
    useTunnel();
    const asked = answerEverything();
    t.serve(challenge().inTunnel().body('proxy auth required'), tunnel(), {});
    (await t.execute(FOO)).assertSuccessful();
    await assertAuthorization(CONNECT, CREDENTIAL);
    await assertAuthorization(CONNECT, CREDENTIAL);
    expect(asked.map((it) => it.challenges()[0].scheme)).toEqual(['OkHttp-Preemptive', 'Basic']);
  });

  for (const [stem, host, written] of [
    ['ipv6HostHasSquareBraces', '::1', '[::1]'],
    ['ipv4IpHostHasNoSquareBraces', '127.0.0.1', '127.0.0.1'],
    ['hostnameRequestHostHasNoSquareBraces', 'any-host-name', 'any-host-name'],
  ]) {
    test.each([1, 2])(`${stem}Http%i`, async (version) => {
      useTunnel(version === 1 ? [Protocol.HTTP_1_1] : undefined);
      t.serve(tunnel(), 'response body');
      const url = t.server.url('/').newBuilder().host(host).build();
      (await t.execute(new Request({ url }))).assertBody('response body');

      const authority = `${written}:${t.server.port}`;
      const http1 = { Host: authority, ':authority': null };
      await t.assertReceived(`CONNECT ${authority} HTTP/1.1`, null, http1);
      const get = await (version === 1
        ? t.assertReceived('GET / HTTP/1.1', null, http1)
        : t.assertReceived('GET / HTTP/2', null, { Host: null, ':authority': authority }));
      expect(get.url).toEqual(url);
    });
  }
});
