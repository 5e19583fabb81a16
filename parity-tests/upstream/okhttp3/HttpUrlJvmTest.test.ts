import { HttpUrl } from '@okhttp-ts/okhttp';
import { RuntimeException } from '@okhttp-ts/okio';
import { from, parse } from './HttpUrlTest/fixture';

const FULL = 'http://username:password@host/path?query#fragment';
const SPECIAL = '=[]:;"~|?#@^/$%*';
const SPECIAL_IN_USER_INFO = '%3D%5B%5D%3A%3B%22~%7C%3F%23%40%5E%2F$%25*';
const SPECIAL_IN_PARAMETER = '%3D%5B%5D%3A%3B%22%7E%7C%3F%23%40%5E%2F%24%25*';

/** The text is what java.net.URI is given upstream. Here a WHATWG URL is made of it. */
function expectUri(url: HttpUrl | string, uri: string) {
  if (typeof url === 'string') url = parse(url);
  expect(url.toUriString()).toBe(uri);
  expect(url.toUri().href).toBe(new URL(uri).href);
}

function expectComposed(builder: HttpUrl.Builder, text: string, uri = text) {
  const url = builder.build();
  expect(url.toString()).toBe(text);
  expectUri(url, uri);
  return url;
}

/** `chars` are escaped in a path and in a query. So are the ASCII ones in a fragment, which loses the others. */
function expectEscapedOrStripped(chars: string) {
  for (const char of chars) {
    const escaped = encodeURIComponent(char);
    expectUri(`http://host/a${char}b`, `http://host/a${escaped}b`);
    expectUri(`http://host/?a${char}b`, `http://host/?a${escaped}b`);
    expectUri(`http://host/#a${char}b`, `http://host/#a${char < '\x80' ? escaped : ''}b`);
  }
}

describe('okhttp3.HttpUrlJvmTest', () => {
  test('hostContainsOnlyStrippedCharacters', () => {
    expect(parse('http://>/').host).toBe('>');
    // A WHATWG URL cannot lack a host, and must not mistake the path for one.
    expect(parse('http://>/').toUriString()).toBe('http:///');
    expect(() => parse('http://>/').toUri()).toThrow(RuntimeException);
    expect(() => parse('http://>/path').toUri()).toThrow(RuntimeException);
  });

  test('hostToUriStripsCharacters', () => expectUri('http://example".com/', 'http://example.com/'));
  test('hostToUriStripsCharacters2', () => expectUri('http://${tracker}/', 'http://$tracker/'));

  test('fragmentNonAsciiThatOffendsJavaNetUri', () => {
    const url = expectComposed(from('http://host/#\x80'), 'http://host/#\x80', 'http://host/#');
    expect(url.fragment).toBe('\x80');
    expect(url.encodedFragment).toBe('\x80');
  });

  test('toUriWithControlCharacters', () => expectEscapedOrStripped('\0\x80\x9f'));
  test('toUriWithSpaceCharacters', () => expectEscapedOrStripped('\v \u2009\u3000'));
  test('toUriWithNonHexPercentEscape', () => expectUri('http://host/%xx', 'http://host/%25xx'));

  test('toUriWithTruncatedPercentEscape', () => {
    expectUri('http://host/%a', 'http://host/%25a');
    expectUri('http://host/%', 'http://host/%25');
  });

  test('fromJavaNetUrl', () => expect(HttpUrl.get(new URL(FULL))!.toString()).toBe(FULL));
  test('fromJavaNetUrlUnsupportedScheme', () => expect(HttpUrl.get(new URL('mailto:user@example.com'))).toBeNull());
  test('fromUri', () => expect(HttpUrl.parse(new URL(FULL))!.toString()).toBe(FULL));
  test('fromUriUnsupportedScheme', () => expect(HttpUrl.parse(new URL('mailto:user@example.com'))).toBeNull());
  test('fromUriPartial', () => expect(HttpUrl.parse('/path')).toBeNull());

  test('toJavaNetUrl', () => {
    expect(parse(FULL).toUrl().href).toBe(FULL);
    expect(parse(FULL).url().href).toBe(FULL);
  });

  test('toUri', () => expectUri(FULL, FULL));

  test('toUriFragmentSpecialCharacters', () => {
    expectComposed(
      from().fragment(SPECIAL),
      'http://host/#=[]:;"~|?#@^/$%25*',
      'http://host/#=[]:;%22~%7C?%23@%5E/$%25*',
    );
  });

  test('toUriSpecialQueryCharacters', () => {
    expectUri('http://host/?d=abc!@[]^`{}|\\', 'http://host/?d=abc!@[]%5E%60%7B%7D%7C%5C');
  });

  test('toUriWithUsernameNoPassword', () => {
    expectComposed(from().username('user'), 'http://user@host/');
  });

  test('toUriUsernameSpecialCharacters', () => {
    expectComposed(from().username(SPECIAL), `http://${SPECIAL_IN_USER_INFO}@host/`);
  });

  test('toUriPasswordSpecialCharacters', () => {
    expectComposed(from().username('user').password(SPECIAL), `http://user:${SPECIAL_IN_USER_INFO}@host/`);
  });

  test('toUriPathSpecialCharacters', () => {
    const rest = ':;%22~%7C%3F%23@%5E%2F$%25*';
    expectComposed(from().addPathSegment(SPECIAL), `http://host/=[]${rest}`, `http://host/=%5B%5D${rest}`);
  });

  test('toUriQueryParameterNameSpecialCharacters', () => {
    const url = expectComposed(from().addQueryParameter(SPECIAL, 'a'), `http://host/?${SPECIAL_IN_PARAMETER}=a`);
    expect(url.queryParameter(SPECIAL)).toBe('a');
  });

  test('toUriQueryParameterValueSpecialCharacters', () => {
    const url = expectComposed(from().addQueryParameter('a', SPECIAL), `http://host/?a=${SPECIAL_IN_PARAMETER}`);
    expect(url.queryParameter('a')).toBe(SPECIAL);
  });

  test('toUriQueryValueSpecialCharacters', () => {
    expectComposed(
      from().query(SPECIAL),
      'http://host/?=[]:;%22~|?%23@^/$%25*',
      'http://host/?=[]:;%22~%7C?%23@%5E/$%25*',
    );
  });

  test('topPrivateDomain', () => {
    const domainOf = (host: string) => parse(`https://${host}`).topPrivateDomain();
    expect(domainOf('google.com')).toBe('google.com');
    expect(domainOf('adwords.google.co.uk')).toBe('google.co.uk');
    expect(domainOf('squareup.com.')).toBe('squareup.com');
    for (const host of ['栃.栃木.jp', 'xn--ewv.xn--4pvxs.jp']) expect(domainOf(host)).toBe('xn--ewv.xn--4pvxs.jp');
    for (const host of ['co.uk', 'square', '栃木.jp', 'xn--4pvxs.jp', 'localhost', '127.0.0.1', 'a.']) {
      expect(domainOf(host)).toBeNull();
    }
  });

  test('fragmentNonAscii', () => expectUri('http://host/#Σ', 'http://host/#Σ'));
  test('fragmentPercentEncodedNonAscii', () => expectUri('http://host/#%C2%80', 'http://host/#%C2%80'));
  test('fragmentPercentEncodedPartialCodePoint', () => expectUri('http://host/#%80', 'http://host/#%80'));
});
