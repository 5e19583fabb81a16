import { Challenge, Headers } from '@okhttp-ts/okhttp';
import { parseChallenges } from '../../../okhttp/src/okhttp3/internal/http/HttpHeaders';

const NONCE = 'fjalskdflwejrlaskdfjlaskdjflaksjdflkasdf';
const DIGEST = new Challenge('Digest', {});
const BASIC = new Challenge('Basic', 'myrealm');
const OTHER_BASIC = new Challenge('Basic', 'myotherrealm');
const TOKEN68 = new Challenge('Other', new Map([[null, 'abc==']]));

function parse(...values: string[]) {
  return parseChallenges(Headers.of(...values.flatMap((value) => ['WWW-Authenticate', value])), 'WWW-Authenticate');
}

function expectOnly(header: string, scheme: string, params: Record<string, string>) {
  const challenges = parse(header);
  expect(challenges).toHaveLength(1);
  expect(challenges[0].scheme).toBe(scheme);
  expect(challenges[0].realm).toBe(params.realm ?? null);
  expect(Object.fromEntries(challenges[0].authParams)).toEqual(params);
}

/** Each word of `parameters` gets its usual value. */
function expectDigest(scheme: string, parameters: string) {
  const values: Record<string, string> = {
    realm: 'myrealm',
    underrealm: 'myrealm',
    nonce: NONCE,
    qop: 'auth',
    stale: 'FALSE',
  };
  const names = parameters.toLowerCase().match(/\w+/g)!;
  const header = `${scheme} ${parameters.replace(/\w+/g, (name) => `${name}="${values[name.toLowerCase()]}"`)}`;
  expectOnly(header, scheme, Object.fromEntries(names.map((name) => [name, values[name]])));
}

describe('okhttp3.HeadersChallengesTest', () => {
  test('testDigestChallengeWithStrictRfc2617Header', () => expectDigest('Digest', 'realm, nonce, qop, stale'));
  test('testDigestChallengeWithDifferentlyOrderedAuthParams', () => expectDigest('Digest', 'qop, realm, nonce, stale'));
  test('testDigestChallengeWithDifferentlyOrderedAuthParams2', () =>
    expectDigest('Digest', 'qop, nonce, realm, stale'));
  test('testDigestChallengeWithMissingRealm', () => expectDigest('Digest', 'qop, underrealm, nonce, stale'));
  test('testDigestChallengeWithAdditionalSpaces', () => expectDigest('Digest', 'qop,    realm, nonce, stale'));
  test('testDigestChallengeWithAdditionalSpacesBeforeFirstAuthParam', () => {
    expectDigest('Digest', '   realm, nonce, qop, stale');
  });
  test('testDigestChallengeWithCamelCasedNames', () => expectDigest('DiGeSt', 'qop, rEaLm, nonce, stale'));
  test('testDigestChallengeWithCamelCasedNames2', () => expectDigest('DIgEsT', 'rEaLm, nonce, qop, stale'));
  test('testDigestChallengeWithTokenFormOfAuthParam', () =>
    expectOnly('Digest realm=myrealm', 'Digest', { realm: 'myrealm' }));
  test('testDigestChallengeWithoutAuthParams', () => expectOnly('Digest', 'Digest', {}));

  test('basicChallenge', () => expectOnly('Basic realm="protected area"', 'Basic', { realm: 'protected area' }));

  for (const [name, charset] of [
    ['basicChallengeWithCharset', 'UTF-8'],
    ['basicChallengeWithUnexpectedCharset', 'US-ASCII'],
  ]) {
    test(name, () => {
      expectOnly(`Basic realm="protected area", charset="${charset}"`, 'Basic', { realm: 'protected area', charset });
    });
  }

  const basic = (realm: string) => new Challenge('Basic', realm);
  const cases: Record<string, [headers: string | string[], ...expected: Challenge[]]> = {
    separatorsBeforeFirstChallenge: [' ,  , Basic realm=myrealm', BASIC],
    spacesAroundKeyValueSeparator: ['Basic realm = "myrealm"', BASIC],
    multipleChallengesInOneHeader: ['Basic realm = "myrealm",Digest', BASIC, DIGEST],
    multipleChallengesWithSameSchemeButDifferentRealmInOneHeader: [
      'Basic realm = "myrealm",Basic realm=myotherrealm',
      BASIC,
      OTHER_BASIC,
    ],
    separatorsBeforeFirstAuthParam: ['Digest, Basic ,,realm="myrealm"', DIGEST, BASIC],
    onlyCommaBetweenChallenges: ['Digest,Basic realm="myrealm"', DIGEST, BASIC],
    multipleSeparatorsBetweenChallenges: ['Digest,,,, Basic ,,realm="myrealm"', DIGEST, BASIC],
    unknownAuthParams: [
      'Digest,,,, Basic ,,foo=bar,realm="myrealm"',
      DIGEST,
      new Challenge('Basic', { realm: 'myrealm', foo: 'bar' }),
    ],
    escapedCharactersInQuotedString: [
      String.raw`Digest,,,, Basic ,,,realm="my\\\"r\ealm"`,
      DIGEST,
      basic('my\\"realm'),
    ],
    commaInQuotedStringAndBeforeFirstChallenge: [
      ',Digest,,,, Basic ,,,realm="my, realm,"',
      DIGEST,
      basic('my, realm,'),
    ],
    unescapedDoubleQuoteInQuotedStringWithEvenNumberOfBackslashesInFront: [
      String.raw`Digest,,,, Basic ,,,realm="my\\\\"r\ealm"`,
      DIGEST,
    ],
    unescapedDoubleQuoteInQuotedString: ['Digest,,,, Basic ,,,realm="my"realm"', DIGEST],
    token68InsteadOfAuthParams: ['Other abc==', TOKEN68],
    token68AndAuthParams: ['Other abc==, realm=myrealm', TOKEN68],
    repeatedAuthParamKey: ['Other realm=myotherrealm, realm=myrealm'],
    multipleAuthenticateHeaders: [['Digest', 'Basic realm=myrealm'], DIGEST, BASIC],
    multipleAuthenticateHeadersInDifferentOrder: [['Basic realm=myrealm', 'Digest'], BASIC, DIGEST],
    multipleBasicAuthenticateHeaders: [['Basic realm=myrealm', 'Basic realm=myotherrealm'], BASIC, OTHER_BASIC],
  };
  for (const [name, [headers, ...expected]] of Object.entries(cases)) {
    test(name, () => expect(parse(...[headers].flat())).toEqual(expected));
  }
});
