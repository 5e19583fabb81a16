// Differences that generated cases found, and that no class's own tests pin down.
import { HttpUrl } from '@okhttp-ts/okhttp';
import { Buffer } from '@okhttp-ts/okio';

describe('differences', () => {
  test('a combining mark of Unicode 14 is normalised', () => {
    // Java 17 gives xn--a-xbb202e.
    expect(HttpUrl.get('http://a\u0c3c\u0301/').host).toBe('xn--1ca829c');
  });

  test('a message calls the absence of a limit Infinity', () => {
    expect(() => new Buffer().indexOf(10, -1)).toThrow('size=0 fromIndex=-1 toIndex=Infinity');
  });

  test('a number is split between segments', () => {
    // The JVM gives 8185.
    expect(new Buffer().writeUtf8('a'.repeat(8185)).writeDecimalLong(10_000_000).completeSegmentByteCount()).toBe(8192);
  });

  test('a number that overflows across segments is not consumed', () => {
    const buffer = new Buffer().writeUtf8('9'.repeat(8300));
    buffer.skip(8190);
    expect(() => buffer.readDecimalLong()).toThrow('Number too large');
    expect(buffer.readUtf8()).toBe('9'.repeat(110));
  });
});
