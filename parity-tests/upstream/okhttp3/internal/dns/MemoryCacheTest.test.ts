import { MemoryCache } from '../../../../../okhttp/src/okhttp3/internal/dns/MemoryCache';

interface Item {
  usedAt: number;
  evictAt: number;
}

class ItemCache extends MemoryCache<string, Item> {
  protected lastRequestedAt(now: number, item: Item) {
    return now < item.evictAt ? item.usedAt : null;
  }
}

describe('okhttp3.internal.dns.MemoryCacheTest', () => {
  let time: number;
  let cache: ItemCache;
  let created: Map<string, Item>;

  beforeEach(() => {
    time = 0;
    cache = new ItemCache({ nanoTime: () => time }, 4);
    created = new Map();
  });

  /** Uses each one-letter key, `pause` after the one before. An item lives for 10. */
  function access(keys: string, pause = 0) {
    for (const key of keys) {
      time += pause;
      const create = () => created.set(key, { usedAt: time, evictAt: time + 10 }).get(key)!;
      cache.computeIfAbsent(key, create).usedAt = time;
    }
  }

  function expectKeys({ present = '', absent = '' }) {
    const get = (key: string) =>
      cache.computeIfAbsent(key, () => {
        throw new Error('absent!');
      });
    for (const key of present) expect(get(key)).toBe(created.get(key));
    for (const key of absent) expect(() => get(key)).toThrow('absent!');
  }

  test('computeIfAbsent remembers values', () => {
    access('abc');
    expectKeys({ present: 'abc' });
  });

  test('computeIfAbsent race', () => {
    const winner = { usedAt: 0, evictAt: 0 };
    const result = cache.computeIfAbsent('a', () => {
      expect(cache.computeIfAbsent('a', () => winner)).toBe(winner);
      return { ...winner };
    });
    expect(result).toBe(winner);
  });

  test('evictAll evicts all', () => {
    access('ab');
    cache.evictAll();
    expectKeys({ absent: 'ab' });
  });

  test('evict removes expired records', () => {
    access('b');
    time += 7;
    access('ac');
    access('abc', 1);
    cache.evict(1);
    expectKeys({ present: 'ac', absent: 'b' });
  });

  test('evict removes all expired records', () => {
    access('abc');
    time += 10;
    cache.evict(1);
    expectKeys({ absent: 'abc' });
  });

  test('evict removes least recently used element', () => {
    access('abc');
    access('bac', 1);
    cache.evict(1);
    expectKeys({ present: 'ac', absent: 'b' });
  });

  test('evict removes expired element and least recently used element', () => {
    access('d');
    time += 10;
    access('abce');
    access('bacde', 1);
    cache.evict(2);
    expectKeys({ present: 'ace', absent: 'bd' });
  });

  test('automatic eviction when size is double max', () => {
    access('abcdefg', 1);
    expectKeys({ present: 'abcdefg' });
    access('h', 1);
    expectKeys({ present: 'efgh', absent: 'abcd' });
  });
});
