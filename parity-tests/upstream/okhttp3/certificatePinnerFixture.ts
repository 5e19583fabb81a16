// What upstream's two pinner suites have in common.
import { CertificatePinner } from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { ByteString } from '@okhttp-ts/okio';

const { Pin } = CertificatePinner;

export const [a, b, c] = [100, 200, 300].map((it) => new HeldCertificate.Builder().serialNumber(it).build());
export const [pinA, pinB, pinC] = [a, b, c].map((it) => CertificatePinner.pin(it.certificate));
export const sha1Pin = (held: HeldCertificate) => `sha1/${CertificatePinner.sha1Hash(held.certificate).base64()}`;
export const ZEROS = `${'A'.repeat(43)}=`;

export function pinnerOf(pins: Record<string, string | string[]>): CertificatePinner {
  const builder = new CertificatePinner.Builder();
  for (const [pattern, values] of Object.entries(pins)) builder.add(pattern, ...[values].flat());
  return builder.build();
}

export function pinTests(): void {
  test('testGoodPin', () => {
    const pin = new Pin('**.example.co.uk', `sha256/${ZEROS}`);
    expect(pin.hash).toEqual(ByteString.decodeBase64(ZEROS));
    expect(pin.hashAlgorithm).toBe('sha256');
    expect(pin.pattern).toBe('**.example.co.uk');
    expect(pin.matchesHostname('www.example.co.uk')).toBe(true);
    expect(pin.matchesHostname('gopher.example.co.uk')).toBe(true);
    expect(pin.matchesHostname('www.example.com')).toBe(false);
  });

  test.each([
    ['testMatchesSha256', pinA, a],
    ['testMatchesSha1', sha1Pin(c), c],
  ])('%s', (_, text, held) => {
    expect(new Pin('example.com', text).matchesCertificate(held.certificate)).toBe(true);
    expect(new Pin('example.com', text).matchesCertificate(b.certificate)).toBe(false);
  });

  test('pinList', () => {
    const builder = new CertificatePinner.Builder().add('example.com', pinA).add('www.example.com', pinA);
    const expected = [new Pin('example.com', pinA), new Pin('www.example.com', pinA)];
    expect(builder.pins).toEqual(expected);
    expect(builder.build().pins).toEqual(expected);
  });
}
