import { CertificatePinner } from '@okhttp-ts/okhttp';
import { a, pinA, pinB, pinC, pinnerOf, pinTests, sha1Pin } from './certificatePinnerFixture';

const { Pin } = CertificatePinner;

function expectMatches(pattern: string, matching: string[], others: string[]) {
  const pinner = pinnerOf({ [pattern]: pinA });
  for (const hostname of matching) expect(pinner.findMatchingPins(hostname)).toEqual([new Pin(pattern, pinA)]);
  for (const hostname of others) expect(pinner.findMatchingPins(hostname)).toEqual([]);
}

describe('okhttp3.CertificatePinnerKotlinTest', () => {
  test('successfulCheckSha1Pin', () => {
    expect(() => pinnerOf({ 'example.com': sha1Pin(a) }).check('example.com', [a.certificate])).not.toThrow();
  });

  test('successfulFindMatchingPins', () => {
    const pinner = pinnerOf({ 'first.com': [pinA, pinB], 'second.com': pinC });
    expect(pinner.findMatchingPins('first.com')).toEqual([new Pin('first.com', pinA), new Pin('first.com', pinB)]);
  });

  test('successfulFindMatchingPinsForWildcardAndDirectCertificates', () => {
    const pinner = pinnerOf({ '*.example.com': pinA, 'a.example.com': pinB, 'b.example.com': pinC });
    expect(pinner.findMatchingPins('a.example.com')).toEqual([
      new Pin('*.example.com', pinA),
      new Pin('a.example.com', pinB),
    ]);
  });

  const notOneLabel = ['example.com', '..example.com', 'a..example.com', 'a.b.example.com'];

  test('wildcardHostnameShouldNotMatchThroughDot', () => expectMatches('*.example.com', [], notOneLabel));
  test('doubleWildcardHostnameShouldMatchThroughDot', () =>
    expectMatches('**.example.com', ['.example.com', ...notOneLabel], []));
  test('doubleWildcardHostnameShouldNotMatchSuffix', () =>
    expectMatches('**.example.com', [], ['xample.com', 'dexample.com', 'barnexample.com']));

  test('successfulFindMatchingPinsIgnoresCase', () => {
    const pinner = pinnerOf({ 'EXAMPLE.com': pinA, '*.MyExample.Com': pinB });
    expect(pinner.findMatchingPins('example.com')).toEqual([new Pin('EXAMPLE.com', pinA)]);
    expect(pinner.findMatchingPins('a.myexample.com')).toEqual([new Pin('*.MyExample.Com', pinB)]);
  });

  test('successfulFindMatchingPinPunycode', () => expectMatches('σkhttp.com', ['xn--khttp-fde.com'], []));

  test('checkSubstringMatch', () => {
    expectMatches(
      '*.example.com',
      ['a.example.com', '.example.com', 'example.example.com'],
      [
        'a.example.com.notexample.com',
        'example.com.notexample.com',
        'notexample.com',
        'example.com',
        'a.b.example.com',
        'ple.com',
        'com',
      ],
    );
  });

  pinTests();
});
