import { Buffer, IOException, Okio, System } from '@okhttp-ts/okio';
import { ConnectionShutdownException } from '../../../../../../okhttp/src/okhttp3/internal/http2/ConnectionShutdownException';
import { PushObserver } from '../../../../../../okhttp/src/okhttp3/internal/http2/PushObserver';
import { Stopwatch } from '../../../../../support/Stopwatch';
import { TaskFaker } from '../../../../../support/TaskFaker';
import {
  ANDROID,
  assertFails,
  assertThrows,
  BANANA,
  connect,
  ErrorCode,
  expectFrame,
  expectFrames,
  headerEntries,
  Http2,
  Http2Connection,
  open,
  peer,
  scriptPing,
  scriptPong,
  scriptSettings,
  sendData,
  sendPong,
  Settings,
  SUITE,
  TYPE_DATA,
  TYPE_GOAWAY,
  TYPE_HEADERS,
  TYPE_PING,
  TYPE_RST_STREAM,
  TYPE_SETTINGS,
} from './fixture';

describe(SUITE, () => {
  test.each([
    ['serverPingsClientHttp2', 3],
    ['serverPingsClient', 0],
  ])('%s', async (_, payload2) => {
    scriptSettings();
    scriptPing(2, payload2);
    await connect();
    await expectFrame(TYPE_PING, { streamId: 0, payload1: 2, payload2, ack: true });
  });

  test('clientPingsServer', async () => {
    scriptSettings();
    peer.acceptFrame();
    peer.sendFrame().ping(true, Http2Connection.AWAIT_PING, 5);

    const connection = await connect();
    const watch = new Stopwatch();
    await connection.writePingAndAwaitPong();
    watch.expectElapsed(0, 1000);
    await expectFrame(TYPE_PING, {
      streamId: 0,
      payload1: Http2Connection.AWAIT_PING,
      payload2: 0x4f4b6f6b,
      ack: false,
    });
  });

  test('unexpectedPongIsNotReturned', async () => {
    scriptSettings();
    scriptPing(2);
    peer.sendFrame().ping(true, 99, 0);
    scriptPing(4);
    await connect();
    await expectFrame(TYPE_PING, { payload1: 2 });
    await expectFrame(TYPE_PING, { payload1: 4 });
  });

  function connectWithSettings(client: boolean, id: number, value: number) {
    peer.setClient(client);
    scriptSettings(new Settings().set(id, value));
    return connect();
  }

  test('peerHttp2ServerZerosCompressionTable', async () => {
    const { peerSettings, writer } = await connectWithSettings(false, Settings.HEADER_TABLE_SIZE, 0);
    expect(peerSettings.headerTableSize).toBe(0);
    expect(writer.hpackWriter.dynamicTableByteCount).toBe(0);
    expect(writer.hpackWriter.headerTableSizeSetting).toBe(0);
  });

  test('peerHttp2ClientDisablesPush', async () => {
    const { peerSettings } = await connectWithSettings(false, Settings.ENABLE_PUSH, 0);
    expect(peerSettings.getEnablePush(true)).toBe(false);
  });

  test('peerIncreasesMaxFrameSize', async () => {
    const { peerSettings, writer } = await connectWithSettings(true, Settings.MAX_FRAME_SIZE, 0x4001);
    expect(peerSettings.getMaxFrameSize(-1)).toBe(0x4001);
    expect(writer.maxDataLength()).toBe(0x4001);
  });

  test('serverSendsSettingsToClient', async () => {
    scriptSettings(new Settings().set(Settings.MAX_CONCURRENT_STREAMS, 10));
    scriptPing();

    const listener = { onStream: jest.fn(), onSettings: jest.fn() };
    const connection = await connect({ listener });
    expect(connection.peerSettings.getMaxConcurrentStreams()).toBe(10);
    expect(listener.onSettings.mock.calls.map((args) => args[1].getMaxConcurrentStreams())).toEqual([10]);
    expect(listener.onStream).not.toHaveBeenCalled();
  });

  const firstSettings = () =>
    new Settings()
      .set(Settings.HEADER_TABLE_SIZE, 10000)
      .set(Settings.INITIAL_WINDOW_SIZE, 20000)
      .set(Settings.MAX_FRAME_SIZE, 30000);

  function assertSettings(settings: Settings, tableSize: number, windowSize: number, frameSize: number) {
    expect(settings.headerTableSize).toBe(tableSize);
    expect(settings.initialWindowSize).toBe(windowSize);
    expect(settings.getMaxFrameSize(-1)).toBe(frameSize);
    expect(settings.getMaxConcurrentStreams()).toBe(60000);
  }

  test('multipleSettingsFramesAreMerged', async () => {
    scriptSettings(firstSettings());
    scriptSettings(
      new Settings()
        .set(Settings.INITIAL_WINDOW_SIZE, 40000)
        .set(Settings.MAX_FRAME_SIZE, 50000)
        .set(Settings.MAX_CONCURRENT_STREAMS, 60000),
    );
    scriptPing();

    const connection = await connect();
    await expectFrames(TYPE_SETTINGS, TYPE_PING);
    assertSettings(connection.peerSettings, 10000, 40000, 50000);
  });

  test('clearSettingsBeforeMerge', async () => {
    scriptSettings(firstSettings());
    scriptPing();

    const connection = await connect();
    connection.readerRunnable.applyAndAckSettings(true, new Settings().set(Settings.MAX_CONCURRENT_STREAMS, 60000));
    assertSettings(connection.peerSettings, -1, Settings.DEFAULT_INITIAL_WINDOW_SIZE, -1);
  });

  test('remoteOmitsInitialSettings', async () => {
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, ANDROID);
    peer.acceptFrame();

    const stream = (await open()).connection.newStream(BANANA, false);
    await assertFails(IOException, () => stream.takeHeaders(), 'Expected a SETTINGS frame but was HEADERS');
    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_GOAWAY, { errorCode: ErrorCode.PROTOCOL_ERROR });
  });

  const pushedRequest = headerEntries(
    ...[':method', 'GET', ':scheme', 'https'],
    ...[':authority', 'squareup.com', ':path', '/cached'],
  );
  const pushedResponse = headerEntries(':status', '200');

  test('pushPromiseStream', async () => {
    scriptSettings();
    peer.acceptFrame();
    peer.sendFrame().headers(false, 3, ANDROID);
    peer.sendFrame().pushPromise(3, 2, pushedRequest);
    peer.sendFrame().headers(true, 2, pushedResponse);
    sendData(true, '');

    const events: unknown[] = [];
    const record = (...args: unknown[]) => events.push(args) === 0;
    const connection = await connect({
      pushObserver: { onRequest: record, onHeaders: record, onData: record, onReset: record },
    });
    expect(await connection.newStream(BANANA, false).source.read(new Buffer(), 1)).toBe(-1);
    await expectFrame(TYPE_HEADERS);
    expect(events).toEqual([
      [2, pushedRequest],
      [2, pushedResponse, true],
    ]);
  });

  test('doublePushPromise', async () => {
    scriptSettings();
    peer.sendFrame().pushPromise(3, 2, ANDROID);
    peer.acceptFrame();
    peer.sendFrame().pushPromise(3, 2, BANANA);
    peer.acceptFrame();

    (await connect()).newStream(BANANA, false);
    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_RST_STREAM, { errorCode: ErrorCode.PROTOCOL_ERROR });
  });

  test('pushPromiseStreamsAutomaticallyCancel', async () => {
    scriptSettings();
    peer.sendFrame().pushPromise(3, 2, pushedRequest);
    peer.sendFrame().headers(true, 2, pushedResponse);
    peer.acceptFrame();

    await connect({ pushObserver: PushObserver.CANCEL });
    await expectFrame(TYPE_RST_STREAM, { streamId: 2, errorCode: ErrorCode.CANCEL });
  });

  test('socketExceptionWhileWritingHeaders', async () => {
    peer.acceptFrame();
    const longString = 'a'.repeat(Http2.INITIAL_MAX_FRAME_SIZE + 1);
    const { connection, socket } = await open();
    socket.shutdownOutput();

    // Opening a stream only buffers its headers, so the failure comes at the stream's next wait.
    await assertFails(IOException, () => connection.newStream(headerEntries('a', longString), false).takeHeaders());
    assertThrows(IOException, () => connection.newStream(headerEntries('b', longString), false));
  });

  test('bogusDataFrameDoesNotDisruptConnection', async () => {
    scriptSettings();
    sendData(true, 'bogus', 41);
    peer.acceptFrame();
    scriptPing();

    await connect();
    await expectFrame(TYPE_RST_STREAM, { streamId: 41, errorCode: ErrorCode.PROTOCOL_ERROR });
    await expectFrame(TYPE_PING, { payload1: 2 });
  });

  test('bogusReplySilentlyIgnored', async () => {
    scriptSettings();
    peer.sendFrame().headers(false, 41, ANDROID);
    scriptPing();

    await connect();
    await expectFrame(TYPE_PING, { payload1: 2 });
  });

  test.each([
    ['receiveGoAwayHttp2', true],
    ['receiveGoAway', false],
  ])('%s', async (_, goAwayBeforePing) => {
    scriptSettings();
    peer.acceptFrame(goAwayBeforePing ? 2 : 3);
    peer.sendFrame().goAway(3, ErrorCode.PROTOCOL_ERROR, new Uint8Array(0));
    if (goAwayBeforePing) scriptPong();
    else sendPong();
    peer.acceptFrame();

    const connection = await connect();
    const stream1 = connection.newStream(ANDROID, true);
    const stream2 = connection.newStream(BANANA, true);
    await connection.writePingAndAwaitPong();

    const sink1 = Okio.buffer(stream1.sink).writeUtf8('abc');
    const sink2 = Okio.buffer(stream2.sink).writeUtf8('abc');
    await assertFails(IOException, () => sink2.flush(), 'stream was reset: REFUSED_STREAM');
    await sink1.writeUtf8('def').close();
    assertThrows(ConnectionShutdownException, () => connection.newStream(headerEntries('c', 'cola'), goAwayBeforePing));
    expect(stream1.isOpen).toBe(true);
    expect(stream2.isOpen).toBe(false);
    expect(connection.openStreamCount()).toBe(1);

    await expectFrames(TYPE_HEADERS, TYPE_HEADERS, TYPE_PING);
    await expectFrame(TYPE_DATA, { streamId: 3, data: 'abcdef' });
  });

  test('sendGoAway', async () => {
    scriptSettings();
    peer.acceptFrame(3);
    peer.sendFrame().headers(false, 2, headerEntries('b', 'b'));
    sendPong();

    const connection = await connect();
    connection.newStream(ANDROID, false);
    expect(connection.isHealthy(System.nanoTime())).toBe(true);
    connection.writePing();
    connection.shutdown(ErrorCode.PROTOCOL_ERROR);
    expect(connection.openStreamCount()).toBe(1);
    await connection.awaitPong();

    await expectFrames(TYPE_HEADERS, TYPE_PING);
    await expectFrame(TYPE_GOAWAY, { streamId: 0, errorCode: ErrorCode.PROTOCOL_ERROR });
  });

  test('close', async () => {
    scriptSettings();
    peer.acceptFrame(3);

    const connection = await connect();
    const stream = connection.newStream(ANDROID, false);
    expect(connection.openStreamCount()).toBe(1);
    connection.close();
    expect(connection.openStreamCount()).toBe(0);
    assertThrows(ConnectionShutdownException, () => connection.newStream(BANANA, false));
    await assertFails(IOException, () => Okio.buffer(stream.sink).writeByte(0).flush(), 'stream finished');
    await assertFails(IOException, () => stream.source.read(new Buffer(), 1), 'stream was reset: CANCEL');

    await expectFrames(TYPE_HEADERS, TYPE_GOAWAY);
    await expectFrame(TYPE_RST_STREAM, { streamId: 3 });
  });

  test('connectionUsesTaskRunner', async () => {
    peer.acceptFrame();
    const { taskRunner } = new TaskFaker();
    await open({ taskRunner });
    expect(taskRunner.activeQueues()).toHaveLength(1);
  });
});
