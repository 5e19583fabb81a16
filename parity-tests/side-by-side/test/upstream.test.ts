import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readUpstream } from '../upstream';

describe('reading upstream', () => {
  const { PATH } = process.env;
  let root: string;
  const at = (path: string) => join(root, path);
  const write = (path: string, text = 'package shop\nclass Pot', mode = 0o644) => {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text, { mode });
  };
  const read = (...checkouts: string[]) => readUpstream(checkouts.map(at), at('cache'));

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'side-by-side-'));
    process.env.PATH = at('bin');
    jest.spyOn(console, 'error').mockImplementation(() => {});
    write('a/okhttp/src/jvmMain/kotlin/okhttp3/Pot.kt');
    write('a/okhttp/src/jvmTest/kotlin/okhttp3/PotTest.kt');
    write('a/samples/src/main/kotlin/Sample.kt');
    write('b/okio/src/commonMain/kotlin/okio/Pot.kt');
    write('b/okio/src/jsMain/kotlin/okio/Pot.kt');
  });

  afterEach(() => {
    process.env.PATH = PATH;
    jest.restoreAllMocks();
    rmSync(root, { recursive: true });
  });

  test('takes the JVM sources of two checkouts, without Maven', () => {
    const { versions, files } = read('b', 'a');
    expect(versions).toEqual(['OkHttp (checkout)', 'Okio (checkout)']);
    expect(files.map((it) => it.path)).toEqual([
      'okhttp/src/jvmMain/kotlin/okhttp3/Pot.kt',
      'okio/src/commonMain/kotlin/okio/Pot.kt',
    ]);
  });

  test('says what to do without Maven', () => {
    expect(() => read('a')).toThrow(/Okio's sources .* Install Maven.*\n.*--upstream <checkout of Okio>/);
  });

  test('refuses what is not a checkout, an empty one, and two of one project', () => {
    write('c/okio/src/README.md');
    expect(() => read('missing')).toThrow(`${at('missing')} is not a checkout of OkHttp or Okio`);
    expect(() => read('a', 'c')).toThrow("has none of Okio's Kotlin sources");
    expect(() => read('b', 'c')).toThrow('two checkouts of Okio');
  });

  (process.platform === 'win32' ? test.skip : test)('keeps nothing of a download that fails', () => {
    write('bin/mvn', '#!/bin/sh\n[ "$1" = -version ]\n', 0o755);
    expect(() => read('a')).toThrow("Maven could not fetch Okio's sources");
    expect(readdirSync(at('cache'))).toEqual([]);
  });
});
