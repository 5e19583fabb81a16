import { posix } from 'node:path';
import { IllegalArgumentException, Path } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';

const w = String.raw;
const path = (text: string) => Path.get(text);
const normal = (text: string) => Path.get(text, true).toString();

describe('okio.PathTest', () => {
  /** `segments` are joined with spaces here. By default the name is the last of them, and the text is the input. */
  function anatomy(
    title: string,
    input: string,
    root: string | null,
    segments: string,
    parent: string | null,
    more = {},
  ) {
    const names = segments === '' ? [] : segments.split(' ');
    const { text, name, volumeLetter } = { text: input, name: names.at(-1) ?? '', volumeLetter: null, ...more };
    test(title, () => {
      const actual = path(input);
      expect(actual.normalized()).toEqual(actual);
      expect(actual.root).toEqual(root && path(root));
      expect(actual.segments).toEqual(names);
      expect(actual.toString()).toBe(text);
      expect(actual.parent).toEqual(parent && path(parent));
      expect(actual.volumeLetter).toBe(volumeLetter);
      expect(actual.name).toBe(name);
      expect(actual.isAbsolute).toBe(root !== null);
      expect(actual.isRoot).toBe(root === text);
    });
  }

  const onC = { volumeLetter: 'C' };
  anatomy('unixRoot', '/', '/', '', null);
  anatomy('unixAbsolutePath', '/home/jesse/todo.txt', '/', 'home jesse todo.txt', '/home/jesse');
  anatomy('unixRelativePath', 'project/todo.txt', null, 'project todo.txt', 'project');
  anatomy('unixRelativePathWithDots', '../../project/todo.txt', null, '.. .. project todo.txt', '../../project');
  anatomy('unixRelativeSeriesOfDotDots', '../../..', null, '.. .. ..', null);
  anatomy('unixAbsoluteSeriesOfDotDots', '/../../..', '/', '', null, { text: '/' });
  anatomy('unixAbsoluteSingleDot', '/.', '/', '', null, { text: '/' });
  anatomy('unixRelativeDoubleDots', '..', null, '..', null);
  anatomy('unixRelativeSingleDot', '.', null, '.', null);
  anatomy('windowsVolumeLetter', 'C:\\', 'C:\\', '', null, onC);
  anatomy(
    'windowsAbsolutePathWithVolumeLetter',
    w`C:\Windows\notepad.exe`,
    'C:\\',
    'Windows notepad.exe',
    w`C:\Windows`,
    onC,
  );
  anatomy('windowsAbsolutePath', '\\', '\\', '', null);
  anatomy('windowsAbsolutePathWithoutVolumeLetter', w`\Windows\notepad.exe`, '\\', 'Windows notepad.exe', w`\Windows`);
  anatomy(
    'windowsRelativePathWithVolumeLetter',
    w`C:Windows\notepad.exe`,
    null,
    'C:Windows notepad.exe',
    'C:Windows',
    onC,
  );
  anatomy('windowsVolumeLetterRelative', 'C:', null, 'C:', null, { ...onC, name: '' });
  anatomy('windowsRelativePath', w`Windows\notepad.exe`, null, 'Windows notepad.exe', 'Windows');
  anatomy('windowsUncServer', w`\\server`, w`\\server`, '', null, { name: 'server' });
  anatomy(
    'windowsUncAbsolutePath',
    w`\\server\project\notes.txt`,
    w`\\server`,
    'project notes.txt',
    w`\\server\project`,
  );

  function expectResolved(expected: string, start: string, ...children: string[]) {
    const actual = children.reduce((parent, child) => parent.resolve(child), path(start));
    expect(actual).toEqual(path(start === '.' ? expected.replaceAll('/', Path.DIRECTORY_SEPARATOR) : expected));
  }

  test('absolutePathTraversalWithDivOperator', () => {
    const names = ['home', 'jesse', '..', 'jake'];
    for (let n = 1; n <= 4; n++) expectResolved(`/${names.slice(0, n).join('/')}`, '/', ...names.slice(0, n));
  });

  test.each([
    ['relativePathTraversalWithDivOperator', ['home', 'jesse', '..', 'jake']],
    ['relativePathTraversalWithDots', ['..', '..', 'etc', 'passwd']],
  ])('%s', (_, names) => {
    for (let n = 1; n <= 4; n++) expectResolved(names.slice(0, n).join('/'), '.', ...names.slice(0, n));
  });

  test('pathTraversalBaseIgnoredIfChildIsAnAbsolutePath', () => {
    for (const start of ['', 'relative', '/base', '/']) expectResolved('/home', start, '/home');
  });

  test('composingWindowsPath', () => expectResolved(w`C:\Windows\notepad.exe`, 'C:\\', 'Windows', 'notepad.exe'));

  test('windowsResolveAbsolutePath', () => expectResolved(w`\Users`, w`C:\Windows`, w`\Users`));

  /** Each row is an input, how it is parsed, and how it is normalized if that differs. */
  function parsing(title: string, ...rows: string[][]) {
    test(title, () => {
      for (const [input, parsed, normalized = parsed] of rows) {
        expect(path(input).toString()).toBe(parsed);
        expect(normal(input)).toBe(normalized);
      }
    });
  }

  const all = (parsed: string, inputs: string) => inputs.split(' ').map((input) => [input, parsed]);
  const kept = (input: string, normalized = input) => [input, input, normalized];

  parsing('stringToAbsolutePath', kept('/'), ...all('/a', '/a /a/'), ...all('/a/b/c', '/a/b/c /a/b/c/'));
  parsing('stringToAbsolutePathWithTraversal', ...all('/', '/.. /../ /../.. /../../'));
  parsing('stringToAbsolutePathWithEmptySegments', ['//', '/'], ...all('/a', '//a /a// //a//'), ['/a/b//', '/a/b']);
  parsing('stringToAbsolutePathWithDots', ['/./', '/'], ...all('/a', '/./a /a/./ /a//. /./a// /a/. //a/./ //a/./.'), [
    '/a/./b/',
    '/a/b',
  ]);
  parsing(
    'stringToRelativePath',
    ['', '.'],
    kept('.'),
    ['a/', 'a'],
    ...all('a/b', 'a/b a/b/'),
    ...all('a/b/c/d', 'a/b/c/d a/b/c/d/'),
  );
  parsing(
    'stringToRelativePathWithTraversal',
    ...all('..', '.. ../'),
    kept('a/..', '.'),
    ['a/../', 'a/..', '.'],
    kept('a/../..', '..'),
    ['a/../../', 'a/../..', '..'],
    kept('a/../../..', '../..'),
    kept('../../b'),
    kept('a/../../../b', '../../b'),
    kept('a/../../../b/../c', '../../c'),
  );
  parsing('stringToRelativePathWithEmptySegments', ['a//', 'a'], ...all('a/b', 'a//b a/b// a//b//'), [
    'a/b/c//',
    'a/b/c',
  ]);
  parsing(
    'stringToRelativePathWithDots',
    ...all('.', '. ./ ././'),
    ['././a/..', 'a/..', '.'],
    ['a/./', 'a'],
    ...all('a/b', 'a/./b a/b/./ a/b//. a/./b// a/b/. a//b/./ a//b/./.'),
    ['a/b/./c/', 'a/b/c'],
  );
  parsing(
    'windowsUncPathsDoNotDotDot',
    kept(w`\\localhost\c$\Windows`),
    kept(w`\\127.0.0.1\c$\Windows`),
    kept(w`\\127.0.0.1\c$\Windows\..\Windows`, w`\\127.0.0.1\c$\Windows`),
    kept(w`\\127.0.0.1\..\localhost\c$\Windows`, w`\\127.0.0.1\localhost\c$\Windows`),
    kept(w`\\127.0.0.1\c$\..\d$`, w`\\127.0.0.1\d$`),
    [w`\\..\127.0.0.1\..\c$`, w`\\127.0.0.1\..\c$`, w`\\127.0.0.1\c$`],
  );
  parsing(
    'normalizeAbsolute',
    ...all('/', '/. /.. /../..'),
    ['/a/./b', '/a/b'],
    ['/a/..././b', '/a/.../b'],
    kept('/a/..', '/'),
    ['/../a/../b', '/a/../b', '/b'],
  );
  parsing(
    'normalizeRelative',
    kept('.'),
    kept('..'),
    kept('../..'),
    ['a/./b', 'a/b'],
    ['a/..././b', 'a/.../b'],
    kept('a/..', '.'),
    kept('../a/../b', '../b'),
  );

  test('windowsPathTraversalUp', () => {
    for (const [volume, normalized] of [
      ['C:\\', 'C:\\z'],
      ['C:', 'C:..\\z'],
    ]) {
      const input = `${volume}x\\y\\..\\..\\..\\z`;
      expect(path(input).toString()).toBe(input);
      expect(Path.get(input, true)).toEqual(path(normalized));
    }
  });

  test('normalized', () => {
    for (const [input, expected] of [
      ['/a/..', '/'],
      ['../a/../b', '../b'],
    ]) {
      expect(Path.get(input, true)).toEqual(path(expected));
      expect(Path.get(input, false).normalized()).toEqual(path(expected));
      expect(Path.get(input, true).normalized()).toEqual(path(expected));
    }
  });

  test('samePathDifferentSlashesAreNotEqual', () => {
    expect(path('/a')).not.toEqual(path('\\b'));
    expect(path('a/b')).not.toEqual(path('a\\b'));
  });

  test('samePathNoSlashesAreEqual', () => {
    expect(path('a').parent).toEqual(path('a').parent);
    expect(path('a/b').parent).toEqual(path('a\\b').parent);
  });

  /** A null route is impossible. Where upstream also asks Java's NIO, this asks `node:path`. */
  function expectRoute(from: string, to: string, route: string | null) {
    if (route === null) return void assertThrows(IllegalArgumentException, () => path(to).relativeTo(path(from)));
    const actual = path(to).relativeTo(path(from));
    expect(actual).toEqual(path(route));
    const unix = (it: Path) => `${it.normalized()}`.replaceAll('\\', '/');
    expect(unix(path(from).resolve(actual))).toBe(unix(path(to)));
    if (!/\\|\w\/\.\.\//.test(from + to)) {
      expect(posix.relative(posix.resolve('/a/b/c', from), posix.resolve('/a/b/c', to)) || '.').toBe(route);
    }
  }

  /** Each row is two paths, the route from the first to the second, and the route back. */
  function routes(title: string, ...rows: [string, string, string | null, string | null][]) {
    test(title, () => {
      for (const [a, b, there, back] of rows) {
        expectRoute(a, b, there);
        expectRoute(b, a, back);
      }
    });
  }

  const HELLO = '/Users/jesse/hello.txt';
  const NOTES = w`\\localhost\c$\project\notes.txt`;
  routes(
    'relativeToWindowsPaths',
    [w`C:\Windows\notepad.exe`, 'C:\\', w`..\..`, w`Windows\notepad.exe`],
    ['C:\\Windows\\', w`C:\Windows`, '.', '.'],
    ['C:\\Windows\\Downloads\\', w`C:\Windows\Documents\Hello.txt`, w`..\Documents\Hello.txt`, w`..\..\Downloads`],
    ['C:\\Windows\\', 'D:\\Windows\\', null, null],
  );
  routes(
    'relativeToWindowsUncPaths',
    [w`\\localhost\c$\development\schema.proto`, NOTES, w`..\..\project\notes.txt`, w`..\..\development\schema.proto`],
    ['C:\\Windows\\', NOTES, null, null],
  );
  routes(
    'absoluteUnixRoot',
    [HELLO, '/', '../../..', 'Users/jesse/hello.txt'],
    [HELLO, '/Admin/Secret', '../../../Admin/Secret', '../../Users/jesse/hello.txt'],
    ['/Users/', '/Users', '.', '.'],
  );
  routes(
    'relativeUnixDot',
    ['Users/jesse/hello.txt', '.', '../../..', 'Users/jesse/hello.txt'],
    ['Users/./jesse/hello.txt', 'Admin/Secret', '../../../Admin/Secret', '../../Users/jesse/hello.txt'],
    ['Users/', 'Users/.', '.', '.'],
  );
  routes(
    'relativeToUnnormalizedPath',
    ['Users/../a', 'Users/b/../c', null, null],
    [`${path('Users/../a').normalized()}`, `${path('Users/b/../c').normalized()}`, '../Users/c', '../../a'],
  );
  routes('relativeToNormalizedPath', [normal('Users/../a'), normal('Users/b/../c'), '../Users/c', '../../a']);
  routes('absoluteToAbsolute', [
    HELLO,
    '/Users/benoit/Desktop/goodbye.txt',
    '../../benoit/Desktop/goodbye.txt',
    '../../../jesse/hello.txt',
  ]);
  for (const [title, self, detour, route] of [
    ['absoluteToSelf', HELLO, '/Users/benoit/../jesse/hello.txt', '../../benoit/../jesse/hello.txt'],
    ['relativeToSelf', 'Desktop/hello.txt', 'Documents/../Desktop/hello.txt', '../../Documents/../Desktop/hello.txt'],
  ]) {
    routes(title, [self, self, '.', '.'], [self, detour, route, null], [self, normal(detour), '.', '.']);
  }
  routes(
    'relativeToRelative',
    ['Desktop/documents/resume.txt', 'Desktop/documents/2021/taxes.txt', '../2021/taxes.txt', '../../resume.txt'],
    [
      'documents/resume.txt',
      'downloads/2021/taxes.txt',
      '../../downloads/2021/taxes.txt',
      '../../../documents/resume.txt',
    ],
  );
  routes('relativeToRelativeWithMiddleDots', [
    'Desktop/documents/a...n',
    'Desktop/documents/m...z',
    '../m...z',
    '../a...n',
  ]);
  routes('relativeToRelativeWithMiddleDotsInCommonPrefix', [
    'Desktop/documents/a...n/red',
    'Desktop/documents/a...m/blue',
    '../../a...m/blue',
    '../../a...n/red',
  ]);
  routes('relativeToRelativeWithUpNavigationPrefix', ['../../resumes', '../../../taxes', '../../taxes', null]);
  routes(
    'relativeToRelativeDifferentSlashes',
    ['Desktop/documents/resume.txt', 'Desktop\\documents\\2021\\taxes.txt', '../2021/taxes.txt', w`..\..\resume.txt`],
    [
      'documents/resume.txt',
      'downloads\\2021\\taxes.txt',
      '../../downloads/2021/taxes.txt',
      w`..\..\..\documents\resume.txt`,
    ],
  );

  test('absoluteToRelative', () => {
    for (const [a, b] of [
      [HELLO, 'Desktop/goodbye.txt'],
      ['Desktop/goodbye.txt', HELLO],
    ]) {
      const message = `Paths of different roots cannot be relative to each other: ${a} and ${b}`;
      assertThrows(IllegalArgumentException, () => path(a).relativeTo(b), message);
    }
  });
});
