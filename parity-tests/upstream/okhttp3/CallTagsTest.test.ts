import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

// These calls are never started.
const client = new OkHttpClient();
const untagged = new Request({ url: 'https://square.com/' });

// Upstream tests its Java and Kotlin signatures apart. Here they are the same.
describe.each(['okhttp3.CallTagsTest', 'okhttp3.CallJavaTest'])('%s', () => {
  test('tagsSeededFromRequest', () => {
    const call = client.newCall(untagged.newBuilder().tag(Number, 5).tag(String, 'hello').build());
    expect(call.tag(String)).toBe('hello');
    expect(call.tag(Number)).toBe(5);
    expect(call.tag(Boolean)).toBeNull();
    expect(call.tag(Object)).toBeNull();
  });

  test('tagsCanBeComputed', () => {
    const call = client.newCall(untagged);
    expect(call.tag(String, () => 'a')).toBe('a');
    expect(call.tag(String, () => 'b')).toBe('a');
    expect(call.tag(String)).toBe('a');
    expect(call.tag(Number, () => 1)).toBe(1);
    expect(call.tag(Number, () => 2)).toBe(1);
    expect(call.tag(Number)).toBe(1);
  });
});

describe('okhttp3.CallTagsTest', () => {
  test('computedTagsAreNotRetainedInClone', () => {
    const call = client.newCall(untagged);
    expect(call.tag(String, () => 'a')).toBe('a');
    expect(call.tag(String, () => 'b')).toBe('a');
    const clone = call.clone();
    expect(clone.tag(String, () => 'c')).toBe('c');
    expect(clone.tag(String, () => 'd')).toBe('c');
  });
});
