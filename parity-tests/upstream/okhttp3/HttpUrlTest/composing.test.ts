import { HttpUrl } from '@okhttp-ts/okhttp';
import { IllegalArgumentException, IllegalStateException, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { assertThrows } from '../../../support/assertions';
import { from, parse } from './fixture';

const blank = () => new HttpUrl.Builder();
const httpHost = () => blank().scheme('http').host('host');
const abc = () => from('http://host/a/b/c');
const expectPath = (builder: HttpUrl.Builder, path: string) => expect(builder.build().encodedPath).toBe(path);
const expectRefused = (change: () => unknown) => expect(change).toThrow(IllegalArgumentException);
const expectOutOfBounds = (change: () => unknown) => expect(change).toThrow(IndexOutOfBoundsException);

/** Compares one property at a time, so that a failure names it. */
function expectParts(url: HttpUrl, parts: Partial<HttpUrl>) {
  for (const [name, value] of Object.entries(parts)) expect([name, url[name as keyof HttpUrl]]).toEqual([name, value]);
}

function expectAwkwardUrl(url: HttpUrl) {
  const awkward = ':\x01@/\\?#%';
  const inUserInfo = '%3A%01%40%2F%5C%3F%23%25';
  const encoded = {
    encodedUsername: `a${inUserInfo}b`,
    encodedPassword: `c${inUserInfo}d`,
    encodedPath: '/g:%01@%2F%5C%3F%23%25h',
    encodedQuery: 'i:%01@/\\?%23%25j',
    encodedFragment: 'k:%01@/\\?#%25l',
  };
  const [user, password, path, query, fragment] = Object.values(encoded);
  expect(url.toString()).toBe(`http://${user}:${password}@ef:8080${path}?${query}#${fragment}`);
  expectParts(url, {
    scheme: 'http',
    username: `a${awkward}b`,
    password: `c${awkward}d`,
    pathSegments: [`g${awkward}h`],
    query: `i${awkward}j`,
    fragment: `k${awkward}l`,
    ...encoded,
  });
}

function expectAddedSegments(base: string) {
  for (const segments of ['', 'd', '/', 'd/', '/d', '//', '/d/', 'd//', '//d', 'd/e/f']) {
    expectPath(from(base).addPathSegments(segments), `/a/b/c/${segments}`);
  }
}

describe('okhttp3.HttpUrlTest', () => {
  test('incompleteUrlComposition', () => {
    assertThrows(IllegalStateException, () => blank().scheme('http').build(), 'host == null');
    assertThrows(IllegalStateException, () => blank().host('host').build(), 'scheme == null');
  });

  test('builderToString', () => expect(from('https://host.com/path').toString()).toBe('https://host.com/path'));

  test('incompleteBuilderToString', () => {
    const path = () => blank().encodedPath('/path');
    expect(path().scheme('https').toString()).toBe('https:///path');
    expect(path().host('host.com').toString()).toBe('//host.com/path');
    expect(path().host('host.com').port(8080).toString()).toBe('//host.com:8080/path');
  });

  test('changingSchemeChangesDefaultPort', () => {
    expect(from('http://example.com').scheme('https').build().port).toBe(443);
    expect(from('https://example.com').scheme('http').build().port).toBe(80);
    expect(from('https://example.com:1234').scheme('http').build().port).toBe(1234);
  });

  test('composeEncodesWhitespace', () => {
    const [username, password, segment, query, fragment] = ['ab', 'cd', 'ef', 'gh', 'ij'].map(
      ([a, b]) => `${a}\r\n\f\t ${b}`,
    );
    const url = httpHost()
      .username(username)
      .password(password)
      .addPathSegment(segment)
      .query(query)
      .fragment(fragment)
      .build();
    const w = '%0D%0A%0C%09';
    expect(url.toString()).toBe(`http://a${w}%20b:c${w}%20d@host/e${w}%20f?g${w}%20h#i${w} j`);
    expectParts(url, { username, password, pathSegments: [segment], query, fragment });
  });

  test('composeFromUnencodedComponents', () => {
    const x = ':\x01@/\\?#%';
    const builder = httpHost().username(`a${x}b`).password(`c${x}d`).host('ef').port(8080);
    expectAwkwardUrl(builder.addPathSegment(`g${x}h`).query(`i${x}j`).fragment(`k${x}l`).build());
  });

  test('composeFromEncodedComponents', () => {
    const x = ':\x01@/\\?#%25';
    const builder = httpHost().encodedUsername(`a${x}b`).encodedPassword(`c${x}d`).host('ef').port(8080);
    expectAwkwardUrl(builder.addEncodedPathSegment(`g${x}h`).encodedQuery(`i${x}j`).encodedFragment(`k${x}l`).build());
  });

  test('composeWithEncodedPath', () => {
    const url = httpHost().encodedPath('/a%2Fb/c').build();
    expect(url.toString()).toBe('http://host/a%2Fb/c');
    expectParts(url, { encodedPath: '/a%2Fb/c', pathSegments: ['a/b', 'c'] });
  });

  test('composeMixingPathSegments', () => {
    const url = httpHost().encodedPath('/a%2fb/c').addPathSegment('d%25e').addEncodedPathSegment('f%25g').build();
    expect(url.toString()).toBe('http://host/a%2fb/c/d%2525e/f%25g');
    expectParts(url, {
      encodedPath: '/a%2fb/c/d%2525e/f%25g',
      encodedPathSegments: ['a%2fb', 'c', 'd%2525e', 'f%25g'],
      pathSegments: ['a/b', 'c', 'd%25e', 'f%g'],
    });
  });

  test('composeWithAddSegment', () => {
    const slashed = () => abc().addPathSegment('');
    expectPath(slashed(), '/a/b/c/');
    expectPath(slashed().addPathSegment('d'), '/a/b/c/d');
    expectPath(abc().addPathSegment('..'), '/a/b/');
    expectPath(slashed().addPathSegment('..'), '/a/b/');
    expectPath(slashed().addPathSegment(''), '/a/b/c/');
  });

  test('addPathSegments', () => expectAddedSegments('http://host/a/b/c'));
  test('addPathSegmentsOntoTrailingSlash', () => expectAddedSegments('http://host/a/b/c/'));

  test('addPathSegmentsWithBackslash', () => {
    expectPath(from().addPathSegments('d\\e'), '/d/e');
    expectPath(from().addEncodedPathSegments('d\\e'), '/d/e');
  });

  test('addPathSegmentsWithEmptyPaths', () => expectPath(abc().addPathSegments('/d/e///f'), '/a/b/c//d/e///f'));
  test('addEncodedPathSegments', () => expectPath(abc().addEncodedPathSegments('d/e/%20/\n'), '/a/b/c/d/e/%20/'));
  test('addPathSegmentDotDoesNothing', () => expectPath(abc().addPathSegment('.'), '/a/b/c'));

  test('addPathSegmentEncodes', () => {
    expectPath(abc().addPathSegment('%2e'), '/a/b/c/%252e');
    expectPath(abc().addPathSegment('%2e%2e'), '/a/b/c/%252e%252e');
  });

  test('addPathSegmentDotDotPopsDirectory', () => expectPath(abc().addPathSegment('..'), '/a/b/'));
  test('addPathSegmentDotAndIgnoredCharacter', () => expectPath(abc().addPathSegment('.\n'), '/a/b/c/.%0A'));
  test('addEncodedPathSegmentDotAndIgnoredCharacter', () => expectPath(abc().addEncodedPathSegment('.\n'), '/a/b/c'));
  test('addEncodedPathSegmentDotDotAndIgnoredCharacter', () =>
    expectPath(abc().addEncodedPathSegment('..\n'), '/a/b/'));

  test('setPathSegment', () => {
    ['/d/b/c', '/a/d/c', '/a/b/d'].forEach((path, index) => expectPath(abc().setPathSegment(index, 'd'), path));
  });

  test('setPathSegmentEncodes', () => {
    for (const [segment, encoded] of Object.entries({ '%25': '%2525', '.\n': '.%0A', '%2e': '%252e' })) {
      expectPath(abc().setPathSegment(0, segment), `/${encoded}/b/c`);
    }
  });

  test('setPathSegmentAcceptsEmpty', () => {
    expectPath(abc().setPathSegment(0, ''), '//b/c');
    expectPath(abc().setPathSegment(2, ''), '/a/b/');
  });

  test('setPathSegmentRejectsDot', () => expectRefused(() => abc().setPathSegment(0, '.')));
  test('setPathSegmentRejectsDotDot', () => expectRefused(() => abc().setPathSegment(0, '..')));
  test('setPathSegmentWithSlash', () => expectPath(abc().setPathSegment(1, '/'), '/a/%2F/c'));
  test('setPathSegmentOutOfBounds', () => expectOutOfBounds(() => blank().setPathSegment(1, 'a')));

  test('setEncodedPathSegmentEncodes', () => expectPath(abc().setEncodedPathSegment(0, '%25'), '/%25/b/c'));
  test('setEncodedPathSegmentRejectsDot', () => expectRefused(() => abc().setEncodedPathSegment(0, '.')));
  test('setEncodedPathSegmentRejectsDotAndIgnoredCharacter', () =>
    expectRefused(() => abc().setEncodedPathSegment(0, '.\n')));
  test('setEncodedPathSegmentRejectsDotDot', () => expectRefused(() => abc().setEncodedPathSegment(0, '..')));
  test('setEncodedPathSegmentRejectsDotDotAndIgnoredCharacter', () => {
    expectRefused(() => abc().setEncodedPathSegment(0, '..\n'));
  });
  test('setEncodedPathSegmentWithSlash', () => expectPath(abc().setEncodedPathSegment(1, '/'), '/a/%2F/c'));
  test('setEncodedPathSegmentOutOfBounds', () => expectOutOfBounds(() => blank().setEncodedPathSegment(1, 'a')));

  test('removePathSegment', () => expectPath(abc().removePathSegment(0), '/b/c'));

  test('removePathSegmentDoesntRemovePath', () => {
    const url = abc().removePathSegment(0).removePathSegment(0).removePathSegment(0).build();
    expectParts(url, { pathSegments: [''], encodedPath: '/' });
  });

  test('removePathSegmentOutOfBounds', () => expectOutOfBounds(() => blank().removePathSegment(1)));

  test('roundTripBuilder', () => {
    const url = httpHost().username('%').password('%').addPathSegment('%').query('%').fragment('%').build();
    expectSurvivesRebuilding(url, 'http://%25:%25@host/%25?%25', '#%25');
  });

  test('rawEncodingRetained', () => {
    const mm = '%6d%6D';
    const withoutFragment = `http://${mm}:${mm}@host/${mm}?${mm}`;
    const url = parse(`${withoutFragment}#${mm}`);
    expectParts(url, { encodedUsername: mm, encodedPassword: mm, encodedQuery: mm, encodedFragment: mm });
    expectParts(url, { encodedPath: `/${mm}`, encodedPathSegments: [mm] });
    expectSurvivesRebuilding(url, withoutFragment, `#${mm}`);
  });

  test('clearFragment', () => expectNoFragment(from('http://host/#fragment').fragment(null).build()));
  test('clearEncodedFragment', () => expectNoFragment(from('http://host/#fragment').encodedFragment(null).build()));
});

function expectSurvivesRebuilding(url: HttpUrl, withoutFragment: string, fragment: string) {
  expect(url.toString()).toBe(withoutFragment + fragment);
  expect(url.newBuilder().build().toString()).toBe(withoutFragment + fragment);
  expect(url.resolve('')!.toString()).toBe(withoutFragment);
}

function expectNoFragment(url: HttpUrl) {
  expect(url.toString()).toBe('http://host/');
  expectParts(url, { fragment: null, encodedFragment: null });
}
