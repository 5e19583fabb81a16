import { expectLinks, parse } from './fixture';
import { COMPONENTS, NON_ASCII, testComponent } from './UrlComponentEncodingTester';

/** Ways to write the slashes after a scheme that count as two or more. */
const MANY_SLASHES = String.raw`// \/ /\ \\ /// \// /\/ //\ \\/ /\\ \\\ ////`.split(' ');
const ANY_SLASHES = ['', '/', '\\', ...MANY_SLASHES];
const OTHER_SCHEMES = ['ftp://b', 'ht+tp://b', 'ht-tp://b', 'ht.tp://b'];
const RFC_BASE = 'http://a/b/c/d;p?q';

const RELATIVE_LINKS = {
  '//host2': 'http://host2/',
  '/path': 'http://host/path',
  path: 'http://host/a/path',
  '?query': 'http://host/a/b?query',
  '#fragment': 'http://host/a/b#fragment',
  '': 'http://host/a/b',
};

/** Each key is a link from `base`, and its value is the rest of the target after `prefix`. */
function expectTargets(base: string, prefix: string, links: Record<string, string>) {
  for (const [link, rest] of Object.entries(links)) expectLinks(base, { [link]: prefix + rest });
}

function expectSegments(paths: Record<string, string[]>) {
  for (const [path, segments] of Object.entries(paths))
    expect(parse(`http://host${path}`).pathSegments).toEqual(segments);
}

function expectFragment(encoded: string, decoded: string) {
  const url = parse(`http://host/#${encoded}`);
  expect(url.toString()).toBe(`http://host/#${encoded}`);
  expect(url.fragment).toBe(decoded);
  expect(url.encodedFragment).toBe(encoded);
}

describe('okhttp3.HttpUrlTest', () => {
  test('parseTrimsAsciiWhitespace', () => {
    for (const url of ['http://host/\f\n\t \r', '\r\n\f \thttp://host/', ' http://host/ ', '    http://host/    ']) {
      expect(parse(url)).toEqual(parse('http://host/'));
    }
    expectLinks('http://host/', { '   ': 'http://host/', '  .  ': 'http://host/' });
  });

  test('parseDoesNotTrimOtherWhitespaceCharacters', () => {
    const generalPunctuation = Array.from({ length: 16 }, (_, i) => 0x2000 + i);
    const others = [0x0b, 0x1c, 0x1d, 0x1e, 0x1f, 0x85, 0xa0, 0x1680, 0x180e, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000];
    for (const char of String.fromCharCode(...generalPunctuation, ...others)) {
      expect(parse(`http://h/${char}`).encodedPath).toBe(`/${encodeURIComponent(char)}`);
    }
  });

  test('newBuilderResolve', () => {
    const base = parse('http://host/a/b');
    for (const [link, target] of Object.entries({ 'https://host2': 'https://host2/', ...RELATIVE_LINKS })) {
      expect(base.newBuilder(link)!.build()).toEqual(parse(target));
    }
    for (const link of OTHER_SCHEMES) expect(base.newBuilder(link)).toBeNull();
  });

  test('redactedUrl', () => {
    for (const userInfo of ['username:password', 'username', 'password']) {
      expect(parse(`http://${userInfo}@host/a/b#fragment`).redact()).toBe('http://host/...');
    }
  });

  test('resolveNoScheme', () => {
    expectLinks('http://host/a/b', { ...RELATIVE_LINKS, '\\path': 'http://host/path' });
  });

  test('resolveUnsupportedScheme', () => {
    for (const link of OTHER_SCHEMES) expect(parse('http://a/').resolve(link)).toBeNull();
  });

  test('resolveSchemeLikePath', () => {
    for (const word of ['http', 'ht+tp', 'ht-tp', 'ht.tp']) {
      expectLinks('http://a/', { [`${word}//b/`]: `http://a/${word}//b/` });
    }
  });

  test('rfc3886NormalExamples', () => {
    expectLinks(RFC_BASE, { 'g:h': null, '//g': 'http://g/' });
    for (const link of ['g', 'g/', 'g?y', 'g#s', 'g?y#s', ';x', 'g;x', 'g;x?y#s']) {
      expectLinks(RFC_BASE, { [link]: `http://a/b/c/${link}` });
    }
    expectTargets(RFC_BASE, 'http://a/b/c/', {
      './g': 'g',
      '?y': 'd;p?y',
      '#s': 'd;p?q#s',
      '': 'd;p?q',
      '.': '',
      './': '',
    });
    expectTargets(RFC_BASE, 'http://a/b/', { '..': '', '../': '', '../g': 'g' });
    expectTargets(RFC_BASE, 'http://a/', { '/g': 'g', '../..': '', '../../': '', '../../g': 'g' });
  });

  test('rfc3886AbnormalExamples', () => {
    for (const link of ['../../../g', '../../../../g', '/./g', '/../g'])
      expectLinks(RFC_BASE, { [link]: 'http://a/g' });
    for (const link of ['g.', '.g', 'g..', '..g', 'g?y/./x', 'g?y/../x', 'g#s/./x', 'g#s/../x']) {
      expectLinks(RFC_BASE, { [link]: `http://a/b/c/${link}` });
    }
    expectTargets(RFC_BASE, 'http://a/b/', {
      './../g': 'g',
      './g/.': 'c/g/',
      'g/./h': 'c/g/h',
      'g/../h': 'c/h',
      'g;x=1/./y': 'c/g;x=1/y',
      'g;x=1/../y': 'c/y',
      'http:g': 'c/g',
    });
  });

  test('parseAuthoritySlashCountDoesntMatter', () => {
    for (const slashes of ANY_SLASHES) expect(parse(`http:${slashes}host/path`).toString()).toBe('http://host/path');
  });

  test('resolveAuthoritySlashCountDoesntMatterWithDifferentScheme', () => {
    for (const slashes of ANY_SLASHES)
      expectLinks('https://a/b/c', { [`http:${slashes}host/path`]: 'http://host/path' });
  });

  test('resolveAuthoritySlashCountMattersWithSameScheme', () => {
    expectTargets('http://a/b/c', 'http://a/', {
      'http:host/path': 'b/host/path',
      'http:/host/path': 'host/path',
      'http:\\host/path': 'host/path',
    });
    for (const slashes of MANY_SLASHES)
      expectLinks('http://a/b/c', { [`http:${slashes}host/path`]: 'http://host/path' });
  });

  test('username', () => {
    expect(parse('http://@host/path')).toEqual(parse('http://host/path'));
    expect(parse('http://user@host/path').toString()).toBe('http://user@host/path');
  });

  test('authorityWithMultipleAtSigns', () => {
    const url = parse('http://foo@bar@baz/path');
    expect(url.username).toBe('foo@bar');
    expect(url.password).toBe('');
    expect(url).toEqual(parse('http://foo%40bar@baz/path'));
  });

  test('authorityWithMultipleColons', () => {
    const url = parse('http://foo:pass1@bar:pass2@baz/path');
    expect(url.username).toBe('foo');
    expect(url.password).toBe('pass1@bar:pass2');
    expect(url).toEqual(parse('http://foo:pass1%40bar%3Apass2@baz/path'));
  });

  test('usernameAndPassword', () => {
    expect(parse('http://username:password@host/path').toString()).toBe('http://username:password@host/path');
    expect(parse('http://username:@host/path')).toEqual(parse('http://username@host/path'));
  });

  test('passwordWithEmptyUsername', () => {
    expect(parse('http://:@host/path')).toEqual(parse('http://host/path'));
    expect(parse('http://:password@@host/path').encodedPassword).toBe('password%40');
  });

  test('unprintableCharactersArePercentEncoded', () => {
    for (const [char, escaped] of Object.entries({ '\0': '%00', '\b': '%08', '\ufffd': '%EF%BF%BD' })) {
      expect(parse(`http://host/${char}`).encodedPath).toBe(`/${escaped}`);
    }
  });

  test('usernameCharacters', () => testComponent(COMPONENTS.user, { percent: "[]{}|^';=@", skip: ':/\\?#' }));
  test('passwordCharacters', () => testComponent(COMPONENTS.password, { percent: "[]{}|^':;=@", skip: '/\\?#' }));
  test('pathCharacters', () => testComponent(COMPONENTS.path, { percent: '^{}|', skip: '\\?#' }));
  test('queryCharacters', () => testComponent(COMPONENTS.query, { identity: '?`', percent: "'", skip: '#+' }));
  test('queryValueCharacters', () =>
    testComponent(COMPONENTS.queryValue, { identity: '?`', percent: "'", skip: '#+' }));
  test('fragmentCharacters', () => testComponent(COMPONENTS.fragment, { identity: ` "#<>?\`${NON_ASCII}` }));

  test('fragmentNonAscii', () => expectFragment('Σ', 'Σ'));
  test('fragmentPercentEncodedNonAscii', () => expectFragment('%C2%80', '\x80'));
  test('fragmentPercentEncodedPartialCodePoint', () => expectFragment('%80', '\ufffd'));

  test('relativePath', () => {
    const base = 'http://host/a/b/c';
    expectTargets(base, 'http://host/', {
      'd/e/f': 'a/b/d/e/f',
      '../../d/e/f': 'd/e/f',
      '../..': '',
      '../../..': '',
      'c/d/../e/../': 'a/b/c/',
      '..e/': 'a/b/..e/',
      'e/f../': 'a/b/e/f../',
    });
    for (const link of ['..', '././..', '%2E.', '.%2E', '%2E%2E', '%2e.', '.%2e', '%2e%2e']) {
      expectLinks(base, { [link]: 'http://host/a/' });
    }
    for (const link of ['.', '%2E', '%2e']) expectLinks(base, { [link]: 'http://host/a/b/' });
  });

  test('relativePathWithTrailingSlash', () => {
    const base = 'http://host/a/b/c/';
    ['a/b/', 'a/', '', ''].forEach((path, i) => {
      const link = `${'../'.repeat(i)}..`;
      expectTargets(base, 'http://host/', { [link]: path, [`${link}/`]: path });
    });
    expectTargets(base, 'http://host/', { '../../../../a': 'a', '../../../../a/..': '', '../../../../a/b/..': 'a/' });
  });

  test('pathWithBackslash', () => {
    expectTargets('http://host/a/b/c', 'http://host/', {
      'd\\e\\f': 'a/b/d/e/f',
      '../..\\d\\e\\f': 'd/e/f',
      '..\\..': '',
    });
  });

  test('relativePathWithSameScheme', () => {
    expectTargets('http://host/a/b/c', 'http://host/', { 'http:d/e/f': 'a/b/d/e/f', 'http:../../d/e/f': 'd/e/f' });
  });

  test('decodeUsername', () => {
    expect(parse('http://user@host/').username).toBe('user');
    expect(parse('http://%F0%9F%8D%A9@host/').username).toBe('🍩');
  });

  test('decodePassword', () => {
    for (const [encoded, decoded] of Object.entries({ password: 'password', '': '', '%F0%9F%8D%A9': '🍩' })) {
      expect(parse(`http://user:${encoded}@host/`).password).toBe(decoded);
    }
  });

  test('decodeSlashCharacterInDecodedPathSegment', () => expectSegments({ '/a%2Fb%2Fc': ['a/b/c'] }));
  test('decodeEmptyPathSegments', () => expectSegments({ '/': [''] }));

  test('percentDecode', () => {
    expectSegments({ '/%00': ['\0'] });
    const segments = { '%E2%98%83': '☃', '%F0%9F%8D%A9': '🍩', '%62': 'b', '%7A': 'z', '%7a': 'z' };
    for (const [encoded, decoded] of Object.entries(segments))
      expectSegments({ [`/a/${encoded}/c`]: ['a', decoded, 'c'] });
  });

  test('malformedPercentEncoding', () => {
    expectSegments({ '/a%f/b': ['a%f', 'b'], '/%/b': ['%', 'b'], '/%': ['%'], '/%%30%30': ['%00'] });
  });

  test('malformedUtf8Encoding', () => expectSegments({ '/a/%E2%98x/c': ['a', '\ufffdx', 'c'] }));
});
