import { Headers } from '@okhttp-ts/okhttp';
import { Buffer, InterruptedIOException, Okio, System } from '@okhttp-ts/okio';
import { Stopwatch } from '../../../../../support/Stopwatch';
import {
  ANDROID,
  assertFails,
  BANANA,
  connect,
  ErrorCode,
  expectFrame,
  expectFrames,
  headerEntries,
  Http2,
  Http2Connection,
  peer,
  scriptPing,
  scriptPong,
  scriptSettings,
  sendData,
  sendPong,
  Settings,
  SUITE,
  TYPE_DATA,
  TYPE_HEADERS,
  TYPE_PING,
  TYPE_RST_STREAM,
  TYPE_SETTINGS,
} from './fixture';

const windowOf = (size: number) => new Settings().set(Settings.INITIAL_WINDOW_SIZE, size);
const text = (string: string) => new Buffer().writeUtf8(string);

describe(SUITE, () => {
  test('peerHttp2ServerLowersInitialWindowSize', async () => {
    scriptSettings(windowOf(1684));
    scriptSettings(windowOf(3368));
    peer.acceptFrame();

    const connection = await connect();
    await expectFrame(TYPE_SETTINGS, { streamId: 0, ack: true });
    const stream = connection.newStream(ANDROID, false);
    expect(connection.peerSettings.initialWindowSize).toBe(3368);
    expect(stream.writeBytesTotal).toBe(0);
    expect(stream.writeBytesMaximum).toBe(3368);
  });

  test('peerSetsZeroFlowControl', async () => {
    peer.setClient(true);
    scriptSettings(windowOf(0));
    peer.sendFrame().windowUpdate(0, 10);
    scriptPong();
    peer.acceptFrame();
    for (let i = 0; i < 2; i++) {
      peer.sendFrame().windowUpdate(3, 5);
      peer.acceptFrame();
    }

    const connection = await connect();
    await connection.writePingAndAwaitPong();
    await Okio.buffer(connection.newStream(ANDROID, true).sink).writeUtf8('abcdefghi').flush();

    await expectFrames(TYPE_PING, TYPE_HEADERS);
    await expectFrame(TYPE_DATA, { streamId: 3, data: 'abcde' });
    await expectFrame(TYPE_DATA, { streamId: 3, data: 'fghi' });
  });

  test('discardedDataFramesAreCounted', async () => {
    scriptSettings();
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, headerEntries('a', 'apple'));
    for (const last of [false, true]) {
      sendData(last, 1024);
      peer.acceptFrame();
    }

    const connection = await connect();
    const stream = connection.newStream(headerEntries('b', 'bark'), false);
    await Okio.buffer(stream.source).require(1024);
    stream.close(ErrorCode.CANCEL, null);

    await expectFrames(TYPE_HEADERS, TYPE_RST_STREAM, TYPE_RST_STREAM);
    expect(connection.readBytes.acknowledged).toBe(0);
    expect(connection.readBytes.total).toBe(2048);
  });

  test.each(['readSendsWindowUpdateHttp2', 'readSendsWindowUpdate'])('%s', async () => {
    scriptSettings();
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, ANDROID);
    for (let i = 0; i < 3; i++) {
      // Together these use up half of the window.
      for (const size of [24, 25, 1]) sendData(false, size);
      peer.acceptFrame(2);
    }
    sendData(true, '');

    const connection = await connect();
    connection.okHttpSettings.set(Settings.INITIAL_WINDOW_SIZE, 100);
    const stream = connection.newStream(BANANA, false);
    expect(stream.readBytes.acknowledged).toBe(0);
    expect(stream.readBytes.total).toBe(0);
    expect(await stream.takeHeaders()).toEqual(Headers.of('a', 'android'));
    const buffer = new Buffer();
    await buffer.writeAll(stream.source);
    expect(await stream.source.read(buffer, 1)).toBe(-1);
    expect(buffer.size).toBe(150);

    await expectFrame(TYPE_HEADERS);
    for (const streamId of [0, 3, 0, 3, 0, 3]) {
      await expectFrame(Http2.TYPE_WINDOW_UPDATE, { streamId, windowSizeIncrement: 50 });
    }
  });

  test.each(['Http2', ''])('serverSendsEmptyDataClientDoesntSendWindowUpdate%s', async () => {
    scriptSettings();
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, ANDROID);
    sendData(true, '');

    const stream = (await connect()).newStream(BANANA, false);
    expect(await stream.source.read(new Buffer(), 1)).toBe(-1);
    await expectFrame(TYPE_HEADERS);
    expect(peer.frameCount()).toBe(5);
  });

  test.each(['Http2', ''])('clientSendsEmptyDataServerDoesntSendWindowUpdate%s', async () => {
    scriptSettings();
    peer.acceptFrame(2);
    peer.sendFrame().headers(false, 3, ANDROID);

    const out = Okio.buffer((await connect()).newStream(BANANA, true).sink);
    await out.write(new Uint8Array(0));
    await out.flush();
    await out.close();
    await expectFrames(TYPE_HEADERS, TYPE_DATA);
    expect(peer.frameCount()).toBe(5);
  });

  /** The peer answers the first stream's headers, then takes `frameCount` more frames. */
  function scriptReply(frameCount: number) {
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, ANDROID);
    peer.acceptFrame(frameCount);
  }

  test('maxFrameSizeHonored', async () => {
    scriptSettings();
    scriptReply(2);

    const fullFrame = '*'.repeat(peer.maxOutboundDataLength());
    const out = Okio.buffer((await connect()).newStream(BANANA, true).sink);
    await out.writeUtf8(`${fullFrame}*`).flush();
    await out.close();

    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_DATA, { data: fullFrame });
    await expectFrame(TYPE_DATA, { data: '*' });
  });

  test('outgoingWritesAreBatched', async () => {
    scriptSettings();
    scriptReply(1);

    const { sink } = (await connect()).newStream(BANANA, true);
    await sink.write(text('abcde'), 5);
    await sink.write(text('fghij'), 5);
    await sink.close();

    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_DATA, { data: 'abcdefghij', inFinished: true });
  });

  test('clientDoesNotLimitFlowControl', async () => {
    scriptSettings();
    scriptReply(0);
    for (const size of [16384, 16384, 16384, 16384, 1]) sendData(false, size);
    scriptPing();

    const stream = (await connect()).newStream(BANANA, false);
    expect(await stream.takeHeaders()).toEqual(Headers.of('a', 'android'));
    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_PING, { payload1: 2 });
  });

  test('blockedStreamDoesntStarveNewStream', async () => {
    const window = Settings.DEFAULT_INITIAL_WINDOW_SIZE;
    scriptSettings();
    peer.acceptFrame(3 + Math.ceil(window / peer.maxOutboundDataLength()));

    function assertWindow(it: { writeBytesTotal: number; writeBytesMaximum: number }, total: number, maximum: number) {
      expect(it.writeBytesTotal).toBe(total);
      expect(it.writeBytesMaximum).toBe(maximum);
    }

    const connection = await connect();
    const stream1 = connection.newStream(headerEntries('a', 'apple'), true);
    await Okio.buffer(stream1.sink).writeUtf8('\0'.repeat(window)).flush();
    assertWindow(connection, window, window);
    assertWindow(stream1, window, window);

    connection.readerRunnable.windowUpdate(0, 3);
    assertWindow(connection, window, window + 3);
    assertWindow(stream1, window, window);

    const stream2 = connection.newStream(BANANA, true);
    await Okio.buffer(stream2.sink).writeUtf8('foo').flush();
    assertWindow(connection, window + 3, window + 3);
    assertWindow(stream1, window, window);
    assertWindow(stream2, 3, window);
  });

  /** Expects a timeout of 500 ms to end `block`, and its stream. */
  async function assertTimesOut(connection: Http2Connection, block: () => unknown) {
    const watch = new Stopwatch();
    await assertFails(InterruptedIOException, block, 'timeout');
    watch.expectElapsed(500, 200);
    expect(connection.openStreamCount()).toBe(0);
  }

  test('getResponseHeadersTimesOut', async () => {
    scriptSettings();
    peer.acceptFrame(2);

    const connection = await connect();
    const stream = connection.newStream(BANANA, false);
    stream.readTimeout().timeout(500);
    await assertTimesOut(connection, () => stream.takeHeaders());
    await expectFrames(TYPE_HEADERS, TYPE_RST_STREAM);
  });

  test('readTimesOut', async () => {
    scriptSettings();
    scriptReply(0);
    sendData(false, 'abc');
    peer.acceptFrame(3);
    peer.sendFrame().ping(true, Http2Connection.DEGRADED_PING, 1);
    sendPong();

    const connection = await connect();
    const stream = connection.newStream(BANANA, false);
    const source = Okio.buffer(stream.source);
    await source.require(3);
    stream.readTimeout().timeout(500);
    const beforeTimeout = System.nanoTime();
    await assertTimesOut(connection, () => source.require(4));

    // The connection has a second in which to answer the degraded ping. A late answer still heals it.
    const { DEGRADED_PONG_TIMEOUT_NS } = Http2Connection;
    const overdue = System.nanoTime() + DEGRADED_PONG_TIMEOUT_NS;
    expect(connection.isHealthy(beforeTimeout + DEGRADED_PONG_TIMEOUT_NS)).toBe(true);
    expect(connection.isHealthy(overdue)).toBe(false);
    await connection.writePingAndAwaitPong();
    expect(connection.isHealthy(overdue)).toBe(true);
    await expectFrames(TYPE_HEADERS, TYPE_RST_STREAM, TYPE_PING, TYPE_PING);
  });

  test('writeTimesOutAwaitingStreamWindow', async () => {
    scriptSettings(windowOf(5));
    scriptPong();
    scriptReply(2);

    const connection = await connect();
    await connection.writePingAndAwaitPong();
    const stream = connection.newStream(BANANA, true);
    await stream.sink.write(text('abcde'), 5);
    stream.writeTimeout().timeout(500);
    await stream.sink.write(text('f'), 1);
    await assertTimesOut(connection, () => stream.sink.flush());
    await expectFrames(TYPE_PING, TYPE_HEADERS, TYPE_DATA, TYPE_RST_STREAM);
  });

  test('writeTimesOutAwaitingConnectionWindow', async () => {
    scriptSettings(windowOf(5));
    scriptPong();
    scriptReply(0);
    scriptPong();
    peer.acceptFrame(2);

    const connection = await connect();
    await connection.writePingAndAwaitPong();
    const stream = connection.newStream(BANANA, true);
    await connection.writePingAndAwaitPong();
    stream.writeTimeout().timeout(500);
    await stream.sink.write(text('abcdef'), 6);
    await assertTimesOut(connection, () => stream.sink.flush());
    await expectFrames(TYPE_PING, TYPE_HEADERS, TYPE_PING, TYPE_DATA, TYPE_RST_STREAM);
  });
});
