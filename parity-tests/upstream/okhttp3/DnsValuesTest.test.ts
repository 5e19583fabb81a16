import { Dns, IllegalArgumentException, Protocol } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { ip } from '../../support/DnsTesting';

const { IpAddress, ServiceMetadata } = Dns.Record;

const badHostnames = ['', 'a'.repeat(64), `${'a'.repeat(55)}.`.repeat(5), 'a?b'];
const badPorts = [-2, 0, 65536];
const fullMetadata = () => ({
  hostname: 'example.com',
  port: 443,
  alpnIds: [Protocol.HTTP_1_1, Protocol.HTTP_2],
  ipAddressHints: [ip('127.0.0.1')],
  echConfigList: ByteString.encodeUtf8('hello I am ECH config'),
});

function expectEachRefused<T>(values: T[], create: (value: T) => unknown) {
  for (const value of values) expect(() => create(value)).toThrow(IllegalArgumentException);
}

describe('okhttp3.DnsValuesTest', () => {
  test('request canonical hostname', () => {
    expect(new Dns.Request({ hostname: 'EXAMPLE.COM' }).hostname).toBe('example.com');
  });

  test('request invalid hostname', () => expectEachRefused(badHostnames, (it) => new Dns.Request(it)));

  test('request invalid port', () => expectEachRefused(badPorts, (it) => new Dns.Request('example.com', it)));

  test('default port', () => {
    expect(new Dns.Request({ hostname: 'example.com', port: -1 }).port).toBe(443);
  });

  test('request equals and hashCode', () => {
    const request = new Dns.Request('example.com', 443);
    expect(request).toEqual(new Dns.Request('example.com', 443));
    expect(request).not.toEqual(new Dns.Request('example.com', 8443));
    expect(request).not.toEqual(new Dns.Request('example.net', 443));
  });

  test('request to string', () => {
    expect(String(new Dns.Request('example.com', 443))).toBe('example.com');
    expect(String(new Dns.Request('example.com', 8443))).toBe('example.com:8443');
  });

  test('ip address record invalid hostname', () => {
    expectEachRefused(badHostnames, (hostname) => new IpAddress({ hostname, address: ip('127.0.0.1') }));
  });

  test('ip address equals and hashCode', () => {
    const record = new IpAddress('example.com', ip('127.0.0.1'));
    expect(record).toEqual(new IpAddress('example.com', ip('127.0.0.1')));
    expect(record).not.toEqual(new IpAddress('example.com', ip('127.0.0.2')));
    expect(record).not.toEqual(new IpAddress('example.net', ip('127.0.0.1')));
  });

  test('ip address toString', () => {
    expect(String(new IpAddress('example.com', ip('127.0.0.1')))).toBe('example.com/127.0.0.1');
  });

  test('service metadata invalid hostname', () => {
    expectEachRefused(badHostnames, (hostname) => new ServiceMetadata({ hostname }));
  });

  test('service metadata invalid port', () => {
    expectEachRefused(badPorts, (port) => new ServiceMetadata({ hostname: 'example.com', port }));
  });

  test('service metadata equals and hashCode', () => {
    const original = new ServiceMetadata(fullMetadata());
    expect(original).toEqual(new ServiceMetadata(fullMetadata()));
    for (const change of [
      { hostname: 'example.net' },
      { port: 8443 },
      { alpnIds: [Protocol.HTTP_1_1] },
      { ipAddressHints: [ip('127.0.0.2')] },
      { echConfigList: ByteString.encodeUtf8('hello I am also ECH config') },
    ]) {
      expect(original).not.toEqual(new ServiceMetadata({ ...fullMetadata(), ...change }));
    }
  });

  test('service metadata toString', () => {
    expect(String(new ServiceMetadata({ hostname: 'example.com' }))).toBe('ServiceMetadata{example.com}');
    expect(String(new ServiceMetadata(fullMetadata()))).toBe(
      'ServiceMetadata{example.com, alpnIds=[http/1.1, h2], ipAddressHints=[127.0.0.1], ' +
        'echConfigList=68656c6c6f204920616d2045434820636f6e666967}',
    );
  });
});
