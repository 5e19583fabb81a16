// Differences that come from the platform and belong to no one class.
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
});
