import { Buffer, IllegalArgumentException } from '@okhttp-ts/okio';
import { createRequire } from 'node:module';
import {
  binarySearch,
  IDNA_MAPPING_TABLE as table,
} from '../../../../../okhttp/src/okhttp3/internal/idn/IdnaMappingTable';

const requireFromOkHttp = createRequire(require.resolve('../../../../../okhttp/package.json'));

function expectMappings(mappings: Record<string, string>, allowed = true) {
  for (const [text, expected] of Object.entries(mappings)) {
    const sink = new Buffer();
    expect([...text].every((char) => table.map(char.codePointAt(0)!, sink))).toBe(allowed);
    expect(sink.readUtf8()).toBe(expected);
  }
}

function expectKept(chars: string, allowed = true) {
  for (const char of chars) expectMappings({ [char]: char }, allowed);
}

/** Searches the first `size` odd numbers for each of them, and for each even number around them. */
function expectSearches(size: number) {
  for (let target = 0; target <= size * 2; target++) {
    const found = binarySearch(0, size, (index) => target - (index * 2 + 1));
    expect(found).toBe(target % 2 === 1 ? (target - 1) / 2 : -target / 2 - 1);
  }
}

const spans = () => table.ranges().map(([span]) => (typeof span === 'number' ? [span, span] : span));

describe('okhttp3.internal.idn.IdnaMappingTableTest', () => {
  test('regularMappings', () => {
    expectMappings({
      hello: 'hello',
      'hello-world': 'hello-world',
      HELLO: 'hello',
      Hello: 'hello',
      '¼': '1⁄4',
      '™': 'tm',
    });
  });

  // The table's layout is not upstream's, so these are the invariants that this search relies on.
  test('validateCompactTableInvariants', () => {
    const all = spans();
    expect(all[0][0]).toBe(0);
    expect(all.at(-1)![1]).toBe(0x10ffff);
    expect(all.filter(([first, last], i) => last < first || (i > 0 && first !== all[i - 1][1] + 1))).toEqual([]);
    expect(table.ranges().filter(([, status]) => status < 1 || status > 7)).toEqual([]);
    expect(table.ranges().filter(([, status, mapping]) => [1, 5].includes(status) && !mapping)).toEqual([]);
  });

  test('deviations', () => expectKept('ßς\u200c\u200d'));
  test('ignored', () => expectMappings({ '\u200b': '', '\ufeff': '' }));
  test('disallowed', () => expectKept('\x80', false));
  test('disallowedStd3Valid', () => expectKept('_/≠'));
  test('disallowedStd3Mapped', () => expectMappings({ '\xb8': ' \u0327', '⑴': '(1)' }));

  test('outOfBounds', () => {
    for (const codePoint of [-1, 0x110000])
      expect(() => table.map(codePoint, new Buffer())).toThrow(IllegalArgumentException);
    expectKept('\0');
    expectKept('\u{10ffff}', false);
  });

  test('binarySearchEvenSizedRange', () => expectSearches(6));
  test('binarySearchOddSizedRange', () => expectSearches(5));
  test('binarySearchSingleElementRange', () => expectSearches(1));

  test('binarySearchEmptyRange', () => {
    const compare = jest.fn();
    expect(binarySearch(0, 0, compare)).toBe(-1);
    expect(compare).not.toHaveBeenCalled();
  });

  // The plain table is the rows read in order. `values.live.test.ts` compares every code point with the jar.
  test('comparePlainAndCompactTables', () => {
    const { STATUS_MAPPING: statuses } = requireFromOkHttp('tr46/lib/statusMapping.js');
    const [actual, expected] = [new Buffer(), new Buffer()];
    const all = spans();
    const wrong = table.ranges().flatMap(([, status, mapping], i) => {
      const mapped = status === statuses.mapped || status === statuses.disallowed_STD3_mapped;
      const allowed = status !== statuses.disallowed;
      let agrees = true;
      for (let codePoint = all[i][0]; codePoint <= all[i][1]; codePoint++) {
        if (table.map(codePoint, actual) !== allowed) agrees = false;
        if (mapped) expected.writeUtf8(mapping!);
        else if (status !== statuses.ignored) expected.writeUtf8CodePoint(codePoint);
        if (actual.size !== expected.size) agrees = false;
      }
      return actual.readUtf8() === expected.readUtf8() && agrees ? [] : [all[i]];
    });
    expect(wrong).toEqual([]);
  }, 120_000);
});
