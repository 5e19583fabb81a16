// Compares the value types with the real jar, and the charsets with the JDK.
import { CacheControl, Charset, Cookie, FormBody, Headers, HttpUrl, MediaType } from '@okhttp-ts/okhttp';
import { IllegalArgumentException, Buffer as OkioBuffer } from '@okhttp-ts/okio';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicSuffixRules } from '../../../parity-tests/support/publicSuffixRules';
import { parseChallenges } from '../../src/okhttp3/internal/http/HttpHeaders';
import { IDNA_MAPPING_TABLE } from '../../src/okhttp3/internal/idn/IdnaMappingTable';

const DRIVER = join(__dirname, '../../../parity-tests/differential/jvm');
type Inputs = readonly (readonly [a: string, b?: string])[];

function askJvm(question: string, inputs: Inputs): string[] {
  const classpath = join(DRIVER, 'target/classpath.txt');
  if (!existsSync(classpath)) execFileSync('mvn', ['--quiet', '--batch-mode', 'compile'], { cwd: DRIVER });
  const hex = (text: string) => Buffer.from(text, 'utf16le').swap16().toString('hex');
  const input = inputs.map(([a, b = '']) => `${[question, a, b].map(hex).join(' ')}\n`).join('');
  const args = ['-cp', readFileSync(classpath, 'utf8'), join(__dirname, 'Values.java')];
  const lines = execFileSync('java', args, { input, maxBuffer: 2 ** 29, encoding: 'latin1' }).split('\n');
  return lines.slice(0, -1).map((line) => Buffer.from(line, 'hex').swap16().toString('utf16le'));
}

function expectSame(question: string, inputs: Inputs, port: (a: string, b: string) => unknown) {
  const answers = askJvm(question, inputs);
  expect(answers).toHaveLength(inputs.length);
  const differences = inputs.flatMap(([a, b = ''], i) => {
    let actual: string;
    try {
      actual = String(port(a, b));
    } catch (e) {
      if (!(e instanceof IllegalArgumentException)) throw e;
      actual = `refused: ${e.message}`;
    }
    if (actual === answers[i]) return [];
    let at = 0;
    while (actual[at] === answers[i][at]) at++;
    const near = (text: string) => text.slice(Math.max(0, at - 40), at + 40);
    return [JSON.stringify({ a, b: b.slice(0, 80), at, jvm: near(answers[i]), port: near(actual) })];
  });
  expect(differences.slice(0, 20)).toEqual([]);
}

const fields = (...values: unknown[]) => values.map(String).join('|');
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
const header = (name: string, value: string) => new Headers.Builder().addUnsafeNonAscii(name, value).build();
const oneOf = (choices: string) => fc.constantFrom(...choices.split('¦'));
const soup = (pieces: string, maxLength = 10) =>
  fc.array(oneOf(pieces), { maxLength, size: 'max' }).map((it) => it.join(''));
const concat = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((it) => it.join(''));
const samples = (a: fc.Arbitrary<string>, b: fc.Arbitrary<string> = fc.constant(''), numRuns = 10_000) =>
  fc.sample(fc.tuple(a, b), { seed: 1, numRuns });

describe('charsets', () => {
  // The charsets that can only be decoded make no claim to be exact.
  const names = [...Charset.availableCharsets().values()].filter((it) => it.canEncode()).map((it) => it.name);
  const decodeEach = (name: string, list: string) =>
    list
      .split(',')
      .map((hex) => Charset.forName(name).decode(Buffer.from(hex, 'hex')))
      .join('<>');

  test('every name that the JDK knows is the same charset here, or is known to be missing', () => {
    const ours = Charset.availableCharsets();
    const jvm = askJvm('charsets', [['']])[0]
      .split('\n')
      .map((line) => line.split(' '));
    expect(jvm.filter(([name]) => ours.has(name))).toHaveLength(ours.size);
    const isWrong = (name: string, alias: string) =>
      ours.has(name) ? !Charset.isSupported(alias) || Charset.forName(alias).name !== name : !Charset.isJvmOnly(alias);
    expect(jvm.flatMap((aliases) => aliases.filter((alias) => isWrong(aliases[0], alias)))).toEqual([]);
  });

  test('every byte, and every pair that starts beyond ASCII, decodes alike', () => {
    const hex = (code: number) => code.toString(16).padStart(2, '0');
    const isSingleByte = (name: string) => /8859|125\d|874|KOI|IBM|Mac|TIS|ASCII/.test(name);
    const rows = (name: string) => (isSingleByte(name) ? [0] : [0, ...range(0x80, 0x100)]);
    const inputs = names.flatMap((name) =>
      rows(name).map(
        (row) =>
          [
            name,
            range(row << 8, (row + 1) << 8)
              .map(hex)
              .join(),
          ] as const,
      ),
    );
    inputs.push(['EUC-JP', range(0x8f0000, 0x900000).map(hex).join()]);
    expectSame('decode', inputs, decodeEach);
  });

  test('malformed sequences decode alike', () => {
    const bytes = soup(
      '00¦01¦10¦11¦30¦31¦39¦41¦7f¦80¦81¦84¦8e¦8f¦90¦a0¦a1¦a4¦b0¦c2¦d8¦dc¦e3¦ed¦f0¦f4¦fe¦ff¦0000¦feff¦fffe',
      8,
    );
    expectSame('decode', samples(fc.constantFrom(...names), bytes, 50_000), decodeEach);
  });

  test('every character encodes alike, and decodes back alike', () => {
    const rows = range(0, 0x100).map((row) => String.fromCharCode(...range(row << 8, (row + 1) << 8)));
    const inputs = names.flatMap((name) =>
      [...rows, '', 'a\u{10000}\u{20000}\u{10ffff}\ud800'].map((it) => [name, it] as const),
    );
    const encode = (name: string, text: string) => Buffer.from(Charset.forName(name).encode(text)).toString('hex');
    expectSame('encode', inputs, encode);
    const fourByte = inputs.filter(([name]) => name === 'GB18030');
    expectSame(
      'decode',
      fourByte.map(([name, text]) => [name, encode(name, text)]),
      decodeEach,
    );
  });
});

describe('host names', () => {
  test('every code point has the same IDNA mapping', () => {
    const blocks = range(0, 0x110).map((block) => [`${block << 12}`, `${(block + 1) << 12}`] as const);
    expectSame('idna', blocks, (from, to) => {
      const sink = new OkioBuffer();
      for (const c of range(Number(from), Number(to))) sink.writeUtf8(IDNA_MAPPING_TABLE.map(c, sink) ? '+' : '-');
      return sink.readUtf8();
    });
  });

  test('public suffixes agree wherever the two editions of the list do', () => {
    const { rules, exceptions } = publicSuffixRules();
    const ours = new Set([...rules, ...exceptions.map((it) => `!${it}`)].filter((it) => !it.includes('xn--')));
    const theirs = new Set(
      askJvm('suffixes', [['']])[0]
        .split('\n')
        .filter((it) => it.length > 1),
    );
    const bare = (rule: string) => rule.replace(/^(\*\.|!)/, '');
    const changed = [...ours, ...theirs].filter((it) => !ours.has(it) || !theirs.has(it)).map(bare);

    const stable = [...theirs].map(bare).filter((name) => !changed.some((it) => `.${name}`.endsWith(`.${it}`)));
    expect(stable.length).toBeGreaterThan(theirs.size / 2);
    const hosts = stable.flatMap((name) => ['', 'x0.', 'x0.x0.'].map((prefix) => [prefix + name] as const));
    expectSame('domain', hosts, (host) => HttpUrl.get(`http://${host}`).topPrivateDomain());
  });
});

describe('parsers', () => {
  const awkward = soup(
    'a¦B¦0¦/¦\\¦.¦..¦%2e¦%¦%4¦%41¦%ED%A0%80¦%c3¦?¦#¦&¦=¦+¦:¦@¦ ¦\t¦\n¦\0¦\x7f¦é¦🍩¦\ud800¦"¦\'¦[¦]¦|¦^¦`¦{¦~¦<¦;',
  );

  test('URLs', () => {
    const name = soup('a¦b¦-¦_¦.¦A¦1¦xn--¦n3h¦ls8h¦9¦%41¦é¦e\u0301¦ß¦。¦\xad¦℡¦☃', 6);
    const ipv6 = concat(oneOf('['), soup('::¦:¦0¦1¦ffff¦0:¦a:b:¦1.2.3.4¦.¦01', 9), oneOf(']'));
    const url = concat(
      oneOf('http://¦https://¦http://¦HTTP:¦ https:\\/¦ftp://¦//¦'),
      fc.oneof(oneOf('¦¦u@¦u:p@¦:@¦u@:@:@'), oneOf('')),
      fc.oneof(oneOf('a.b¦127.0.0.1'), name, ipv6),
      oneOf('¦¦¦¦:¦:80¦:443¦:8080¦:080¦:0¦:65536¦:+1¦:-1¦:\n1'),
      oneOf('/¦/¦'),
      awkward,
    );
    const inputs = [
      ...samples(url),
      ...samples(fc.oneof(url, awkward), oneOf('http://u:p@h/a/b?q#f¦https://h:80/a//')),
    ];
    expectSame('url', inputs, (text, base) => {
      const it = base === '' ? HttpUrl.get(text) : HttpUrl.get(base).resolve(text);
      if (it === null) return null;
      const { username, password, host, port, encodedPath, query, encodedQuery, querySize, fragment } = it;
      const path = it.pathSegments.join('/');
      return fields(
        it,
        username,
        password,
        host,
        port,
        path,
        encodedPath,
        query,
        encodedQuery,
        querySize,
        fragment,
        it.newBuilder(),
      );
    });
  });

  test('composed URLs and forms', () => {
    expectSame('compose', samples(awkward, awkward), (a, b) => {
      const builder = HttpUrl.get('http://h/a/').newBuilder().username(a).encodedPassword(a).addPathSegments(a);
      return builder
        .addEncodedPathSegment(b)
        .addQueryParameter(a, b)
        .addEncodedQueryParameter(b, a)
        .fragment(a)
        .build();
    });
    expectSame('form', samples(awkward, oneOf('UTF-8¦ISO-8859-1¦UTF-16¦GBK')), (text, charset) => {
      const form = new FormBody.Builder(Charset.forName(charset)).add(text, '').addEncoded(text, '').build();
      return fields(form.encodedName(0), form.encodedName(1), form.name(0), form.name(1));
    });
  });

  test('cookies', () => {
    const date = soup('01 ¦31 ¦29-¦Feb ¦jAnuary,¦70 ¦69 ¦2024 ¦1600 ¦0:0:0 ¦23:59:60 ¦1:2:3x ¦GMT¦é¦\t', 6);
    const attribute = fc.oneof(
      concat(oneOf('; expires='), date),
      concat(oneOf('; Expires=1:2:3 '), oneOf('29 ¦31 ¦0 ¦1 '), oneOf('feb ¦dec '), oneOf('1601¦00¦2023¦9999¦100')),
      concat(oneOf('; max-age='), oneOf('0¦-1¦x¦¦+99999999999999¦+99999999999999999999¦99999999999999999999¦٠')),
      concat(oneOf('; domain='), oneOf('¦.¦..'), oneOf('b.co.uk¦co.uk¦A.b.co.uk¦c.uk¦b.co.uk.¦')),
      soup(';¦; path=¦/¦a¦ ¦=¦; Secure¦; httponly=0¦; SameSite=', 4),
    );
    const setCookie = concat(oneOf('a=b¦a=b¦ a = ¦=b¦a¦a=é¦a="b=c"'), attribute, attribute, attribute);
    expectSame('cookie', samples(setCookie, oneOf('http://a.b.co.uk/x/y¦https://co.uk/')), (text, url) => {
      const cookie = Cookie.parse(HttpUrl.get(url), text);
      return cookie && fields(cookie, cookie.domain, Math.max(cookie.expiresAt, -1));
    });
  });

  test('media types', () => {
    const text = concat(oneOf('a/B¦a/B;¦a/B; a=¦a'), soup(';¦; ¦;\v¦\xa0¦a=¦A=¦b¦"¦\'¦/¦charset=¦utf8¦L1¦,', 7));
    expectSame('mediaType', samples(text), (it) => {
      const type = MediaType.get(it);
      return fields(type.type, type.subtype, type.parameter('a'), type.charset());
    });
  });

  test('cache directives', () => {
    const text = soup('no-cache¦PUBLIC¦max-age¦max-stale¦s-maxage=¦min-fresh=¦=¦,¦;¦ ¦\xa0¦1¦٣¦-¦+¦9999999999¦"5"');
    expectSame('cacheControl', samples(text), (it) => CacheControl.parse(header('Pragma', it)));
  });

  test('challenges', () => {
    const text = soup('Basic¦Basic ¦a¦A=¦b=1¦b=¦=¦,¦, ¦ ¦\t¦"¦"x"¦\\¦é¦\ud800', 12);
    expectSame('challenges', samples(text), (it) => fields(...parseChallenges(header('a', it), 'a')));
  });

  test('dates', () => {
    const [weekday, day] = [oneOf('Thu, ¦Thu, ¦Friday, ¦thu ¦Thu,¦Thu,  ¦'), oneOf('01¦1¦31¦45¦0¦-1')];
    const [month, year] = [oneOf('Jan¦Feb¦june¦SEP¦Sept¦02¦13'), oneOf('1970¦2024¦70¦14¦0¦1500¦1582¦12345')];
    const [gap, time] = [oneOf(' ¦ ¦-¦  '), oneOf(' 00:00:00¦ 12:30:30¦ 24:60:61¦ 1-2-3¦ 1:2¦ 1: 2: 3')];
    const zone = oneOf(
      ' GMT¦ GMT¦ gmt x¦ UTC¦ UT¦ Z¦ PST¦ edt¦ GMT+1¦ GMT-01:30¦ +0100¦ -2400¦ +01:00¦ GMT+¦  GMT¦  GMT-8:00¦  +0100¦',
    );
    const date = fc.oneof(
      gap.chain((it) => concat(weekday, day, fc.constant(it), month, fc.constant(it), year, time, zone)),
      concat(weekday, month, gap, day, time, gap, year, zone),
      concat(weekday, month, gap, day, gap, year, time, zone),
    );
    // A named zone has one offset here, where the JDK knows its history.
    const inputs = samples(date, undefined, 20_000).filter(([it]) => !/PST|edt/.test(it) || /2024/.test(it));
    const zones =
      'HST AKST AKDT PDT MST MDT CST CDT EST AST ADT NST NDT ART BRT WET WEST BST CET CEST MET MEST WAT CAT EET EEST IST IDT SAST EAT MSK TRT PKT ICT WIB AWST HKT MYT SGT JST KST ACST ACDT AEST AEDT NZST NZDT';
    inputs.push(...zones.split(' ').map((it): [string, string] => [`Mon, 15 Jan 2024 00:00:00 ${it}`, '']));
    expectSame('date', inputs, (it) => header('a', it).getDate('a')?.getTime() ?? null);
  });
});
