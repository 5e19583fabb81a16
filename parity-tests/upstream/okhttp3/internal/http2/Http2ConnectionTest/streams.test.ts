import { Headers } from '@okhttp-ts/okhttp';
import { Buffer, EOFException, IllegalStateException, IOException, Okio } from '@okhttp-ts/okio';
import { StreamResetException } from '../../../../../../okhttp/src/okhttp3/internal/http2/StreamResetException';
import {
  ANDROID,
  assertFails,
  assertStreamData,
  assertThrows,
  BANANA,
  connect,
  ErrorCode,
  expectFrame,
  expectFrames,
  expectSynStream,
  headerEntries,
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
} from './fixture';

const ARTICHAUT = headerEntries('a', 'artichaut');
const android = Headers.of('a', 'android');

/** After the settings, the peer takes `frameCount` frames. The first is the stream's headers. */
function scriptRequest(frameCount = 1) {
  scriptSettings();
  peer.acceptFrame(frameCount);
}

function sendHeaders(outFinished: boolean, name: string, value: string) {
  peer.sendFrame().headers(outFinished, 3, headerEntries(name, value));
}

async function openStream(headers: typeof ANDROID, out: boolean) {
  const connection = await connect();
  return { connection, stream: connection.newStream(headers, out) };
}

/** Opens a stream, and waits until the peer's script has run up to its pong. */
async function openAndSync(headers: typeof ANDROID, out: boolean) {
  const result = await openStream(headers, out);
  await result.connection.writePingAndAwaitPong();
  return result;
}

describe(SUITE, () => {
  test('clientCreatesStreamAndServerReplies', async () => {
    scriptRequest(2);
    sendHeaders(false, 'a', 'android');
    sendData(true, 'robot');
    scriptPong();

    const { connection, stream } = await openStream(BANANA, true);
    await Okio.buffer(stream.sink).writeUtf8('c3po').close();
    expect(await stream.takeHeaders()).toEqual(android);
    await assertStreamData('robot', stream.source);
    await connection.writePingAndAwaitPong();
    expect(connection.openStreamCount()).toBe(0);
    await expectSynStream('b', 'banana');
    await expectFrame(TYPE_DATA, { data: 'c3po' });
  });

  test('serverFinishesStreamWithHeaders', async () => {
    scriptRequest(2);
    sendHeaders(true, 'headers', 'bam');
    sendPong();

    const { connection, stream } = await openAndSync(ARTICHAUT, false);
    expect(await stream.takeHeaders()).toEqual(Headers.of('headers', 'bam'));
    expect(stream.peekTrailers()).toEqual(Headers.EMPTY);
    expect(connection.openStreamCount()).toBe(0);
    await expectSynStream('a', 'artichaut');
  });

  test('serverWritesTrailersAndClientReadsTrailers', async () => {
    scriptRequest();
    sendHeaders(false, 'headers', 'bam');
    peer.acceptFrame();
    sendHeaders(true, 'trailers', 'boom');
    sendPong();

    const { connection, stream } = await openStream(ARTICHAUT, false);
    expect(await stream.takeHeaders()).toEqual(Headers.of('headers', 'bam'));
    await connection.writePingAndAwaitPong();
    expect(stream.peekTrailers()).toEqual(Headers.of('trailers', 'boom'));
    expect(connection.openStreamCount()).toBe(0);
    await expectSynStream('a', 'artichaut');
  });

  /** The peer responds in full, with a body or with trailers, and then resets the stream with NO_ERROR. */
  function respondThenReset(out: boolean, finish = () => sendData(true, 'robot')) {
    scriptRequest(2);
    sendHeaders(false, 'a', 'android');
    finish();
    peer.sendFrame().rstStream(3, ErrorCode.NO_ERROR);
    sendPong();
    return openAndSync([], out);
  }

  test('serverResponseBodyRstStream', async () => {
    const { connection, stream } = await respondThenReset(false);
    expect(await stream.takeHeaders()).toEqual(android);
    await assertStreamData('robot', stream.source);
    await stream.sink.close();
    expect(connection.openStreamCount()).toBe(0);
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('serverTrailersRstStream', async () => {
    const { connection, stream } = await respondThenReset(true, () => sendHeaders(true, 'z', 'zebra'));
    expect(await stream.takeHeaders()).toEqual(android);
    await stream.sink.close();
    expect(stream.peekTrailers()).toEqual(Headers.of('z', 'zebra'));
    expect(connection.openStreamCount()).toBe(0);
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('clientRequestBodyServerResponseBodyRstStream', async () => {
    const { connection, stream } = await respondThenReset(true);
    const e = await assertFails(StreamResetException, () => Okio.buffer(stream.sink).writeUtf8('abc').close());
    expect(e.errorCode).toBe(ErrorCode.NO_ERROR);
    expect(await stream.takeHeaders()).toEqual(android);
    await assertStreamData('robot', stream.source);
    expect(connection.openStreamCount()).toBe(0);
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('serverWritesTrailersWithData', async () => {
    peer.setClient(true);
    peer.sendFrame().settings(new Settings());
    sendHeaders(true, 'client', 'abc');
    peer.acceptFrame(4);

    const { stream } = await openStream(ANDROID, true);
    stream.enqueueTrailers(Headers.of('foo', 'bar'));
    await Okio.buffer(stream.sink).writeUtf8('abcdefghi').close();

    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_DATA, { streamId: 3, data: 'abcdefghi', inFinished: false });
    await expectFrame(TYPE_HEADERS, { inFinished: true });
  });

  test('clientCannotReadTrailersWithoutExhaustingStream', async () => {
    scriptRequest();
    sendData(false, 'robot');
    sendHeaders(true, 'trailers', 'boom');
    scriptPong();

    const { stream } = await openAndSync(ARTICHAUT, true);
    expect(stream.peekTrailers()).toBeNull();
  });

  test('clientCannotReadTrailersIfTheStreamFailed', async () => {
    scriptRequest();
    peer.sendFrame().rstStream(3, ErrorCode.PROTOCOL_ERROR);
    scriptPong();

    const { stream } = await openAndSync(ARTICHAUT, true);
    assertThrows(StreamResetException, () => stream.peekTrailers());
  });

  test('serverCannotEnqueueTrailersAfterFinishingTheStream', async () => {
    peer.setClient(true);
    scriptSettings();
    scriptPong();

    const connection = await connect();
    await connection.writePingAndAwaitPong();
    const stream = connection.newStream(ANDROID, true);
    await stream.writeHeaders(headerEntries('b', 'berserk'), true, false);
    assertThrows(IllegalStateException, () => stream.enqueueTrailers(Headers.of('trailers', 'boom')));
  });

  test('noTrailersFrameYieldsEmptyTrailers', async () => {
    scriptRequest();
    sendHeaders(false, 'headers', 'bam');
    sendData(true, 'robot');
    scriptPong();

    const { connection, stream } = await openAndSync(ARTICHAUT, false);
    expect(await stream.takeHeaders()).toEqual(Headers.of('headers', 'bam'));
    expect(await Okio.buffer(stream.source).readUtf8(5)).toBe('robot');
    expect(stream.peekTrailers()).toEqual(Headers.EMPTY);
    expect(connection.openStreamCount()).toBe(0);
    await expectSynStream('a', 'artichaut');
  });

  test('serverReadsHeadersDataHeaders', async () => {
    scriptRequest(3);
    sendHeaders(true, 'a', 'android');
    scriptPong();

    const { connection, stream } = await openStream(BANANA, true);
    await Okio.buffer(stream.sink).writeUtf8('c3po').close();
    await stream.writeHeaders(headerEntries('e', 'elephant'), false, false);
    await connection.writePingAndAwaitPong();
    expect(connection.openStreamCount()).toBe(0);

    await expectSynStream('b', 'banana');
    await expectFrame(TYPE_DATA, { data: 'c3po' });
    await expectFrame(TYPE_HEADERS, { headerBlock: headerEntries('e', 'elephant') });
  });

  test('clientCreatesStreamAndServerRepliesWithFin', async () => {
    scriptRequest(2);
    sendHeaders(true, 'a', 'android');
    sendPong();

    const { connection } = await openStream(BANANA, false);
    expect(connection.openStreamCount()).toBe(1);
    await connection.writePingAndAwaitPong();
    expect(connection.openStreamCount()).toBe(0);
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('serverClosesClientOutputStream', async () => {
    scriptRequest();
    peer.sendFrame().rstStream(3, ErrorCode.CANCEL);
    scriptPong();

    const { connection, stream } = await openAndSync(ANDROID, true);
    const out = Okio.buffer(stream.sink).writeUtf8('square');
    await assertFails(IOException, () => out.flush(), 'stream was reset: CANCEL');
    await assertFails(IOException, () => out.close());
    expect(connection.openStreamCount()).toBe(0);
    await expectFrame(TYPE_HEADERS, { inFinished: false });
    await expectFrame(TYPE_PING);
  });

  async function openAndCloseSource(out: boolean) {
    const { connection, stream } = await openStream(ANDROID, out);
    stream.source.close();
    await assertFails(IOException, () => stream.source.read(new Buffer(), 1), 'stream closed');
    return { connection, sink: Okio.buffer(stream.sink) };
  }

  test('clientClosesClientInputStream', async () => {
    scriptRequest(2);

    const { connection, sink } = await openAndCloseSource(false);
    await assertFails(IOException, () => sink.writeUtf8('a').flush(), 'stream finished');
    expect(connection.openStreamCount()).toBe(0);
    await expectFrame(TYPE_HEADERS, { inFinished: true });
    await expectFrame(TYPE_RST_STREAM, { errorCode: ErrorCode.CANCEL });
  });

  test('clientClosesClientInputStreamIfOutputStreamIsClosed', async () => {
    scriptRequest(4);

    const { connection, sink } = await openAndCloseSource(true);
    await sink.writeUtf8('square').flush();
    await sink.close();
    expect(connection.openStreamCount()).toBe(0);
    await expectFrame(TYPE_HEADERS, { inFinished: false });
    await expectFrame(TYPE_DATA, { data: 'square' });
    await expectFrame(TYPE_DATA, { inFinished: true });
    await expectFrame(TYPE_RST_STREAM, { errorCode: ErrorCode.CANCEL });
  });

  test('serverClosesClientInputStream', async () => {
    scriptRequest();
    sendHeaders(false, 'b', 'banana');
    sendData(true, 'square');
    scriptPong();

    const { connection, stream } = await openStream(ANDROID, false);
    await assertStreamData('square', stream.source);
    await connection.writePingAndAwaitPong();
    expect(connection.openStreamCount()).toBe(0);
    await expectFrame(TYPE_HEADERS, { inFinished: true });
  });

  test('remoteDoubleSynReply', async () => {
    scriptRequest();
    sendHeaders(false, 'a', 'android');
    peer.acceptFrame();
    sendHeaders(false, 'b', 'banana');
    sendPong();

    const { connection, stream } = await openStream(headerEntries('c', 'cola'), false);
    expect(await stream.takeHeaders()).toEqual(android);
    await connection.writePingAndAwaitPong();
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('remoteSendsDataAfterInFinished', async () => {
    scriptRequest();
    sendHeaders(false, 'a', 'android');
    sendData(true, 'robot');
    sendData(true, 'c3po');
    peer.acceptFrame();
    scriptPing();

    const { stream } = await openStream(BANANA, false);
    expect(await stream.takeHeaders()).toEqual(android);
    await assertStreamData('robot', stream.source);
    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_RST_STREAM, { streamId: 3 });
    await expectFrame(TYPE_PING, { payload1: 2 });
  });

  test('remoteSendsRefusedStreamBeforeReplyHeaders', async () => {
    scriptRequest();
    peer.sendFrame().rstStream(3, ErrorCode.REFUSED_STREAM);
    scriptPing();

    const { connection, stream } = await openStream(ANDROID, false);
    await assertFails(IOException, () => stream.takeHeaders(), 'stream was reset: REFUSED_STREAM');
    expect(connection.openStreamCount()).toBe(0);
    await expectFrame(TYPE_HEADERS);
    await expectFrame(TYPE_PING, { payload1: 2 });
  });

  test('headers', async () => {
    const statuses = ['HTTP/1.1 100', 'HTTP/1.1 200'];
    scriptRequest(2);
    for (const status of statuses) sendHeaders(false, ':status', status);
    sendPong();

    const { stream } = await openAndSync(BANANA, true);
    for (const status of statuses) expect(await stream.takeHeaders()).toEqual(Headers.of(':status', status));
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('readMultipleSetsOfResponseHeaders', async () => {
    scriptRequest();
    sendHeaders(false, 'a', 'android');
    peer.acceptFrame();
    sendHeaders(true, 'c', 'cola');
    sendPong();

    const { connection, stream } = await openStream(BANANA, true);
    await connection.flush();
    expect(await stream.takeHeaders()).toEqual(android);
    await connection.writePingAndAwaitPong();
    expect(stream.peekTrailers()).toEqual(Headers.of('c', 'cola'));
    await expectFrames(TYPE_HEADERS, TYPE_PING);
  });

  test('testTruncatedDataFrame', async () => {
    scriptRequest();
    sendHeaders(false, 'a', 'android');
    sendData(false, 1024);
    peer.truncateLastFrame(8 + 100);

    const { stream } = await openStream(BANANA, false);
    expect(await stream.takeHeaders()).toEqual(android);
    const source = Okio.buffer(stream.source);
    await assertFails(EOFException, () => source.readByteString(101));
    expect(source.buffer.size).toBe(99);
  });
});
