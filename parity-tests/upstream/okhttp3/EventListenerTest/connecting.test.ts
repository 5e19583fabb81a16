import { type Call, InetSocketAddress, IOException, Protocol, Proxy, UnknownHostException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { DoubleInetAddressDns } from '../../../support/DoubleInetAddressDns';
import { FakeDns } from '../../../support/FakeDns';
import { RecordingOkAuthenticator } from '../../../support/RecordingOkAuthenticator';
import { SocksProxy } from '../../../support/SocksProxy';
import {
  assertAbsent,
  client,
  configure,
  enqueue,
  eventTest,
  mock,
  newCall,
  next,
  recorder,
  server,
  succeed,
  useTls,
} from './fixture';

async function serverAddress(): Promise<InetSocketAddress> {
  return new InetSocketAddress((await client.dns.lookup(server.hostName))[0], server.port);
}

async function assertConnectStart(call: Call, address: InetSocketAddress, proxy: Proxy): Promise<void> {
  const start = await next('ConnectStart', call);
  expect(start.inetSocketAddress).toEqual(address);
  expect(start.proxy).toEqual(proxy);
}

async function assertConnected(call: Call, address: InetSocketAddress, proxy: Proxy): Promise<void> {
  await assertConnectStart(call, address, proxy);
  const end = await next('ConnectEnd', call);
  expect(end.inetSocketAddress).toEqual(address);
  expect(end.protocol).toBe(Protocol.HTTP_1_1);
}

async function assertSecured(call: Call): Promise<void> {
  await next('SecureConnectStart', call);
  expect((await next('SecureConnectEnd', call)).handshake).not.toBeNull();
}

async function fail(call = newCall()): Promise<Call> {
  await assertFails(IOException, () => call.execute());
  return call;
}

/** Leaves only the events of a second call, which finds the first one's connection. Returns that connection. */
async function callTwice() {
  enqueue({}, {});
  await succeed();
  const { connection } = await next('ConnectionAcquired');
  recorder.clearAllEvents();
  await succeed();
  return connection;
}

async function succeedOnSecondHandshake(): Promise<void> {
  useTls();
  enqueue(mock().failHandshake(), {});
  configure((it) => it.dns(new DoubleInetAddressDns()));
  await succeed();
}

describe('okhttp3.EventListenerTest', () => {
  eventTest('successfulDnsLookup', async () => {
    enqueue({});
    const call = await succeed();
    expect((await next('DnsStart', call)).domainName).toBe(server.hostName);
    const end = await next('DnsEnd', call);
    expect(end.domainName).toBe(server.hostName);
    expect(end.inetAddressList).toHaveLength(1);
  });

  eventTest('noDnsLookupOnPooledConnection', async () => {
    await callTwice();
    assertAbsent('DnsStart', 'DnsEnd');
  });

  eventTest('multipleDnsLookupsForSingleCall', async () => {
    enqueue({ code: 301, headers: { Location: `http://www.fakeurl:${server.port}` } }, {});
    configure((it) => it.dns(new FakeDns().set('fakeurl', ['127.0.0.1']).set('www.fakeurl', ['127.0.0.1'])));
    await succeed(newCall({ url: `http://fakeurl:${server.port}` }));
    for (const name of ['DnsStart', 'DnsEnd', 'DnsStart', 'DnsEnd'] as const) await next(name);
  });

  for (const [name, dns] of [
    ['failedDnsLookup', new FakeDns()],
    ['emptyDnsLookup', () => []],
  ] as const) {
    eventTest(name, async () => {
      configure((it) => it.dns(dns));
      const call = await fail(newCall({ url: 'http://fakeurl/' }));
      await next('DnsStart');
      expect((await next('CallFailed', call)).ioe).toBeInstanceOf(UnknownHostException);
    });
  }

  eventTest('successfulConnect', async () => {
    enqueue({});
    await assertConnected(await succeed(), await serverAddress(), Proxy.NO_PROXY);
  });

  eventTest('failedConnect', async () => {
    useTls();
    enqueue(mock().failHandshake());
    const call = await fail();
    const address = await serverAddress();
    await assertConnectStart(call, address, Proxy.NO_PROXY);
    const failed = await next('ConnectFailed', call);
    expect(failed.inetSocketAddress).toEqual(address);
    expect(failed.protocol).toBeNull();
    expect(failed.ioe).toBeInstanceOf(IOException);
  });

  eventTest('multipleConnectsForSingleCall', async () => {
    await succeedOnSecondHandshake();
    for (const name of ['ConnectStart', 'ConnectFailed', 'ConnectStart', 'ConnectEnd'] as const) await next(name);
  });

  eventTest('successfulHttpProxyConnect', async () => {
    enqueue({});
    configure((it) => it.proxy(server.proxyAddress));
    const call = await succeed(newCall({ url: 'http://www.fakeurl' }));
    await assertConnected(call, await serverAddress(), server.proxyAddress);
  });

  eventTest('successfulSocksProxyConnect', async () => {
    enqueue({});
    const socks = new SocksProxy();
    await socks.play();
    try {
      configure((it) => it.proxy(socks.proxy()));
      const host = SocksProxy.HOSTNAME_THAT_ONLY_THE_PROXY_KNOWS;
      const call = await succeed(newCall({ url: `http://${host}:${server.port}` }));
      await assertConnected(call, InetSocketAddress.createUnresolved(host, server.port), socks.proxy());
    } finally {
      await socks.shutdown();
    }
  });

  eventTest('authenticatingTunnelProxyConnect', async () => {
    useTls();
    enqueue(
      mock()
        .inTunnel()
        .code(407)
        .addHeader('Proxy-Authenticate: Basic realm="localhost"')
        .addHeader('Connection: close'),
    );
    enqueue(mock().inTunnel(), {});
    configure((it) =>
      it.proxy(server.proxyAddress).proxyAuthenticator(new RecordingOkAuthenticator('password', 'Basic')),
    );
    await succeed();

    await next('ConnectStart');
    expect((await next('ConnectEnd')).protocol).toBeNull();
    await next('ConnectStart');
    await next('ConnectEnd');
  });

  eventTest('successfulSecureConnect', async () => {
    useTls();
    enqueue({});
    await assertSecured(await succeed());
  });

  eventTest('failedSecureConnect', async () => {
    useTls();
    enqueue(mock().failHandshake());
    const call = await fail();
    await next('SecureConnectStart', call);
    expect((await next('CallFailed', call)).ioe).toBeInstanceOf(IOException);
  });

  eventTest('secureConnectWithTunnel', async () => {
    useTls();
    enqueue(mock().inTunnel(), {});
    configure((it) => it.proxy(server.proxyAddress));
    await assertSecured(await succeed());
  });

  eventTest('multipleSecureConnectsForSingleCall', async () => {
    await succeedOnSecondHandshake();
    for (const name of ['SecureConnectStart', 'ConnectFailed', 'SecureConnectStart', 'SecureConnectEnd'] as const)
      await next(name);
  });

  eventTest('noSecureConnectsOnPooledConnection', async () => {
    useTls();
    configure((it) => it.dns(new DoubleInetAddressDns()));
    await callTwice();
    assertAbsent('SecureConnectStart', 'SecureConnectEnd');
  });

  eventTest('successfulConnectionFound', async () => {
    enqueue({});
    const call = await succeed();
    expect((await next('ConnectionAcquired', call)).connection).toBeTruthy();
  });

  eventTest('noConnectionFoundOnFollowUp', async () => {
    enqueue({ code: 301, headers: { Location: '/foo' } }, { body: 'ABC' });
    await succeed(newCall(), 'ABC');
    await next('ConnectionAcquired');
    assertAbsent('ConnectionAcquired');
  });

  eventTest('pooledConnectionFound', async () => {
    const first = await callTwice();
    expect((await next('ConnectionAcquired')).connection).toBe(first);
  });

  eventTest('multipleConnectionsFoundForSingleCall', async () => {
    enqueue({ code: 301, headers: { Location: '/foo', Connection: 'Close' } }, { body: 'ABC' });
    await succeed(newCall(), 'ABC');
    await next('ConnectionAcquired');
    await next('ConnectionAcquired');
  });
});
