import { MockResponse } from '@okhttp-ts/mockwebserver';
import { type Response, Request } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import { assertFails } from '../support/assertions';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { outcome, send } from './calls';
import { BASIC_CREDENTIALS, SERVER_CERTIFICATES } from './content';
import { describeServer } from './harness';
import { newOrigin, proxiedBuilder, testProxiedCalls, USER_INFO } from './proxied';
import { squid, SQUID_ONLY_HOST } from './servers/squid';

const rule = new OkHttpClientTestRule();

describeServer('Squid', squid, ({ ports }) => {
  const open = () => `127.0.0.1:${ports.open}`;
  const guarded = (userInfo = '') => `http://${userInfo}127.0.0.1:${ports.guarded}`;
  const originUrl = async (kind: 'http' | 'h2', host = '127.0.0.1') =>
    (await newOrigin(rule, kind)).url('/a').newBuilder().host(host).build();

  describe('open', () => {
    testProxiedCalls(rule, SQUID_ONLY_HOST, open);

    test('forwards http, and tunnels https', async () => {
      const client = proxiedBuilder(rule, open()).build();
      await using forwarded = await send(client, await originUrl('http'));
      expect(forwarded.header('Via')).toContain('squid');
      await using tunneled = await send(client, await originUrl('h2'));
      expect(tunneled.header('Via')).toBeNull();
    });

    test('tunnels a WebSocket', async () => {
      const server = await rule.newServer();
      server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
      server.enqueue(
        new MockResponse.Builder()
          .webSocketUpgrade({ onMessage: (socket, text) => void socket.close(1000, `got ${String(text)}`) })
          .build(),
      );
      const request = new Request({ url: server.url('/').newBuilder().host(SQUID_ONLY_HOST).build() });
      const reason = new Promise((resolve, reject) => {
        proxiedBuilder(rule, open())
          .build()
          .newWebSocket(request, {
            onOpen: (socket) => void socket.send('hello'),
            onClosing: (socket, code) => void socket.close(code, null),
            onClosed: (_socket, _code, text) => resolve(text),
            onFailure: (_socket, e) => reject(e),
          });
      });
      expect(await reason).toBe('got hello');
    });

    test('reports a target that it forbids', async () => {
      const client = proxiedBuilder(rule, open()).build();
      expect(await outcome(client, await originUrl('http', 'localhost'))).toMatch(/^403 /);
      const url = await originUrl('h2', 'localhost');
      await assertFails(IOException, () => send(client, url), 'Unexpected response code for CONNECT: 403');
    });
  });

  describe('with Basic authentication', () => {
    testProxiedCalls(rule, SQUID_ONLY_HOST, () => guarded(USER_INFO));

    test.each(['http', 'h2'] as const)('an authenticator answers its challenge [%s]', async (kind) => {
      const realms: (string | null)[] = [];
      const authenticate = (_route: unknown, response: Response) => {
        const [challenge] = response.challenges();
        if (challenge.scheme !== 'Basic') return null;
        realms.push(challenge.realm);
        return response.request.newBuilder().header('Proxy-Authorization', BASIC_CREDENTIALS).build();
      };
      const client = proxiedBuilder(rule, guarded()).proxyAuthenticator(authenticate).build();

      expect(await outcome(client, await originUrl(kind))).toBe('200 /a');
      expect(realms).toEqual(['interop']);
    });

    test.each([
      ['no', ''],
      ['a wrong', 'ann:wrong@'],
    ])('refuses %s password', async (_, userInfo) => {
      const client = proxiedBuilder(rule, guarded(userInfo)).build();
      expect(await outcome(client, await originUrl('http'))).toMatch(/^407 /);
      const url = await originUrl('h2');
      await assertFails(IOException, () => send(client, url), 'Failed to authenticate with proxy');
    });
  });
});
