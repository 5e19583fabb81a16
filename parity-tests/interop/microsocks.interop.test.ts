import { SocketException } from '@okhttp-ts/okhttp';
import { assertFails } from '../support/assertions';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { send } from './calls';
import { PASSWORD, USER } from './content';
import { describeServer } from './harness';
import { newOrigin, proxiedBuilder, testProxiedCalls, USER_INFO } from './proxied';
import { microsocks } from './servers/microsocks';

const rule = new OkHttpClientTestRule();

describeServer('microsocks', microsocks(), ({ ports }) => {
  const proxy = () => `socks5://127.0.0.1:${ports.socks}`;

  describe('to a name', () => testProxiedCalls(rule, 'localhost', proxy));
  describe('to an address', () => testProxiedCalls(rule, '127.0.0.1', proxy));

  test('reports a server that has stopped', async () => {
    const server = await newOrigin(rule, 'http');
    const url = server.url('/');
    await server.close();
    const client = proxiedBuilder(rule, proxy()).build();
    await assertFails(SocketException, () => send(client, url), 'SOCKS: Connection refused');
  });
});

describeServer('microsocks with a password', microsocks('-u', USER, '-P', PASSWORD), ({ ports }) => {
  const proxy = (userInfo: string) => `socks5://${userInfo}127.0.0.1:${ports.socks}`;

  testProxiedCalls(rule, 'localhost', () => proxy(USER_INFO));

  test.each([
    ['no', ''],
    ['a wrong', 'ann:wrong@'],
  ])('refuses %s password', async (_, userInfo) => {
    const server = await newOrigin(rule, 'http');
    const client = proxiedBuilder(rule, proxy(userInfo)).build();
    await assertFails(SocketException, () => send(client, server.url('/')), /^SOCKS ?: /);
    expect(server.requestCount).toBe(0);
  });
});
