import { Http2 } from '../../../../../okhttp/src/okhttp3/internal/http2/Http2';

const { frameLog, frameLogWindowUpdate, formatFlags, FLAG_NONE, FLAG_ACK, FLAG_END_HEADERS, FLAG_END_STREAM } = Http2;
const { TYPE_SETTINGS, TYPE_HEADERS, TYPE_DATA, TYPE_GOAWAY, TYPE_PING, TYPE_CONTINUATION, TYPE_PUSH_PROMISE } = Http2;

describe('okhttp3.internal.http2.FrameLogTest', () => {
  test('exampleStream', () => {
    expect(frameLog(false, 0, 5, TYPE_SETTINGS, FLAG_NONE)).toBe('>> 0x00000000     5 SETTINGS      ');
    expect(frameLog(false, 3, 100, TYPE_HEADERS, FLAG_END_HEADERS)).toBe(
      '>> 0x00000003   100 HEADERS       END_HEADERS',
    );
    expect(frameLog(false, 3, 0, TYPE_DATA, FLAG_END_STREAM)).toBe('>> 0x00000003     0 DATA          END_STREAM');
    expect(frameLog(true, 0, 15, TYPE_SETTINGS, FLAG_NONE)).toBe('<< 0x00000000    15 SETTINGS      ');
    expect(frameLog(false, 0, 0, TYPE_SETTINGS, FLAG_ACK)).toBe('>> 0x00000000     0 SETTINGS      ACK');
    expect(frameLog(true, 0, 0, TYPE_SETTINGS, FLAG_ACK)).toBe('<< 0x00000000     0 SETTINGS      ACK');
    expect(frameLog(true, 3, 22, TYPE_HEADERS, FLAG_END_HEADERS)).toBe('<< 0x00000003    22 HEADERS       END_HEADERS');
    expect(frameLog(true, 3, 226, TYPE_DATA, FLAG_END_STREAM)).toBe('<< 0x00000003   226 DATA          END_STREAM');
    expect(frameLog(false, 0, 8, TYPE_GOAWAY, FLAG_NONE)).toBe('>> 0x00000000     8 GOAWAY        ');
  });

  test('windowUpdateFrames', () => {
    expect(frameLogWindowUpdate(false, 0, 4, 2 ** 31 - 1)).toBe('>> 0x00000000     4 WINDOW_UPDATE 2147483647');
    expect(frameLogWindowUpdate(true, 101, 4, 1)).toBe('<< 0x00000065     4 WINDOW_UPDATE 1');
  });

  test('flagOverlapOn0x1', () => {
    expect(frameLog(true, 0, 0, TYPE_SETTINGS, 0x1)).toBe('<< 0x00000000     0 SETTINGS      ACK');
    expect(frameLog(true, 0, 8, TYPE_PING, 0x1)).toBe('<< 0x00000000     8 PING          ACK');
    expect(frameLog(true, 3, 0, TYPE_HEADERS, 0x1)).toBe('<< 0x00000003     0 HEADERS       END_STREAM');
    expect(frameLog(true, 3, 0, TYPE_DATA, 0x1)).toBe('<< 0x00000003     0 DATA          END_STREAM');
  });

  test('flagOverlapOn0x4', () => {
    expect(frameLog(true, 3, 10000, TYPE_HEADERS, 0x4)).toBe('<< 0x00000003 10000 HEADERS       END_HEADERS');
    expect(frameLog(true, 3, 10000, TYPE_CONTINUATION, 0x4)).toBe('<< 0x00000003 10000 CONTINUATION  END_HEADERS');
    expect(frameLog(true, 4, 10000, TYPE_PUSH_PROMISE, 0x4)).toBe('<< 0x00000004 10000 PUSH_PROMISE  END_PUSH_PROMISE');
  });

  test('flagOverlapOn0x20', () => {
    expect(frameLog(true, 3, 10000, TYPE_HEADERS, 0x20)).toBe('<< 0x00000003 10000 HEADERS       PRIORITY');
    expect(frameLog(true, 3, 10000, TYPE_DATA, 0x20)).toBe('<< 0x00000003 10000 DATA          COMPRESSED');
  });

  test('allFormattedFlagsWithValidBits', () => {
    const named: Record<number, string> = {
      0x00: '',
      0x01: 'END_STREAM',
      0x04: 'END_HEADERS',
      0x05: 'END_STREAM|END_HEADERS',
      0x08: 'PADDED',
      0x09: 'END_STREAM|PADDED',
      0x0d: 'END_STREAM|END_HEADERS|PADDED',
      0x20: 'PRIORITY',
      0x21: 'END_STREAM|PRIORITY',
      0x24: 'END_HEADERS|PRIORITY',
      0x25: 'END_STREAM|END_HEADERS|PRIORITY',
      0x29: 'END_STREAM|PRIORITY|PADDED',
      0x2d: 'END_STREAM|END_HEADERS|PRIORITY|PADDED',
    };
    for (let flags = 0; flags < 0x40; flags++) {
      expect(formatFlags(TYPE_HEADERS, flags)).toBe(named[flags] ?? (0x100 + flags).toString(2).slice(1));
    }
  });
});
