import {
  canonicalizeInetAddress,
  decodeIpv6,
  inet4AddressToAscii,
  toCanonicalHost,
} from '../../../../okhttp/src/okhttp3/internal/HostnamesCommon';

const ipv6 = (text: string) => decodeIpv6(text, 0, text.length)!;
const ipv4 = (text: string) => Uint8Array.from(text.split('.'), Number);

function expectMapped() {
  expect(canonicalizeInetAddress(ipv6('0:0:0:0:0:ffff:7f00:1'))).toEqual(ipv4('127.0.0.1'));
  expect(canonicalizeInetAddress(ipv6('0:0:0:0:0:ffff:c0a8:1'))).toEqual(ipv4('192.168.0.1'));
}

describe('okhttp3.internal.HostnamesTest', () => {
  test('canonicalizeInetAddressNotMapped', () => {
    const addresses = ['::1', 'abcd:ef01:2345:6789:abcd:ef01:2345:6789', '2001:db8::1:0:0:1'].map(ipv6);
    for (const address of [...addresses, ipv4('127.0.0.1'), ipv4('192.168.0.1')]) {
      expect(canonicalizeInetAddress(address.slice())).toEqual(address);
    }
    expectMapped();
  });

  test('canonicalizeInetAddressMapped', expectMapped);

  test('canonicalizeInetAddressIPv6RepresentationOfCompatibleIPV4', () => {
    expect([...canonicalizeInetAddress(ipv6('::192.168.0.1'))]).toEqual([...Array(12).fill(0), 192, 168, 0, 1]);
  });

  test('canonicalizeInetAddressIPv6RepresentationOfMappedIPV4', () => {
    expect(canonicalizeInetAddress(ipv6('::FFFF:192.168.0.1'))).toEqual(ipv4('192.168.0.1'));
  });

  test('inet4AddressToAscii', () => {
    for (const text of ['0.0.0.0', '1.2.3.4', '127.0.0.1', '192.168.0.1', '252.253.254.255', '255.255.255.255']) {
      expect(inet4AddressToAscii(ipv4(text))).toBe(text);
    }
  });

  test('testToCanonicalHost', () => {
    for (const host of ['127.0.0.1', '1.2.3.4', '::1', '2001:db8::1', 'localhost'])
      expect(toCanonicalHost(host)).toBe(host);
    const spellings = {
      '192.168.0.1': ['::ffff:192.168.0.1', '::FFFF:192.168.0.1'],
      'fedc:ba98:7654:3210:fedc:ba98:7654:3210': ['FEDC:BA98:7654:3210:FEDC:BA98:7654:3210'],
      '1080::8:800:200c:417a': ['1080:0:0:0:8:800:200C:417A', '1080::8:800:200C:417A'],
      'ff01::101': ['FF01::101'],
      '129.144.52.38': ['0:0:0:0:0:FFFF:129.144.52.38', '::FFFF:129.144.52.38'],
      'www.google.com': ['WwW.GoOgLe.cOm'],
      'xn--n3h.net': ['☃.net'],
      '::c0a8:1': ['::192.168.0.1'],
      '::d01:4403': ['0:0:0:0:0:0:13.1.68.3', '::13.1.68.3'],
    };
    for (const [canonical, hosts] of Object.entries(spellings)) {
      for (const host of hosts) expect(toCanonicalHost(host)).toBe(canonical);
    }
  });
});
