import { OkHttpClient, X500Principal } from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { fieldsOf } from '../../../../../okhttp/src/java/ssl/certificates';
import { canParseAsIpAddress } from '../../../../../okhttp/src/okhttp3/internal/HostnamesCommon';
import { OkHostnameVerifier } from '../../../../../okhttp/src/okhttp3/internal/tls/OkHostnameVerifier';
import { altNames, commonNames, customCertificate, dnsName, ipAddress } from '../../../../support/customCertificate';
import { FakeSSLSession, localhostHandshakeCertificates } from '../../../../support/tls';

const HANAKO = '花子';
const TEL = '\u2121';
const KELVIN = '\u212a';
/** How a name reads after its non-ASCII bytes were replaced. */
const replaced = (byteCount: number) => '\ufffd'.repeat(byteCount);
const ipv6 = (hex: string) => ipAddress(...Buffer.from(hex.padStart(32, '0'), 'hex'));

/** A string is a DNS name. */
function certificateFor(cns: string[], ...names: (string | Uint8Array)[]) {
  const encoded = names.map((it) => (typeof it === 'string' ? dnsName(it) : it));
  return customCertificate({
    subject: commonNames(...cns),
    extensions: names.length > 0 ? [altNames(...encoded)] : [],
  });
}

function generatedFor(...names: string[]) {
  return names
    .reduce((it, name) => it.addSubjectAlternativeName(name), new HeldCertificate.Builder().commonName('Foo Corp'))
    .build();
}

function expectHosts({ certificate }: HeldCertificate, accepted: string[], refused: string[]) {
  const session = new FakeSSLSession(certificate);
  for (const host of [...accepted, ...refused]) {
    expect([host, OkHostnameVerifier.verify(host, session)]).toEqual([host, accepted.includes(host)]);
  }
}

describe('okhttp3.internal.tls.HostnameVerifierTest', () => {
  test('verify', () => expect(OkHostnameVerifier.verify('localhost', new FakeSSLSession())).toBe(false));
  test('verifyCn', () => expectHosts(certificateFor(['foo.com']), [], ['foo.com', 'a.foo.com', 'bar.com']));
  test('verifyNonAsciiCn', () =>
    expectHosts(certificateFor([`${HANAKO}.co.jp`]), [], [`${HANAKO}.co.jp`, `a.${HANAKO}.co.jp`]));
  test('verifySubjectAlt', () =>
    expectHosts(certificateFor(['foo.com'], 'bar.com'), ['bar.com'], ['foo.com', 'a.foo.com', 'a.bar.com']));

  test('verifyNonAsciiSubjectAlt', () => {
    const held = certificateFor(['foo.com'], 'bar.com', `${HANAKO}.co.jp`);
    expect(OkHostnameVerifier.allSubjectAltNames(held.certificate)).toEqual(['bar.com', `${replaced(6)}.co.jp`]);
    expectHosts(held, ['bar.com'], ['foo.com', 'a.foo.com', 'a.bar.com', `a.${HANAKO}.co.jp`]);
  });

  test('verifySubjectAltOnly', () => expectHosts(certificateFor([], 'foo.com'), ['foo.com'], ['a.foo.com']));

  test('verifyMultipleCn', () => {
    const cns = ['foo.com', 'bar.com', `${HANAKO}.co.jp`];
    expectHosts(
      certificateFor(cns),
      [],
      cns.flatMap((it) => [it, `a.${it}`]),
    );
  });

  const fooHosts = ['foo.com', 'www.foo.com', `${HANAKO}.foo.com`, 'a.b.foo.com'];

  test('verifyWilcardCn', () => expectHosts(certificateFor(['*.foo.com']), [], fooHosts));
  test('verifyWilcardCnOnTld', () => expectHosts(certificateFor(['*.co.jp']), [], ['foo.co.jp', `${HANAKO}.co.jp`]));

  test('testWilcardNonAsciiSubjectAlt', () => {
    const held = certificateFor(['*.foo.com'], '*.bar.com', `*.${HANAKO}.co.jp`);
    expect(OkHostnameVerifier.allSubjectAltNames(held.certificate)).toEqual(['*.bar.com', `*.${replaced(6)}.co.jp`]);
    expectHosts(held, ['www.bar.com'], [...fooHosts, 'bar.com', `${HANAKO}.bar.com`, 'a.b.bar.com']);
  });

  test('subjectAltUsesLocalDomainAndIp', () => {
    const held = certificateFor(['localhost'], 'localhost.localdomain', 'localhost', ipAddress(127, 0, 0, 1));
    expect(fieldsOf(held.certificate).subject).toEqual(new X500Principal('CN=localhost'));
    expectHosts(held, ['localhost', 'localhost.localdomain', '127.0.0.1'], ['local.host', '127.0.0.2']);
  });

  test('wildcardsCannotMatchIpAddresses', () => {
    expectHosts(certificateFor(['*.0.0.1']), [], ['127.0.0.1']);
    expectHosts(certificateFor(['foo.com'], '*.0.0.1'), [], ['127.0.0.1']);
  });

  test('wildcardsDoesNotNeedTwoDots', () => expectHosts(certificateFor(['*.com']), [], ['google.com']));

  test('subjectAltName', () => {
    expectHosts(
      certificateFor(['foo.com'], 'bar.com', 'baz.com'),
      ['bar.com', 'baz.com'],
      ['foo.com', 'a.foo.com', 'quux.com'],
    );
  });

  test('subjectAltNameWithWildcard', () => {
    expectHosts(
      certificateFor(['foo.com'], 'bar.com', '*.baz.com'),
      ['bar.com', 'a.baz.com'],
      ['foo.com', 'baz.com', 'a.foo.com', 'a.bar.com', 'quux.com'],
    );
  });

  test('subjectAltNameWithIPAddresses', () => {
    const network = '2a03:2880:f003:c07';
    expectHosts(
      certificateFor(
        ['foo.com'],
        ipv6('1'),
        ipv6('2a032880f0030c07faceb00c00000002'),
        ipv6('5'),
        ipAddress(192, 168, 1, 1),
      ),
      [
        '::1',
        '::5',
        `${network}:face:b00c::2`,
        `${network}:face:b00c:0:2`,
        `${network}:FACE:B00C:0:2`,
        '192.168.1.1',
        '::ffff:192.168.1.1',
        '0:0:0:0:0:FFFF:C0A8:0101',
      ],
      ['foo.com', '::2', `${network}:face:b00c:0:3`, '127.0.0.1'],
    );
  });

  test('generatedCertificate', () => expectHosts(generatedFor('foo.com'), ['foo.com'], ['bar.com']));

  test('specialKInHostname', () => {
    expectHosts(
      generatedFor('k.com', 'tel.com'),
      ['k.com', 'K.com'],
      ['foo.com', 'bar.com', `${TEL}.com`, `${KELVIN}.com`],
    );
  });

  const special = [`${TEL}.com`, `${KELVIN}.com`];
  const plainHosts = ['foo.com', 'bar.com', 'k.com', 'K.com', 'tel.com'];

  test('specialKInCert', () => expectHosts(generatedFor(...special), [], plainHosts));

  test('specialKInExternalCert', () => {
    const held = certificateFor(['foo.com'], ...special);
    expect(OkHostnameVerifier.allSubjectAltNames(held.certificate)).toEqual([
      `${replaced(3)}.com`,
      `${replaced(3)}.com`,
    ]);
    expectHosts(held, [], plainHosts);
  });

  test('replacementCharacter', () =>
    expectHosts(certificateFor(['foo.com'], ...special), [], [`${replaced(3)}.com`, `${TEL}.com`]));

  test('malformedIpAddressAndMalformedSubjectAltName', () => {
    expectHosts(certificateFor(['foo.com'], ipAddress(1, 2, 3, 4, 255, 255, 255, 0)), [], ['1::2::3', '::1::']);
  });

  test('thatCatchesErrorsWithBadSession', () => {
    const { hostnameVerifier } = new OkHttpClient();
    expect(hostnameVerifier).toBe(OkHostnameVerifier);
    const { session } = localhostHandshakeCertificates().sslSocketFactory().createSocket();
    expect(hostnameVerifier.verify('💩.com', session)).toBe(false);
  });

  test('verifyAsIpAddress', () => {
    const addresses = `127.0.0.1 1.2.3.4 ::1 2001:db8::1 ::192.168.0.1 ::ffff:192.168.0.1
      FEDC:BA98:7654:3210:FEDC:BA98:7654:3210 1080:0:0:0:8:800:200C:417A 1080::8:800:200C:417A FF01::101
      0:0:0:0:0:0:13.1.68.3 0:0:0:0:0:FFFF:129.144.52.38 ::13.1.68.3 ::FFFF:129.144.52.38`;
    for (const address of addresses.split(/\s+/)) expect(canParseAsIpAddress(address)).toBe(true);
    for (const name of ['go', 'localhost', 'squareup.com', 'www.nintendo.co.jp'])
      expect(canParseAsIpAddress(name)).toBe(false);
  });
});
