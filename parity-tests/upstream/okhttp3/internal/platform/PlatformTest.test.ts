import { Platform } from '../../../../../okhttp/src/okhttp3/internal/platform/Platform';

describe('okhttp3.internal.platform.PlatformTest', () => {
  test('alwaysBuilds', () => expect(() => new Platform()).not.toThrow());
  test('defaultPrefix', () => expect(new Platform().prefix).toBe('OkHttp'));
  test('testToStringIsClassname', () => expect(new Platform().toString()).toBe('Platform'));
  test('testNotAndroid', () => expect(Platform.isAndroid).toBe(false));
});
