import { IllegalArgumentException, Options } from '@okhttp-ts/okio';
import type { TrieNode } from '../../../okio/src/okio/Options';
import { assertThrows } from '../../support/assertions';
import { bufferWithSegments, utf8 } from './shared/fixtures';

const optionsOf = (list: string) => Options.of(...list.split(' ').map(utf8));

/** Inputs are separated by spaces, and their segments by `|`. */
function expectSelects(options: Options, inputs: string, index: number) {
  for (const input of inputs.split(' ')) {
    const buffer = bufferWithSegments(...input.split('|'));
    const size = buffer.size;
    expect([input, buffer.select(options)]).toEqual([input, index]);
    expect(size - buffer.size).toBe(index === -1 ? 0 : options.get(index).size);
  }
}

/** The trie on one line: bytes in a row, `=n` where an option ends, and choices in brackets. */
function shape({ index, children }: TrieNode): string {
  const branches = [...children]
    .sort(([a], [b]) => a - b)
    .map(([byte, node]) => String.fromCharCode(byte) + shape(node));
  if (index === -1 && branches.length === 1) return branches[0];
  return (index === -1 ? '' : `=${index}`) + (branches.length === 0 ? '' : `(${branches.join(' ')})`);
}

describe('okio.CommonOptionsTest', () => {
  const selectTest = (name: string, list: string, selected: string[], refused?: string) =>
    test(name, () => {
      selected.forEach((inputs, index) => expectSelects(optionsOf(list), inputs, index));
      if (refused !== undefined) expectSelects(optionsOf(list), refused, -1);
    });

  test('optionOrderTakesPrecedence', () => {
    for (const list of ['abc abcdef', 'abcdef abc']) expectSelects(optionsOf(list), 'abcdefg', 0);
  });

  test('simpleOptionsTrie', () => {
    expect(shape(optionsOf('hotdog hoth hot').trie)).toBe('hot=2(dog=0 h=1)');
  });

  test('realisticOptionsTrie', () => {
    const list =
      'dispatcher proxy protocols connectionSpecs interceptors networkInterceptors eventListenerFactory proxySelector ' +
      'cookieJar cache internalCache socketFactory sslSocketFactory certificateChainCleaner hostnameVerifier ' +
      'certificatePinner proxyAuthenticator authenticator connectionPool dns followSslRedirects followRedirects ' +
      'retryOnConnectionFailure connectTimeout readTimeout writeTimeout pingInterval';
    const options = optionsOf(list);
    const branches = [
      'authenticator=17',
      'c(ache=9 ertificate(ChainCleaner=13 Pinner=15) o(nnect(Timeout=23 ion(Pool=18 Specs=3)) okieJar=8))',
      'd(ispatcher=0 ns=19) eventListenerFactory=6 follow(Redirects=21 SslRedirects=20) hostnameVerifier=14',
      'inter(ceptors=4 nalCache=10) networkInterceptors=5 p(ingInterval=26 ro(tocols=2 xy=1))',
      're(adTimeout=24 tryOnConnectionFailure=22) s(ocketFactory=11 slSocketFactory=12) writeTimeout=25',
    ];
    expect(shape(options.trie)).toBe(`(${branches.join(' ')})`);
    expectSelects(options, ' a eventListenerFactor prox', -1);
    expectSelects(options, 'dnst', 19);
    expectSelects(options, 'proxyproxy', 1);
    list.split(' ').forEach((option, index) => expectSelects(options, option, option.startsWith('proxy') ? 1 : index));
  });

  test('emptyOptions', () => expectSelects(Options.of(), ' a abc', -1));

  test('emptyStringInOptionsTrie', () => {
    for (const list of ['', 'abc ']) assertThrows(IllegalArgumentException, () => optionsOf(list));
  });

  test('multipleIdenticalValues', () => {
    assertThrows(IllegalArgumentException, () => optionsOf('abc abc'), 'duplicate option: [text=abc]');
  });

  test('prefixesAreStripped', () => {
    const options = optionsOf('abcA abc abcB');
    expect(shape(options.trie)).toBe('abc=1(A=0)');
    expectSelects(options, 'abcA', 0);
    expectSelects(options, 'abc abcB abcC', 1);
    expectSelects(options, 'ab', -1);
  });

  test('multiplePrefixesAreStripped', () => {
    expect(shape(optionsOf('a ab abc abcd abcde').trie)).toBe('a=0');
    expect(shape(optionsOf('abc a ab abe abcd abcf').trie)).toBe('a=1(bc=0)');
    expect(shape(optionsOf('abc ab a').trie)).toBe('a=2(b=1(c=0))');
    expect(shape(optionsOf('abcd abce abc abcf abcg').trie)).toBe('abc=2(d=0 e=1)');
  });

  selectTest('scan', 'abc', ['abcde']);
  selectTest('scanReturnsPrefix', 'abcdefg ab', ['abcdefg abcdefghi', 'ab abcd abcdhi']);
  selectTest('select', 'a b c', ['a aa', 'b bb', 'c cc'], 'd dd');
  selectTest('selectSelect', 'aa ab ba bb', ['aa', 'ab', 'ba', 'bb'], 'a b c ac bc ca cb cc');
  selectTest('selectScan', 'abcd defg', ['abcd abcdh', 'defg defgh'], 'a d h ab ae de db hi aefg dbcd hijk hijkl');
  selectTest('scanSelect', 'abcd abce', ['abcd abcdf', 'abce abcef'], 'a f abc abf abcf');
  selectTest(
    'scanSpansSegments',
    'abcd',
    ['a|bcd a|bcde ab|cd ab|cde abc|d abc|de abcd|e'],
    'a|bce ab|ce abc|e abc|ef abce|f',
  );
  selectTest(
    'selectSpansSegments',
    'aa ab ba bb',
    ['a|a a|ad', 'a|b a|bd', 'b|a b|ad', 'b|b b|bd'],
    'a|c b|c c|a c|b c|c a|cd b|cd c|ad c|bd c|cd',
  );
});
