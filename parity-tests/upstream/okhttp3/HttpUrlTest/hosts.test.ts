import { expectHosts, expectInvalidHosts, from, parse } from './fixture';
import { COMPONENTS, NON_ASCII, NON_PRINTABLE_ASCII, testComponent } from './UrlComponentEncodingTester';

const zeros = (groups: number) => Array(groups).fill('0000').join(':');
const expectInvalidIpv6 = (...addresses: string[]) => expectInvalidHosts(...addresses.map((it) => `[${it}]`));
const expectInvalidIpv4Suffix = (...suffixes: string[]) =>
  expectInvalidIpv6(...suffixes.map((it) => `0:0:0:0:0:1:${it}`));

function expectIpv6(canonical: string, ...forms: string[]) {
  for (const form of forms) expectHosts({ [`[${form}]`]: canonical });
}

function expectUnchanged(...hosts: string[]) {
  for (const host of hosts) expect(parse(`http://${host}/`).toString()).toBe(`http://${host}/`);
}

describe('okhttp3.HttpUrlTest', () => {
  test('parseHostAsciiNonPrintable', () => expectInvalidHosts('host\x01'));
  test('hostContainsIllegalCharacter', () => expectInvalidHosts('\n', ' ', '%20'));
  test('hostnameLowercaseCharactersMappedDirectly', () => expectHosts({ abcd: 'abcd', σ: 'xn--4xa' }));
  test('hostnameUppercaseCharactersConvertedToLowercase', () => expectHosts({ ABCD: 'abcd', Σ: 'xn--4xa' }));
  test('hostnameIgnoredCharacters', () => expectHosts({ 'AB\xadCD': 'abcd' }));
  test('hostnameMultipleCharacterMapping', () => expectHosts({ '\u2121': 'tel' }));
  test('hostnameMappingLastMappedCodePoint', () => expectHosts({ '\u{2fa1d}': 'xn--pu5l' }));
  test('hostnameMappingLastIgnoredCodePoint', () => expectHosts({ 'ab\u{e01ef}cd': 'abcd' }));
  test('hostnameMappingLastDisallowedCodePoint', () => expectInvalidHosts('\u{10ffff}'));

  test('hostnameUri', () => {
    testComponent(COMPONENTS.host, {
      forbidden: `${NON_PRINTABLE_ASCII}\t\n\f\r #%/:?@[\\]`,
      punycode: NON_ASCII,
      skip: '"<>^`{|}',
    });
  });

  test('hostIpv6', () => {
    expectHosts({ '[::1]': '::1', 'user:password@[::1]:8080': '::1', '[%3A%3A%31]': '::1', '%5B%3A%3A1%5D': '::1' });
    expectUnchanged('[::1]');
    expect(parse('http://[::1]:8080/').port).toBe(8080);
    expect(parse('http://user:password@[::1]/').password).toBe('password');
  });

  test('hostIpv6AddressDifferentFormats', () => {
    const tails = ['db8:0:0:1:0:0:1', '0db8:0:0:1:0:0:1', 'db8::1:0:0:1', 'db8::0:1:0:0:1', '0db8::1:0:0:1'];
    tails.push('db8:0:0:1::1', 'db8:0000:0:1::1', 'DB8:0:0:1::1');
    expectIpv6('2001:db8::1:0:0:1', ...tails.map((tail) => `2001:${tail}`));
  });

  test('hostIpv6AddressLeadingCompression', () => {
    expectIpv6('::1', '::0001', '0000::0001', `${zeros(7)}:0001`, `${zeros(6)}::0001`);
  });

  test('hostIpv6AddressTrailingCompression', () => expectIpv6('1::', '0001:0000::', '0001::0000', '0001::', '1::'));
  test('hostIpv6AddressTooManyDigitsInGroup', () => expectInvalidIpv6(`0${zeros(7)}:0001`, '::00001'));

  test('hostIpv6AddressMisplacedColons', () => {
    const one = `${zeros(7)}:0001`;
    expectInvalidIpv6(`:${one}`, `:::${one}`, `${one}:`, `${one}::`, `${one}:::`);
    expectInvalidIpv6(':1', ':::1', '1:', '1:::', '1:::1', `${zeros(6)}:0001:`, `${zeros(4)}::${zeros(3)}:0001`);
  });

  test('hostIpv6AddressTooManyGroups', () => expectInvalidIpv6(`${zeros(8)}:0001`));
  test('hostIpv6AddressTooMuchCompression', () => expectInvalidIpv6(`0000::${zeros(4)}::0001`, `::${zeros(4)}::0001`));
  test('hostIpv6ScopedAddress', () => expectInvalidIpv6('::1%2544'));
  test('hostIpv6AddressTooManyLeadingZeros', () => expectInvalidIpv6('2001:db8:0:0:1:0:0:00001'));

  test('hostIpv6WithIpv4Suffix', () => {
    expectIpv6('::1:ffff:ffff', '::1:255.255.255.255');
    expectIpv6('::1:0:0', '0:0:0:0:0:1:0.0.0.0');
  });

  test('hostIpv6WithIpv4SuffixWithOctalPrefix', () =>
    expectInvalidIpv4Suffix('0.0.0.000000', '0.010.0.010', '0.0.0.000001'));
  test('hostIpv6WithIpv4SuffixWithHexadecimalPrefix', () => expectInvalidIpv4Suffix('0.0x10.0.0x10'));

  test('hostIpv6WithMalformedIpv4Suffix', () => {
    expectInvalidIpv4Suffix('0.0:0.0', '0.0-0.0', '.255.255.255', '255..255.255', '255.255..255');
    expectInvalidIpv4Suffix('256.255.255.255', 'ff.255.255.255');
    expectInvalidIpv6('0:0:0:0:0:0:1:255.255', '0:0:0:0:0:0:1:255.255.255.255', '0:0:0:0:1:255.255.255.255');
    expectInvalidIpv6('0:0:0:0:1:0.0.0.0:1', '0:0.0.0.0:1:0:0:0:0:1', '0.0.0.0:0:0:0:0:0:1');
  });

  test('hostIpv6WithIncompleteIpv4Suffix', () => expectInvalidIpv4Suffix('255.255.255.', '255.255.255'));
  test('hostIpv6Malformed', () => expectInvalidIpv6('::g'));

  test('hostIpv6CanonicalForm', () => {
    const kept = ['abcd:ef01:2345:6789:abcd:ef01:2345:6789', '0:a:b:c:d:e:f:1', 'a:b:c:d:e:f:1:0', '2001:db8::1'];
    for (const address of [...kept, '2001:db8:0:1:1:1:1:1']) expectIpv6(address, address);
    const shortened = {
      'a:0:0:0:b:0:0:0': 'a::b:0:0:0',
      'a:b:0:0:c:0:0:0': 'a:b:0:0:c::',
      'a:b:0:0:0:c:0:0': 'a:b::c:0:0',
      '0:0:0:a:b:0:0:0': '::a:b:0:0:0',
      '0:0:0:a:0:0:0:b': '::a:0:0:0:b',
      'FF01:0:0:0:0:0:0:101': 'ff01::101',
      '2001:db8:0:0:0:0:2:1': '2001:db8::2:1',
      '2001:db8:0:0:1:0:0:1': '2001:db8::1:0:0:1',
      '2001:0:0:1:0:0:0:1': '2001:0:0:1::1',
      '1:0:0:0:0:0:0:0': '1::',
      '0:0:0:0:0:0:0:1': '::1',
      '0:0:0:0:0:0:0:0': '::',
      '::ffff:c0a8:1fe': '192.168.1.254',
    };
    for (const [address, canonical] of Object.entries(shortened)) expectIpv6(canonical, address);
  });

  test('hostIpv6Builder', () => {
    for (const host of ['[::1]', '[::0001]', '::1', '::0001']) {
      expect(from('http://example.com/').host(host).build().toString()).toBe('http://[::1]/');
    }
  });

  test('unparseableTopPrivateDomain', () => expectInvalidHosts('a..', '..a', 'a..b', '.a', '..'));
  test('hostnameTelephone', () => expectHosts({ '\u2121': 'tel', '\u212a': 'k' }));

  test('quirks', () => {
    for (const name of ['facebook', 'facebooK', 'faceboo\u212a', 'Facebook', 'FacebooK']) {
      expectHosts({ [`${name}.com`]: 'facebook.com' });
    }
  });

  test('trailingDotIsOkay', () => {
    const name251 = `${'a.'.repeat(125)}a`;
    expectUnchanged('a.', `${name251}a.`, `${name251}aa`);
    expectInvalidHosts(`${name251}aa.`);
  });

  test('labelIsEmpty', () => expectInvalidHosts('', 'a..b', '.a', '.', '..', '...', '…'));

  test('labelTooLong', () => {
    const hostsWith = (label: string) => [label, `a.${label}`, `${label}.a`];
    expectUnchanged(...hostsWith('a'.repeat(63)));
    expectInvalidHosts(...hostsWith('a'.repeat(64)));
  });

  test('labelTooLongDueToAsciiExpansion', () => {
    const a60 = 'a'.repeat(60);
    expectHosts({ [`\u2121${a60}`]: `tel${a60}` });
    expectInvalidHosts(`a\u2121${a60}`);
  });

  test('hostnameTooLong', () => {
    expectUnchanged(`a${'a.'.repeat(126)}`);
    expectInvalidHosts(`aa${'a.'.repeat(126)}`);
  });

  test('hostnameInPunycodeNfcAndNfd', () => {
    for (const host of ['caf\xe9.com', 'xn--caf-dma.com', 'cafe\u0301.com']) expectHosts({ [host]: 'xn--caf-dma.com' });
    expectInvalidHosts('xn--cafe-yvc.com');
  });
});
