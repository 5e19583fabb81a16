import { computeIfAbsent, EmptyTags, type Tags } from '../../../../okhttp/src/okhttp3/internal/Tags';

/** Files each value under its own class. */
function tagsOf(...values: (string | number | boolean)[]): Tags {
  return values.reduce((tags, value) => tags.plus(value.constructor, value), EmptyTags);
}

function expectReplaced(tags: Tags) {
  const replaced = tags.plus(String, 'b');
  expect(replaced.get(String)).toBe('b');
  expect(replaced.toString()).toBe('{class Number=5, class Boolean=true, class String=b}');
}

function expectRemoved(tags: Tags) {
  const removed = tags.plus(String, null);
  expect(removed.get(String)).toBeNull();
  expect(removed.toString()).toBe('{class Number=5, class Boolean=true}');
}

function expectEmpty(tags: Tags) {
  expect(tags).toBe(EmptyTags);
  expect(tags.toString()).toBe('{}');
}

/** Computes a string while a number is stored under another key. Returns how often the string was computed. */
function raceWithOtherKey() {
  const holder = { tags: EmptyTags };
  const compute = jest.fn(() => {
    expect(computeIfAbsent(holder, Number, () => 5)).toBe(5);
    return 'a';
  });
  expect(computeIfAbsent(holder, String, compute)).toBe('a');
  expect(holder.tags.get(String)).toBe('a');
  expect(holder.tags.get(Number)).toBe(5);
  return compute.mock.calls.length;
}

describe('okhttp3.internal.TagsTest', () => {
  test('emptyTags', () => expect(EmptyTags.get(String)).toBeNull());
  test('singleElement', () => expect(tagsOf('hello').get(String)).toBe('hello'));

  test('multipleElements', () => {
    expect(tagsOf('hello', 5).get(String)).toBe('hello');
    expect(tagsOf('hello', 5).get(Number)).toBe(5);
  });

  test('replaceFirstElement', () => expectReplaced(tagsOf('a', 5, true)));
  test('replaceMiddleElement', () => expectReplaced(tagsOf(5, 'a', true)));
  test('replaceLastElement', () => expectReplaced(tagsOf(5, true, 'a')));
  test('removeFirstElement', () => expectRemoved(tagsOf('a', 5, true)));
  test('removeMiddleElement', () => expectRemoved(tagsOf(5, 'a', true)));
  test('removeLastElement', () => expectRemoved(tagsOf(5, true, 'a')));
  test('removeUntilEmpty', () =>
    expectEmpty(tagsOf(5, true, 'a').plus(String, null).plus(Number, null).plus(Boolean, null)));
  test('removeAbsentFromEmpty', () => expectEmpty(EmptyTags.plus(String, null)));

  test('removeAbsentFromNonEmpty', () => {
    const tags = tagsOf('a').plus(Number, null);
    expect(tags.get(String)).toBe('a');
    expect(tags.toString()).toBe('{class String=a}');
  });

  test.each([
    ['computeIfAbsentWhenEmpty', EmptyTags, 'a'],
    ['computeIfAbsentWhenPresent', tagsOf('a'), 'b'],
  ])('%s', (_, tags, computed) => {
    const holder = { tags };
    expect(computeIfAbsent(holder, String, () => computed)).toBe('a');
    expect(holder.tags.get(String)).toBe('a');
  });

  test('computeIfAbsentWhenDifferentKeyRaceLostDuringCompute', () => void raceWithOtherKey());

  test('computeIfAbsentWhenSameKeyRaceLostDuringCompute', () => {
    const holder = { tags: EmptyTags };
    const loser = () => {
      expect(computeIfAbsent(holder, String, () => 'b')).toBe('b');
      return 'a';
    };
    expect(computeIfAbsent(holder, String, loser)).toBe('b');
    expect(holder.tags.get(String)).toBe('b');
  });

  test('computeIfAbsentOnlyComputesOnceAfterRaceLost', () => expect(raceWithOtherKey()).toBe(1));
});
