import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol, Proxy, Request, RequestBody } from '@okhttp-ts/okhttp';
import type { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { outcome, send } from './calls';
import { digest, MEDIUM, PASSWORD, SERVER_CERTIFICATES, trustingRoot, USER } from './content';

export const USER_INFO = `${USER}:${encodeURIComponent(PASSWORD)}@`;

/** A client that fails if it looks up any name itself. */
export function proxiedBuilder(rule: OkHttpClientTestRule, proxy: string): OkHttpClient.Builder {
  return trustingRoot(rule.newClientBuilder())
    .proxy(Proxy.get(proxy))
    .dns((hostname) => {
      if (hostname === '127.0.0.1') return [hostname];
      throw new Error(`The proxy should have resolved ${hostname}`);
    });
}

/** A server that echoes a request's body, or else its target. */
export async function newOrigin(rule: OkHttpClientTestRule, kind: 'http' | 'https' | 'h2'): Promise<MockWebServer> {
  const server = await rule.newServer();
  server.dispatcher = ({ body, target }) => new MockResponse({ body: body?.size ? body : target });
  if (kind !== 'http') server.useHttps(SERVER_CERTIFICATES.sslSocketFactory());
  if (kind === 'https') server.protocols = [Protocol.HTTP_1_1];
  return server;
}

/** What must work through every proxy. `host` is a name for loopback that only the proxy resolves. */
export function testProxiedCalls(rule: OkHttpClientTestRule, host: string, proxy: () => string): void {
  test.each(['http', 'https', 'h2'] as const)('a GET and a large POST share a connection [%s]', async (kind) => {
    const server = await newOrigin(rule, kind);
    const url = server.url('/a?b=%20c').newBuilder().host(host).build();
    const client = proxiedBuilder(rule, proxy()).build();

    expect(await outcome(client, url)).toBe('200 /a?b=%20c');
    await using response = await send(client, new Request({ url, body: RequestBody.create(MEDIUM) }));
    expect(digest(await response.body.bytes())).toBe(digest(MEDIUM));

    expect(response.protocol).toBe(kind === 'h2' ? Protocol.HTTP_2 : Protocol.HTTP_1_1);
    expect(client.connectionPool.connectionCount()).toBe(1);
    for (const request of [await server.takeRequest(), await server.takeRequest()]) {
      expect(request.url.host).toBe(host);
      expect(request.headers.get('Proxy-Authorization')).toBeNull();
    }
  });
}
