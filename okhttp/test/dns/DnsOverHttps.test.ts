import { inspect } from 'node:util';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { IOException, ProtocolException, Request, UnknownHostException } from '@okhttp-ts/okhttp';
import { DnsOverHttps } from '@okhttp-ts/okhttp/dnsoverhttps';
import { assertFails } from '../../../parity-tests/support/assertions';
import { ip } from '../../../parity-tests/support/DnsTesting';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { FakeDns } from '../../../parity-tests/support/FakeDns';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();

describe('DnsOverHttps', () => {
  let zone: FakeDns;
  let resolver: MockWebServer;
  let builder: DnsOverHttps.Builder;

  beforeEach(async () => {
    zone = new FakeDns().set('origin.example.com', ['127.0.0.1']);
    resolver = await rule.newServer();
    resolver.dispatcher = (request) => zone.dispatch(request);
    builder = new DnsOverHttps.Builder()
      .client(enableTls(rule.newClient(), [resolver]))
      .url(`https://resolver.test:${resolver.port}/dns-query`)
      .bootstrapDnsHosts('127.0.0.1');
  });

  const lookup = () => builder.includeIPv6(false).build().lookup('origin.example.com');

  test('serves a client over HTTP/2, and asks once for many calls', async () => {
    const origin = await rule.newServer();
    origin.dispatcher = () => new MockResponse({ body: 'found' });
    const client = rule.newClientBuilder().dns(builder.build()).build();
    const request = new Request({ url: `http://origin.example.com:${origin.port}/` });
    const fetchText = async () => (await client.newCall(request).execute()).body.string();

    expect(await Promise.all([fetchText(), fetchText(), fetchText()])).toEqual(['found', 'found', 'found']);
    const names = zone.takeAllRequests().map((it) => it.hostname);
    expect(names.sort()).toEqual([
      `_${origin.port}._https.origin.example.com`,
      'origin.example.com',
      'origin.example.com',
    ]);
    expect(rule.logs).toEqual([]);
  });

  test('finds its server with systemDns if it has no bootstrap hosts', async () => {
    const systemDns = new FakeDns().set('resolver.test', ['127.0.0.1']);
    builder.bootstrapDnsHosts(null).systemDns(systemDns);
    expect(await lookup()).toEqual([ip('127.0.0.1')]);
    systemDns.assertRequests('resolver.test');
  });

  test('uses its bootstrap hosts for no other name', async () => {
    const { dns } = builder.bootstrapDnsHosts([ip('127.0.0.1')]).build().client;
    await assertFails(
      UnknownHostException,
      () => dns.lookup('a.test'),
      'BootstrapDns called for a.test instead of resolver.test',
    );
  });

  test('limits a response of unknown length too', async () => {
    const oversized = new MockResponse.Builder().body('0'.repeat(70_000)).removeHeader('Content-Length');
    zone.sequenceIndexToOverride.set(0, oversized.build());
    await assertFails(ProtocolException, lookup, 'response size exceeds limit (65536 bytes)');
  });

  test('reports an HTTP error', async () => {
    zone.sequenceIndexToOverride.set(0, new MockResponse({ code: 502 }));
    await assertFails(IOException, lookup, 'response: 502 ');
  });

  test('prints without the secrets of its URL', () => {
    expect(inspect(builder.url('https://ann:secret@resolver.test/token').build())).toBe(
      'DnsOverHttps{https://resolver.test/...}',
    );
  });

  test('checks its settings', () => {
    expect(() => new DnsOverHttps.Builder().build()).toThrow('client not set');
    expect(() => new DnsOverHttps.Builder().client(rule.newClient()).build()).toThrow('url not set');
    expect(() => builder.bootstrapDnsHosts('resolver.test')).toThrow('the text of an IP address');
    expect(() => builder.post('yes' as never)).toThrow('post must be a boolean');
    expect(() => builder.url(null as never)).toThrow('url must be a string, HttpUrl or URL');
  });
});
