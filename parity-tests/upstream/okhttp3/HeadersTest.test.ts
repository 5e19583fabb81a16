import { Headers } from '@okhttp-ts/okhttp';
import { IllegalArgumentException, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';

const builder = () => new Headers.Builder();
const added = (name: string, value: string) => builder().add(name, value).build();
const ofMap = (name: string, value: string) => Headers.of(new Map([[name, value]]));
const abcd = () => Headers.of('a', 'b', 'c', 'd');
const refused = (block: () => unknown, message?: string) => void assertThrows(IllegalArgumentException, block, message);

function expectOnly(headers: Headers, name: string, value: string) {
  expect(headers.size).toBe(1);
  expect(headers.name(0)).toBe(name);
  expect(headers.value(0)).toBe(value);
}

type Factory = (name: string, value: string) => unknown;

function expectNameRefused(factory: Factory) {
  refused(() => factory('héader1', 'value1'), 'Unexpected char 0xe9 at 1 in header name: héader1');
}

function expectValueRefused(factory: Factory) {
  refused(() => factory('header1', 'valué1'), 'Unexpected char 0xe9 at 4 in header1 value: valué1');
}

describe('okhttp3.HeadersTest', () => {
  test('ofTrims', () => expectOnly(Headers.of('\t User-Agent \n', ' \r OkHttp '), 'User-Agent', 'OkHttp'));
  test('ofThrowsOddNumberOfHeaders', () => refused(() => Headers.of('User-Agent', 'OkHttp', 'Content-Length')));
  test('ofThrowsOnEmptyName', () => refused(() => Headers.of('', 'OkHttp')));
  test('ofAcceptsEmptyValue', () => expectOnly(Headers.of('User-Agent', ''), 'User-Agent', ''));

  test('ofMakesDefensiveCopy', () => {
    const array = ['User-Agent', 'OkHttp'];
    const headers = Headers.of(...array);
    array[1] = 'Chrome';
    expectOnly(headers, 'User-Agent', 'OkHttp');
  });

  test('ofRejectsNullChar', () => refused(() => Headers.of('User-Agent', 'Square\0OkHttp')));
  test('ofMapThrowsOnEmptyName', () => refused(() => ofMap('', 'OkHttp')));
  test('ofMapThrowsOnBlankName', () => refused(() => ofMap(' ', 'OkHttp')));
  test('ofMapAcceptsEmptyValue', () => expectOnly(ofMap('User-Agent', ''), 'User-Agent', ''));
  test('ofMapTrimsKey', () => expectOnly(ofMap(' User-Agent ', 'OkHttp'), 'User-Agent', 'OkHttp'));
  test('ofMapTrimsValue', () => expectOnly(ofMap('User-Agent', ' OkHttp '), 'User-Agent', 'OkHttp'));

  test('ofMapMakesDefensiveCopy', () => {
    const map = new Map([['User-Agent', 'OkHttp']]);
    const headers = Headers.of(map);
    map.set('User-Agent', 'Chrome');
    expectOnly(headers, 'User-Agent', 'OkHttp');
  });

  test('ofMapRejectsNullCharInName', () => refused(() => ofMap('User-\0Agent', 'OkHttp')));
  test('ofMapRejectsNullCharInValue', () => refused(() => ofMap('User-Agent', 'Square\0OkHttp')));
  test('builderRejectsUnicodeInHeaderName', () => expectNameRefused(added));
  test('builderRejectsUnicodeInHeaderValue', () => expectValueRefused(added));
  test('varargFactoryRejectsUnicodeInHeaderName', () => expectNameRefused(Headers.of));
  test('varargFactoryRejectsUnicodeInHeaderValue', () => expectValueRefused(Headers.of));
  test('mapFactoryRejectsUnicodeInHeaderName', () => expectNameRefused(ofMap));
  test('mapFactoryRejectsUnicodeInHeaderValue', () => expectValueRefused(ofMap));

  test('sensitiveHeadersNotIncludedInExceptions', () => {
    for (const name of ['Authorization', 'Cookie', 'Proxy-Authorization', 'Set-Cookie']) {
      refused(() => added(name, 'valué1'), `Unexpected char 0xe9 at 4 in ${name} value`);
    }
  });

  const chunked = (connection: string) =>
    builder().add('Connection', connection).add('Transfer-Encoding', 'chunked').build();
  test('headersEquals', () => expect(chunked('close').equals(chunked('close'))).toBe(true));
  test('headersNotEquals', () => expect(chunked('close').equals(chunked('keep-alive'))).toBe(false));
  test('headersToString', () => expect(`${Headers.of({ A: 'a', B: 'bb' })}`).toBe('A: a\nB: bb\n'));

  test('headersToStringRedactsSensitiveHeaders', () => {
    const secrets = ['authorization', 'proxy-authorization', 'cookie', 'set-cookie'];
    const headers = Headers.of(
      'content-length',
      '99',
      ...secrets.flatMap((it) => [it, 'sugar']),
      'user-agent',
      'OkHttp',
    );
    const lines = ['content-length: 99', ...secrets.map((it) => `${it}: ██`), 'user-agent: OkHttp', ''];
    expect(headers.toString()).toBe(lines.join('\n'));
  });

  test('headersAddAll', () => {
    const headers = builder()
      .add('A', 'a')
      .addAll(Headers.of({ A: 'aa', a: 'aa', B: 'bb' }))
      .add('C', 'c')
      .build();
    expect(headers.toString()).toBe('A: a\nA: aa\na: aa\nB: bb\nC: c\n');
  });

  test.each([
    ['name', 'ac'],
    ['value', 'bd'],
  ] as const)('%sIndexesAreStrict', (method, expected) => {
    for (const index of [0, 1]) expect(abcd()[method](index)).toBe(expected[index]);
    for (const index of [-1, 2, 0.5]) expect(() => abcd()[method](index)).toThrow(IndexOutOfBoundsException);
  });
});

describe('okhttp3.HeadersJvmTest', () => {
  test('byteCount', () => {
    expect(Headers.EMPTY.byteCount()).toBe(0);
    expect(Headers.of('abc', 'def').byteCount()).toBe(10);
    expect(Headers.of('abc', 'def', 'ghi', 'jkl').byteCount()).toBe(20);
  });

  // A Date stands for both of Java's types.
  for (const [type, name] of Object.entries({ Date: 'testDate', Instant: 'Test-Instant' })) {
    const expectSeconds = (headers: Headers, seconds: number) => {
      expect(headers.values(name)).toEqual([`Thu, 01 Jan 1970 00:00:0${seconds} GMT`]);
      expect(headers.getDate(name)).toEqual(new Date(seconds * 1000));
    };
    test(`add${type}`, () => expectSeconds(builder().add(name, new Date(0)).build(), 0));
    test(`set${type}`, () => expectSeconds(builder().add(name, new Date(0)).set(name, new Date(1000)).build(), 1));
  }

  test('addParsing', () => {
    const lines = ['foo: bar', ' foo: baz', 'foo : bak', '\tkey\t:\tvalue\t', 'ping:  pong  ', 'kit:kat'];
    const headers = lines.reduce((result, line) => result.add(line), builder()).build();
    const expected = { foo: ['bar', 'baz', 'bak'], key: ['value'], ping: ['pong'], kit: ['kat'] };
    for (const [name, values] of Object.entries(expected)) expect(headers.values(name)).toEqual(values);
  });

  test('addThrowsOnEmptyName', () => [': bar', ' : bar'].forEach((line) => refused(() => builder().add(line))));
  test('addThrowsOnNoColon', () => refused(() => builder().add('foo bar')));
  test('addThrowsOnMultiColon', () => refused(() => builder().add(':status: 200 OK')));
  test('addUnsafeNonAsciiRejectsUnicodeName', () =>
    expectNameRefused((name, value) => builder().addUnsafeNonAscii(name, value)));

  test('addUnsafeNonAsciiAcceptsUnicodeValue', () => {
    expect(`${builder().addUnsafeNonAscii('header1', 'valué1').build()}`).toBe('header1: valué1\n');
  });

  test('ofMapThrowsOnNull', () => expect(() => ofMap('User-Agent', null as never)).toThrow(TypeError));

  const multimap = (second: string, third: string) =>
    Headers.of('cache-control', 'no-store', second, 'no-cache', third, 'OkHttp').toMultimap();
  const grouped = [
    ['cache-control', ['no-store', 'no-cache']],
    ['user-agent', ['OkHttp']],
  ];
  test('toMultimapGroupsHeaders', () => expect([...multimap('cache-control', 'user-agent')]).toEqual(grouped));
  test('toMultimapUsesCanonicalCase', () => expect([...multimap('Cache-Control', 'User-Agent')]).toEqual(grouped));

  test('toMultimapAllowsCaseInsensitiveGet', () => {
    for (const name of ['cache-control', 'Cache-Control'])
      expect(multimap('Cache-Control', 'a').get(name)).toHaveLength(2);
  });
});

describe('okhttp3.HeadersKotlinTest', () => {
  function expectValues(source: Headers | Headers.Builder, others: Record<string, string | null>) {
    for (const [name, value] of Object.entries({ a: 'b', c: 'd', ...others })) expect(source.get(name)).toBe(value);
  }

  test('getOperator', () => expectValues(abcd(), { e: null }));
  test('iteratorOperator', () => expect([...abcd()].map((pair) => pair.join('='))).toEqual(['a=b', 'c=d']));
  test('builderGetOperator', () => expectValues(builder().add('a', 'b').add('c', 'd'), { e: null }));

  test('builderSetOperator', () => {
    const epoch = 'Thu, 01 Jan 1970 00:00:00 GMT';
    expectValues(builder().set('a', 'b').set('c', 'd').set('e', new Date(0)).set('g', new Date(0)), {
      e: epoch,
      g: epoch,
    });
  });
});
