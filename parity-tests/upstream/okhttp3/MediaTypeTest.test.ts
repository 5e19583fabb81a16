import { Charset, MediaType } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';

/** Upstream runs the suite through `parse` and, in subclasses, through `get` and `charset`. This does all three. */
function parse(text: string) {
  const result = MediaType.parse(text)!;
  expect(MediaType.get(text)).toEqual(result);
  expect(result.toString()).toBe(text);
  return result;
}

function expectCharset(parameters: string, name: string | null) {
  const mediaType = parse(`text/plain${parameters}`);
  expectTypes(mediaType, 'text', 'plain');
  expect(mediaType.charset()?.name ?? null).toBe(name);
  return mediaType;
}

function expectUtf8(parameters: string) {
  const mediaType = expectCharset(parameters, 'UTF-8');
  expect(mediaType.parameter('charset')!.toUpperCase()).toBe('UTF-8');
  return mediaType;
}

function expectTypes(mediaType: MediaType, type: string, subtype: string) {
  expect(mediaType.type).toBe(type);
  expect(mediaType.subtype).toBe(subtype);
}

function expectParameters(mediaType: MediaType, parameters: Record<string, string | null>) {
  for (const [name, value] of Object.entries(parameters)) {
    expect(mediaType.parameter(name)).toBe(value);
    expect(mediaType.parameter(name.toUpperCase())).toBe(value);
  }
}

function expectInvalid(text: string, message: string) {
  expect(MediaType.parse(text)).toBeNull();
  assertThrows(IllegalArgumentException, () => MediaType.get(text), `${message} for: "${text}"`);
}

describe('okhttp3.MediaTypeTest', () => {
  test('testParse', () => {
    const mediaType = expectUtf8(';boundary=foo;charset=utf-8');
    expect(mediaType.equals(parse('text/plain;boundary=foo;charset=utf-8'))).toBe(true);
    expect(mediaType.equals(parse('text/plain'))).toBe(false);
  });

  test('testValidParse', () => {
    ['application/atom+xml; charset=utf-8', 'application/atom+xml; a=1; a=2; b=3', 'image/gif; foo=bar'].forEach(parse);
    const parameters = ['', '; a=1', '; a=1; a=2; b=3', '; charset=utf-16', '; \t \n \r a=b'];
    const strays = [';', '; ', '; a=1;', '; a=1; ', '; a=1;; b=2', ';;', '; ;'];
    for (const suffix of [...parameters, ...strays]) parse(`text/plain${suffix}`);
  });

  test('testInvalidParse', () => {
    for (const text of [
      '',
      '/',
      'text',
      'text/',
      'te<t/plain',
      ' text/plain',
      'te xt/plain',
      'text /plain',
      'text/ plain',
    ]) {
      expectInvalid(text, 'No subtype found');
    }
    const badTails = {
      'text/pl': ['@in', ' ain'],
      'text/plain': [' ', ' ; a=1'],
      'text/plain; ': ['a', 'a=', 'a=@', 'a="@', 'a=\u2025'],
      'text/plain; a=1; ': ['b', 'b='],
    };
    for (const [head, tails] of Object.entries(badTails)) {
      for (const tail of tails) expectInvalid(head + tail, `Parameter is not formatted correctly: "${tail}"`);
    }
  });

  test('testDoubleQuotesAreSpecial', () =>
    expectParameters(expectCharset(';a=";charset=utf-8;b="', null), { charset: null }));
  test('testSingleQuotesAreNotSpecial', () => void expectUtf8(";a=';charset=utf-8;b='"));

  test('testParseWithSpecialCharacters', () => {
    const token = "!#$%&'*+-.{|}~";
    expectTypes(parse(`${token}/${token}; ${token}=${token}`), token, token);
  });

  test('testCharsetIsOneOfManyParameters', () => {
    expectParameters(expectUtf8(';a=1;b=2;charset=utf-8;c=3'), { charset: 'utf-8', a: '1', b: '2', c: '3' });
  });

  test('testCharsetAndQuoting', () => void expectUtf8(';a=";charset=us-ascii";charset="utf-8";b="iso-8859-1"'));
  test('testDuplicatedCharsets', () => void expectUtf8('; charset=utf-8; charset=UTF-8'));
  test('testMultipleCharsetsReturnsFirstMatch', () => void expectUtf8('; charset=utf-8; charset=utf-16'));
  test('testCharsetNameIsSingleQuoted', () => void expectUtf8(";charset='utf-8'"));
  test('testParseDanglingSemicolon', () => expectParameters(expectCharset(';', null), { charset: null }));
  test('testParameter', () => expectParameters(parse('multipart/mixed; boundary="abcd"'), { boundary: 'abcd' }));

  test('testMultipleParameters', () => {
    const mediaType = parse('Message/Partial; number=2; total=3; id="oc=abc@example.com"');
    expectParameters(mediaType, { number: '2', total: '3', id: 'oc=abc@example.com', foo: null });
  });

  test('testRepeatedParameter', () => expectParameters(parse('multipart/mixed; number=2; number=3'), { number: '2' }));
});

describe('okhttp3.MediaTypeJvmTest', () => {
  test('testCharsetNameIsDoubleQuotedAndSingleQuotedAndroid', () => void expectCharset(`;charset="'utf-8'"`, null));

  test('testDefaultCharset', () => {
    for (const fallback of [Charset.UTF_8, Charset.US_ASCII]) {
      expect(parse('text/plain').charset(fallback)).toBe(fallback);
      expect(parse('text/plain; charset=iso-8859-1').charset(fallback).name).toBe('ISO-8859-1');
    }
  });

  // A process cannot change its locale, so these make the locale-sensitive method behave as if it had.
  test.each([
    ['testTurkishDotlessIWithEnUs', 'en-US', 'IMAGE/JPEG'],
    ['testTurkishDotlessIWithTrTr', 'tr-TR', 'IMAGE/JPEg'],
  ])('%s', (_, locale, text) => {
    const original = String.prototype.toLocaleLowerCase;
    const spy = jest.spyOn(String.prototype, 'toLocaleLowerCase').mockImplementation(function (this: string) {
      return original.call(this, locale);
    });
    try {
      expectTypes(parse(text), 'image', 'jpeg');
    } finally {
      spy.mockRestore();
    }
  });

  test('testIllegalCharsetName', () => void expectCharset('; charset="!@#$%^&*()"', null));
  test('testUnsupportedCharset', () => void expectCharset('; charset=utf-wtf', null));
  test('testCharsetNameIsDoubleQuotedAndSingleQuoted', () => void expectCharset(`;charset="'utf-8'"`, null));
  test('testCharsetNameIsDoubleQuotedSingleQuote', () => void expectCharset(`;charset="'"`, null));
});
