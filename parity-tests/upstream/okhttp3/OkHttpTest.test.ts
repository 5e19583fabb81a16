import { OkHttp } from '@okhttp-ts/okhttp';

describe('okhttp3.OkHttpTest', () => {
  test('testVersion', () => {
    expect(OkHttp.VERSION).toMatch(/^\d+\.\d+\.\d+(-.+)?$/);
  });
});
