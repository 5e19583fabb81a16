import { gzipSync } from 'node:zlib';
import { Buffer, ByteString, IllegalArgumentException, IOException } from '@okhttp-ts/okio';
import { ErrorCode } from '../../../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
import type { Header } from '../../../../../okhttp/src/okhttp3/internal/http2/Header';
import { Hpack } from '../../../../../okhttp/src/okhttp3/internal/http2/Hpack';
import { Http2 } from '../../../../../okhttp/src/okhttp3/internal/http2/Http2';
import { Http2Reader } from '../../../../../okhttp/src/okhttp3/internal/http2/Http2Reader';
import { Http2Writer } from '../../../../../okhttp/src/okhttp3/internal/http2/Http2Writer';
import { Settings } from '../../../../../okhttp/src/okhttp3/internal/http2/Settings';
import { assertFails, assertThrows } from '../../../../support/assertions';
import { BaseTestHandler } from '../../../../support/BaseTestHandler';
import { headerEntries } from '../../../../support/headerEntries';

const { FLAG_NONE, FLAG_END_HEADERS, FLAG_END_STREAM, FLAG_PADDED, INITIAL_MAX_FRAME_SIZE } = Http2;
const STREAM_ID = 15;

const ints = (...values: number[]) => values.reduce((buffer, it) => buffer.writeInt(it), new Buffer());
const twos = (count: number) => new Buffer().writeUtf8('\x02'.repeat(count));
const setting = (id: number, value: number) => new Buffer().writeShort(id).writeInt(value);

function take(source: Buffer, byteCount: number): Buffer {
  const result = new Buffer();
  result.write(source, byteCount);
  return result;
}

function literalHeaders(headers: Header[]): Buffer {
  const out = new Buffer();
  new Hpack.Writer(out).writeHeaders(headers);
  return out;
}

/** Just over one frame's worth. */
function largeHeaders(): Header[] {
  return headerEntries(...Array.from({ length: 32 }, (_, i) => String.fromCharCode(i & ~1).repeat(512)));
}

function written(block: (writer: Http2Writer) => void): Buffer {
  const out = new Buffer();
  block(new Http2Writer(out, true));
  return out;
}

describe('okhttp3.internal.http2.Http2Test', () => {
  let frame: Buffer;
  beforeEach(() => void (frame = new Buffer()));

  function addFrame(type: number, flags: number, streamId: number, ...payload: Buffer[]) {
    const length = payload.reduce((sum, it) => sum + it.size, 0);
    frame.writeByte(length >> 16).writeShort(length);
    frame.writeByte(type).writeByte(flags).writeInt(streamId);
    for (const part of payload) frame.writeAll(part);
  }

  function addPaddedFrame(type: number, flags: number, padding: number, payload: Buffer) {
    const zeros = new Buffer().writeUtf8('\0'.repeat(padding));
    addFrame(type, flags | FLAG_PADDED, STREAM_ID, new Buffer().writeByte(padding), payload, zeros);
  }

  /** Reads a frame, which must use up the input. Returns the handler's calls, as a name and arguments. */
  async function readCalls(): Promise<unknown[][]> {
    const calls: unknown[][] = [];
    const handler = { ...BaseTestHandler };
    for (const name of Object.keys(handler) as (keyof Http2Reader.Handler)[]) {
      handler[name] = (...args: unknown[]) => void calls.push([name, ...args]);
    }
    handler.data = (inFinished, streamId, source, length) =>
      void calls.push(['data', inFinished, streamId, length, take(source, length)]);
    expect(await new Http2Reader(frame, false).nextFrame(false, handler)).toBe(true);
    expect(frame.exhausted()).toBe(true);
    return calls;
  }

  async function assertReads(...expected: unknown[][]) {
    const calls = await readCalls();
    expect(calls).toHaveLength(expected.length);
    for (const [i, call] of calls.entries()) expect(call).toEqual(expected[i]);
  }

  async function readSettings(...payload: Buffer[]): Promise<Settings> {
    addFrame(Http2.TYPE_SETTINGS, FLAG_NONE, 0, ...payload);
    const calls = await readCalls();
    expect(calls).toEqual([['settings', false, expect.any(Settings)]]);
    return calls[0][2] as Settings;
  }

  const assertRejected = (message: string) =>
    assertFails(IOException, () => new Http2Reader(frame, false).nextFrame(false, BaseTestHandler), message);

  function assertSettingRejected(id: number, value: number, message: string) {
    addFrame(Http2.TYPE_SETTINGS, FLAG_NONE, 0, setting(id, value));
    return assertRejected(message);
  }

  test('unknownFrameTypeSkipped', async () => {
    addFrame(99, FLAG_NONE, STREAM_ID, ints(111111111));
    await assertReads();
  });

  test('onlyOneLiteralHeadersFrame', async () => {
    const headers = headerEntries('name', 'value');
    addFrame(Http2.TYPE_HEADERS, FLAG_END_HEADERS | FLAG_END_STREAM, STREAM_ID, literalHeaders(headers));
    expect(written((it) => it.headers(true, STREAM_ID, headers))).toEqual(frame);
    await assertReads(['headers', true, STREAM_ID, -1, headers]);
  });

  test('headersWithPriority', async () => {
    const headers = headerEntries('name', 'value');
    const flags = FLAG_END_HEADERS | Http2.FLAG_PRIORITY;
    addFrame(Http2.TYPE_HEADERS, flags, STREAM_ID, ints(0).writeByte(255), literalHeaders(headers));
    await assertReads(['priority', STREAM_ID, 0, 256, false], ['headers', false, STREAM_ID, -1, headers]);
  });

  test('headersFrameThenContinuation', async () => {
    const headers = largeHeaders();
    const block = literalHeaders(headers);
    addFrame(Http2.TYPE_HEADERS, FLAG_NONE, STREAM_ID, take(block, INITIAL_MAX_FRAME_SIZE));
    addFrame(Http2.TYPE_CONTINUATION, FLAG_END_HEADERS, STREAM_ID, block);
    expect(written((it) => it.headers(false, STREAM_ID, headers))).toEqual(frame);
    await assertReads(['headers', false, STREAM_ID, -1, headers]);
  });

  test('pushPromise', async () => {
    const headers = headerEntries(':method', 'GET', ':scheme', 'https', ':authority', 'squareup.com', ':path', '/');
    addFrame(Http2.TYPE_PUSH_PROMISE, Http2.FLAG_END_PUSH_PROMISE, STREAM_ID, ints(11), literalHeaders(headers));
    expect(written((it) => it.pushPromise(STREAM_ID, 11, headers))).toEqual(frame);
    await assertReads(['pushPromise', STREAM_ID, 11, headers]);
  });

  test('pushPromiseThenContinuation', async () => {
    const headers = largeHeaders();
    const block = literalHeaders(headers);
    addFrame(Http2.TYPE_PUSH_PROMISE, FLAG_NONE, STREAM_ID, ints(11), take(block, INITIAL_MAX_FRAME_SIZE - 4));
    addFrame(Http2.TYPE_CONTINUATION, FLAG_END_HEADERS, STREAM_ID, block);
    expect(written((it) => it.pushPromise(STREAM_ID, 11, headers))).toEqual(frame);
    await assertReads(['pushPromise', STREAM_ID, 11, headers]);
  });

  test('readRstStreamFrame', async () => {
    addFrame(Http2.TYPE_RST_STREAM, FLAG_NONE, STREAM_ID, ints(ErrorCode.PROTOCOL_ERROR.httpCode));
    await assertReads(['rstStream', STREAM_ID, ErrorCode.PROTOCOL_ERROR]);
  });

  test('readSettingsFrame', async () => {
    const settings = await readSettings(setting(1, 16), setting(2, 0));
    expect(settings.headerTableSize).toBe(16);
    expect(settings.getEnablePush(true)).toBe(false);
  });

  test('readSettingsFrameInvalidPushValue', () =>
    assertSettingRejected(2, 2, 'PROTOCOL_ERROR SETTINGS_ENABLE_PUSH != 0 or 1'));

  test('readSettingsFrameUnknownSettingId', async () => {
    expect((await readSettings(setting(7, 1))).get(7)).toBe(1);
  });

  test('readSettingsFrameExperimentalId', async () => {
    expect((await readSettings(setting(0xf000, 1))).size()).toBe(0);
  });

  test('readSettingsFrameNegativeWindowSize', () =>
    assertSettingRejected(4, -(2 ** 31), 'PROTOCOL_ERROR SETTINGS_INITIAL_WINDOW_SIZE > 2^31 - 1'));

  test('readSettingsFrameNegativeFrameLength', () =>
    assertSettingRejected(5, -(2 ** 31), 'PROTOCOL_ERROR SETTINGS_MAX_FRAME_SIZE: -2147483648'));

  test('readSettingsFrameTooShortFrameLength', () =>
    assertSettingRejected(5, 2 ** 14 - 1, 'PROTOCOL_ERROR SETTINGS_MAX_FRAME_SIZE: 16383'));

  test('readSettingsFrameTooLongFrameLength', () =>
    assertSettingRejected(5, 2 ** 24, 'PROTOCOL_ERROR SETTINGS_MAX_FRAME_SIZE: 16777216'));

  test('pingRoundTrip', async () => {
    addFrame(Http2.TYPE_PING, Http2.FLAG_ACK, 0, ints(7, 8));
    expect(written((it) => it.ping(true, 7, 8))).toEqual(frame);
    await assertReads(['ping', true, 7, 8]);
  });

  test('maxLengthDataFrame', async () => {
    const size = INITIAL_MAX_FRAME_SIZE;
    addFrame(Http2.TYPE_DATA, FLAG_NONE, STREAM_ID, twos(size));
    expect(written((it) => it.dataFrame(STREAM_ID, FLAG_NONE, twos(size), size))).toEqual(frame);
    await assertReads(['data', false, STREAM_ID, size, twos(size)]);
  });

  test('dataFrameNotAssociateWithStream', async () => {
    addFrame(Http2.TYPE_DATA, FLAG_NONE, 0, new Buffer().writeShort(0x0102));
    await assertRejected('PROTOCOL_ERROR: TYPE_DATA streamId == 0');
  });

  test('compressedDataFrameWhenSettingDisabled', async () => {
    const zipped = new Buffer();
    zipped.write(gzipSync(twos(INITIAL_MAX_FRAME_SIZE).readByteArray()));
    addFrame(Http2.TYPE_DATA, Http2.FLAG_COMPRESSED, STREAM_ID, zipped);
    await assertRejected('PROTOCOL_ERROR: FLAG_COMPRESSED without SETTINGS_COMPRESS_DATA');
  });

  test.each([
    ['readPaddedDataFrame', 254],
    ['readPaddedDataFrameZeroPadding', 0],
  ])('%s', async (_, padding) => {
    addPaddedFrame(Http2.TYPE_DATA, FLAG_NONE, padding, twos(1123));
    await assertReads(['data', false, STREAM_ID, 1123, twos(1123)]);
  });

  const twoHeaders = headerEntries('foo', 'barrr', 'baz', 'qux');

  test.each([
    ['readPaddedHeadersFrame', 254],
    ['readPaddedHeadersFrameZeroPadding', 0],
  ])('%s', async (_, padding) => {
    addPaddedFrame(Http2.TYPE_HEADERS, FLAG_END_HEADERS, padding, literalHeaders(twoHeaders));
    await assertReads(['headers', false, STREAM_ID, -1, twoHeaders]);
  });

  test('readPaddedHeadersFrameThenContinuation', async () => {
    const block = literalHeaders(twoHeaders);
    addPaddedFrame(Http2.TYPE_HEADERS, FLAG_NONE, 254, take(block, block.size >> 1));
    addFrame(Http2.TYPE_CONTINUATION, FLAG_END_HEADERS, STREAM_ID, block);
    await assertReads(['headers', false, STREAM_ID, -1, twoHeaders]);
  });

  const assertRefused = (block: (writer: Http2Writer) => void, message: string) =>
    void assertThrows(IllegalArgumentException, () => written(block), message);

  test('tooLargeDataFrame', () => {
    const data = twos(0x1000000);
    assertRefused((it) => it.dataFrame(STREAM_ID, 0, data, data.size), 'FRAME_SIZE_ERROR length > 16384: 16777216');
  });

  test('windowUpdateRoundTrip', async () => {
    addFrame(Http2.TYPE_WINDOW_UPDATE, FLAG_NONE, STREAM_ID, ints(0x7fffffff));
    expect(written((it) => it.windowUpdate(STREAM_ID, 0x7fffffff))).toEqual(frame);
    await assertReads(['windowUpdate', STREAM_ID, 0x7fffffff]);
  });

  test('badWindowSizeIncrement', () => {
    const rule = 'windowSizeIncrement == 0 || windowSizeIncrement > 0x7fffffffL';
    assertRefused((it) => it.windowUpdate(STREAM_ID, 0), `${rule}: 0`);
    assertRefused((it) => it.windowUpdate(STREAM_ID, 0x80000000), `${rule}: 2147483648`);
  });

  test.each([
    ['goAwayWithoutDebugDataRoundTrip', STREAM_ID, ''],
    ['goAwayWithDebugDataRoundTrip', 0, 'abcdefgh'],
  ])('%s', async (_, lastStreamId, text) => {
    const error = ErrorCode.PROTOCOL_ERROR;
    const debugData = ByteString.encodeUtf8(text);
    addFrame(Http2.TYPE_GOAWAY, FLAG_NONE, 0, ints(lastStreamId, error.httpCode).writeUtf8(text));
    expect(written((it) => it.goAway(lastStreamId, error, debugData.toByteArray()))).toEqual(frame);
    await assertReads(['goAway', lastStreamId, error, debugData]);
  });

  test('frameSizeError', () => {
    assertRefused(
      (it) => it.frameHeader(0, 16777216, Http2.TYPE_DATA, FLAG_NONE),
      'FRAME_SIZE_ERROR length > 16384: 16777216',
    );
  });

  test('ackSettingsAppliesMaxFrameSize', () => {
    written((writer) => {
      writer.applyAndAckSettings(new Settings().set(Settings.MAX_FRAME_SIZE, 16777215));
      expect(writer.maxDataLength()).toBe(16777215);
      writer.frameHeader(0, 16777215, Http2.TYPE_DATA, FLAG_NONE);
    });
  });

  test('streamIdHasReservedBit', () => {
    assertRefused(
      (it) => it.frameHeader(3 | (1 << 31), INITIAL_MAX_FRAME_SIZE, Http2.TYPE_DATA, FLAG_NONE),
      'reserved bit set: -2147483645',
    );
  });
});
