import { Settings } from '../../../../../okhttp/src/okhttp3/internal/http2/Settings';

describe('okhttp3.internal.http2.SettingsTest', () => {
  const INT_MAX = 2 ** 31 - 1;

  test('unsetField', () => {
    expect(new Settings().isSet(Settings.MAX_CONCURRENT_STREAMS)).toBe(false);
    expect(new Settings().getMaxConcurrentStreams()).toBe(INT_MAX);
  });

  test('setFields', () => {
    const settings = new Settings();
    expect(settings.set(Settings.HEADER_TABLE_SIZE, 8096).headerTableSize).toBe(8096);
    expect(settings.getEnablePush(true)).toBe(true);
    expect(settings.set(Settings.ENABLE_PUSH, 1).getEnablePush(false)).toBe(true);

    settings.clear();
    expect(settings.getMaxConcurrentStreams()).toBe(INT_MAX);
    expect(settings.set(Settings.MAX_CONCURRENT_STREAMS, 75).getMaxConcurrentStreams()).toBe(75);

    settings.clear();
    expect(settings.getMaxFrameSize(16384)).toBe(16384);
    expect(settings.set(Settings.MAX_FRAME_SIZE, 16777215).getMaxFrameSize(16384)).toBe(16777215);
    expect(settings.getMaxHeaderListSize(-1)).toBe(-1);
    expect(settings.set(Settings.MAX_HEADER_LIST_SIZE, 16777215).getMaxHeaderListSize(-1)).toBe(16777215);
    expect(settings.initialWindowSize).toBe(Settings.DEFAULT_INITIAL_WINDOW_SIZE);
    expect(settings.set(Settings.INITIAL_WINDOW_SIZE, 108).initialWindowSize).toBe(108);
  });

  test('merge', () => {
    const a = new Settings()
      .set(Settings.HEADER_TABLE_SIZE, 10000)
      .set(Settings.MAX_HEADER_LIST_SIZE, 20000)
      .set(Settings.INITIAL_WINDOW_SIZE, 30000);
    const b = new Settings()
      .set(Settings.MAX_HEADER_LIST_SIZE, 40000)
      .set(Settings.INITIAL_WINDOW_SIZE, 50000)
      .set(Settings.MAX_CONCURRENT_STREAMS, 60000);
    a.merge(b);
    expect(a.headerTableSize).toBe(10000);
    expect(a.getMaxHeaderListSize(-1)).toBe(40000);
    expect(a.initialWindowSize).toBe(50000);
    expect(a.getMaxConcurrentStreams()).toBe(60000);
  });
});
