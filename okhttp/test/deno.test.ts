// Node, made to look as Deno does in the two places where the difference matters.
import { TLSSocket } from 'node:tls';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Request } from '@okhttp-ts/okhttp';
import { enableTls } from '../../parity-tests/support/enableTls';
import { OkHttpClientTestRule } from '../../parity-tests/support/OkHttpClientTestRule';
import { ReadBuffers } from '../../okio/src/node/ReadBuffers';

const rule = new OkHttpClientTestRule();
const { getSharedSigalgs } = TLSSocket.prototype;

beforeEach(() => {
  process.versions.deno = '2.9.6';
  Object.assign(TLSSocket.prototype, { getSharedSigalgs: undefined });
});

afterEach(() => {
  jest.restoreAllMocks();
  delete process.versions.deno;
  Object.assign(TLSSocket.prototype, { getSharedSigalgs });
});

test.each(['http', 'https'])('a call needs neither onread nor getSharedSigalgs [%s]', async (scheme) => {
  const take = jest.spyOn(ReadBuffers.prototype, 'take');
  const server = await rule.newServer();
  const client = scheme === 'https' ? enableTls(rule.newClient(), [server]) : rule.newClient();
  server.enqueue(new MockResponse({ body: 'hello' }));

  await using response = await client.newCall(new Request({ url: server.url('/') })).execute();

  expect(await response.body.string()).toBe('hello');
  expect(take).not.toHaveBeenCalled();
  // The server did not ask for the client's certificate, but there is no way to tell.
  expect(response.handshake?.localCertificates.length).toBe(scheme === 'https' ? 1 : undefined);
});
