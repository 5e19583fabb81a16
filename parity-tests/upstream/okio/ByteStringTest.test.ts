import { ByteString, IllegalArgumentException, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import {
  compareToTests,
  copyOfRangeTest,
  HORSEMAN,
  HORSEMAN_UTF8,
  type Representation,
  REPRESENTATIONS,
} from './shared/byteString';
import { forEachParameter, hex, type It, textOf, utf8 } from './shared/fixtures';
import { expectKevinHashes } from './shared/hashes';

const uncached: Representation = (bytes) => ByteString.of(bytes.toByteArray());

describe('okio.ByteStringTest', () => {
  forEachParameter({ ...REPRESENTATIONS, OkioUtf8Encoder: uncached }, (it, represent) => {
    for (const topic of [
      basicTests,
      searchTests,
      equalityTests,
      base64Tests,
      toStringTests,
      compareToTests,
      copyTests,
    ]) {
      topic(it, represent);
    }
  });
});

function basicTests(it: It, represent: Representation) {
  const text = (string: string) => represent(utf8(string));

  it('get', () => {
    const abc = text('abc');
    expect(abc.size).toBe(3);
    expect([0, 1, 2].map((index) => abc.getByte(index))).toEqual([97, 98, 99]);
    for (const index of [-1, 3]) assertThrows(IndexOutOfBoundsException, () => abc.getByte(index));
  });

  it('getByte', () => expect([0, 1].map((index) => represent(hex('ab12')).getByte(index))).toEqual([-85, 18]));
  it('getByteOutOfBounds', () => assertThrows(IndexOutOfBoundsException, () => represent(hex('ab12')).getByte(2)));

  it('utf8', () => {
    const byteString = text(HORSEMAN);
    const bytes = new TextEncoder().encode(HORSEMAN);
    expect([...byteString.toByteArray()]).toEqual([...bytes]);
    expect(byteString).toEqual(ByteString.of(...bytes));
    expect(byteString).toEqual(hex(HORSEMAN_UTF8));
    expect(byteString.utf8()).toBe(HORSEMAN);
  });

  it('toAsciiLowerCaseNoUppercase', () => {
    const lowercase = text('a1_+');
    expect(lowercase.toAsciiLowercase()).toBe(lowercase);
  });
  it('toAsciiAllUppercase', () => expect(text('AB').toAsciiLowercase()).toEqual(utf8('ab')));
  it('toAsciiStartsLowercaseEndsUppercase', () => expect(text('abCD').toAsciiLowercase()).toEqual(utf8('abcd')));
  it('toAsciiStartsUppercaseEndsLowercase', () => expect(text('ABcd').toAsciiUppercase()).toEqual(utf8('ABCD')));

  const hello = 'Hello, World!';
  it('substring', () => {
    for (const [begin, end] of [[0], [0, 5], [7], [6, 6]]) {
      expect(text(hello).substring(begin, end)).toEqual(utf8(hello.slice(begin, end)));
    }
  });

  it('substringWithInvalidBounds', () => {
    for (const [begin, end] of [[-1], [0, 14], [8, 7]]) {
      assertThrows(IllegalArgumentException, () => text(hello).substring(begin, end));
    }
  });

  it('testHash', () => expectKevinHashes(text('Kevin')));
}

function searchTests(it: It, represent: Representation) {
  const subject = () => represent(hex('112233'));
  const forms = { ByteString: hex, ByteArray: (digits: string) => hex(digits).toByteArray() };

  for (const [form, target] of Object.entries(forms)) {
    for (const [method, matching, others] of [
      ['startsWith', ['', '11', '1122', '112233'], ['2233', '11223344', '112244']],
      ['endsWith', ['', '33', '2233', '112233'], ['1122', '00112233', '002233']],
    ] as const) {
      it(method + form, () => {
        for (const digits of matching) expect(subject()[method](target(digits))).toBe(true);
        for (const digits of others) expect(subject()[method](target(digits))).toBe(false);
      });
    }

    // Each result lists its searches as `digits` or `digits@fromIndex`, with `_` for no digits.
    for (const [method, searches] of [
      [
        'indexOf',
        {
          0: '112233 1122 11 11@0 _ _@0',
          1: '2233 22 22@1 _@1',
          2: '33 33@2 _@2',
          3: '_@3',
          [-1]: '112233@1 44 11223344 112244 2233@2 33@3 _@4',
        },
      ],
      [
        'lastIndexOf',
        {
          0: '112233 1122 11 11@3 11@0 _@0',
          1: '2233 22 22@3 22@1 _@1',
          2: '33 33@3 33@2 _@2',
          3: '_@3 _',
          [-1]: '112233@-1 112233@-2 44 11223344 112244 2233@0 33@1 _@-1',
        },
      ],
    ] as const) {
      it(method + form, () => {
        for (const [index, list] of Object.entries(searches)) {
          for (const search of list.split(' ')) {
            const [digits, from] = search.replace('_', '').split('@');
            expect([search, subject()[method](target(digits), from ? +from : undefined)]).toEqual([search, +index]);
          }
        }
      });
    }
  }

  it('indexOfWithOffset', () => {
    const twice = represent(hex('112233112233'));
    for (const from of [-1, 0, undefined]) expect(twice.indexOf(hex('112233'), from)).toBe(0);
    for (const from of [1, 2, 3]) expect(twice.indexOf(hex('112233'), from)).toBe(3);
    expect(twice.indexOf(hex('112233'), 4)).toBe(-1);
  });
}

function equalityTests(it: It, represent: Representation) {
  it('equalsTest', () => {
    const subject = represent(hex('000102'));
    for (const same of [subject, hex('000102')]) expect(subject.equals(same)).toBe(true);
    for (const other of [{}, hex('000201')]) expect(subject.equals(other)).toBe(false);
  });

  it('equalsEmptyTest', () => {
    for (const empty of [ByteString.EMPTY, ByteString.of()]) {
      expect(represent(hex('')).equals(empty)).toBe(true);
      expect(empty.equals(represent(hex('')))).toBe(true);
    }
  });

  for (const constantTime of [true, false]) {
    it(constantTime ? 'equalsConstantTime' : 'equalsNotConstantTime', () => {
      const subject = represent(hex('000102'));
      expect(subject.equals(subject, constantTime)).toBe(true);
      for (const digits of ['000102', '800102', '000180', '0001', '00010203']) {
        expect(subject.equals(hex(digits), constantTime)).toBe(digits === '000102');
      }
    });
  }

  it('equalsConstantTimeEmptyTest', () => {
    expect(represent(hex('')).equals(ByteString.EMPTY, true)).toBe(true);
    expect(represent(hex('')).equals(hex('00'), true)).toBe(false);
  });

  // There is no `hashCode`: a byte string is looked up in a `Map` by its hex.
  it('testHashCode', () => {
    expect(new Map([[hex('0102').hex(), 'found']]).get(represent(hex('0102')).hex())).toBe('found');
  });
}

function base64Tests(it: It, represent: Representation) {
  const encodings = {
    '': '',
    '\0': 'AA==',
    '\0\0': 'AAA=',
    '\0\0\0': 'AAAA',
    "How many lines of code are there? 'bout 2 million.":
      'SG93IG1hbnkgbGluZXMgb2YgY29kZSBhcmUgdGhlcmU/ICdib3V0IDIgbWlsbGlvbi4=',
  };
  for (const url of [false, true]) {
    for (const padding of [undefined, false]) {
      it(`encodeBase64${url ? 'Url' : ''}${padding === false ? 'WithoutPadding' : ''}`, () => {
        for (const [text, standard] of Object.entries(encodings)) {
          const digits = padding === false ? standard.replaceAll('=', '') : standard;
          const bytes = represent(utf8(text));
          expect(url ? bytes.base64Url(padding) : bytes.base64(padding)).toBe(url ? digits.replace('/', '_') : digits);
        }
      });
    }
  }

  const decodes = (name: string, cases: Record<string, string[]>) =>
    it(name, () => {
      for (const [digits, encoded] of Object.entries(cases)) {
        for (const text of encoded) expect(ByteString.decodeBase64(text)?.hex() ?? 'invalid').toBe(digits);
      }
    });
  decodes('ignoreUnnecessaryPadding', { '': ['===='], '000000': ['AAAA===='] });
  decodes('decodeBase64', {
    '': [''],
    invalid: ['/==='],
    ff: ['//==', '__=='],
    ffff: ['///=', '___='],
    ffffff: ['////', '____', '__//'],
    ffffffffffff: ['////////', '________'],
    [utf8("What's to be scared about? It's just a little hiccup in the power...").hex()]: [
      'V2hhdCdzIHRvIGJlIHNjYXJlZCBhYm91dD8gSXQncyBqdXN0IGEgbGl0dGxlIGhpY2N1cCBpbiB0aGUgcG93ZXIuLi4=',
    ],
  });
  decodes('decodeBase64WithWhitespace', { '000000': [' AA AA ', ' AA A\r\nA ', 'AA AA', 'A    AAA'], '': ['    '] });
}

function toStringTests(it: It, represent: Representation) {
  const describes = (name: string, ...cases: [ByteString, string][]) =>
    it(name, () => cases.forEach(([bytes, expected]) => expect(represent(bytes).toString()).toBe(expected)));

  describes('toStringOnEmpty', [hex(''), '[size=0]']);
  describes(
    'toStringOnShortText',
    [utf8('Tyrannosaur'), '[text=Tyrannosaur]'],
    [hex('74c999cb8872616ec999cb8c73c3b472'), '[text=təˈranəˌsôr]'],
  );

  // Both have 64 code points. The second mixes those of one to four bytes.
  const plain = "Um, I'll tell you the problem with the scientific power that you";
  const fancy = 'Սｍ, 𝓽𝖾l℮'.repeat(8);
  describes(
    'toStringOnLongTextIsTruncated',
    [utf8(plain.padEnd(517, '.')), `[size=517 text=${plain}…]`],
    [utf8(fancy.repeat(10)), `[size=1520 text=${fancy}…]`],
    [utf8('𝓽'.repeat(65)), `[size=260 text=${'𝓽'.repeat(64)}…]`],
  );
  describes('toStringOnTextWithNewlines', [utf8('a\r\nb\nc\rd\\e'), String.raw`[text=a\r\nb\nc\rd\\e]`]);

  const data =
    '60b420bb3851d9d47acb933dbe70399bf6c92da33af01d4fb770e98c0325f41d3ebaf8986da712c82bcd4d554bf0b54023c29b624de9ef9c2f931efc580f9afb';
  describes('toStringOnData', [hex(data), `[hex=${data}]`]);
  describes('toStringOnLongDataIsTruncated', [hex(`${data}a1`), `[size=65 hex=${data}…]`]);
}

function copyTests(it: It, represent: Representation) {
  const BLANK = 'WwwwXxxxYyyyZzzz';
  const copied = (offset: number, targetOffset: number, byteCount: number, text = 'abcdefgh') => {
    const target = utf8(BLANK).toByteArray();
    represent(utf8(text)).copyInto(offset, target, targetOffset, byteCount);
    return textOf(target);
  };

  it('copyInto', () => expect(copied(0, 0, 5)).toBe('abcdexxxYyyyZzzz'));
  it('copyIntoFullRange', () => expect(copied(0, 0, 16, 'abcdefghijklmnop')).toBe('abcdefghijklmnop'));
  it('copyIntoWithTargetOffset', () => expect(copied(0, 11, 5)).toBe('WwwwXxxxYyyabcde'));
  it('copyIntoWithSourceOffset', () => expect(copied(3, 0, 5)).toBe('defghxxxYyyyZzzz'));
  it('copyIntoWithAllParameters', () => expect(copied(3, 11, 5)).toBe('WwwwXxxxYyydefgh'));

  it('copyIntoBoundsChecks', () => {
    const fails = (...range: [number, number, number]) =>
      assertThrows(IndexOutOfBoundsException, () => copied(...range));
    fails(-1, 1, 1);
    fails(9, 0, 0);
    fails(1, -1, 1);
    fails(1, 17, 1);
    fails(7, 1, 2);
    fails(1, 15, 2);
  });

  it('copyEmptyAtBounds', () => {
    for (const offset of [0, 8]) for (const at of [0, 16]) expect(copied(offset, at, 0)).toBe(BLANK);
  });

  copyOfRangeTest(it, 'ofCopy', (bytes) => ByteString.of(bytes), 'Hello, World!');
  copyOfRangeTest(it, 'ofCopyRange', (bytes) => ByteString.of(bytes, 2, 9), 'llo, Worl');
}
