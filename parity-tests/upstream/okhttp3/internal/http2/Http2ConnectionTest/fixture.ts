import { Buffer, Okio, type Source } from '@okhttp-ts/okio';
import type { Socket } from '../../../../../../okhttp/src/java/Socket';
import { TaskRunner } from '../../../../../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { asBufferedSocket } from '../../../../../../okhttp/src/okhttp3/internal/connection/BufferedSocket';
import { Http2 } from '../../../../../../okhttp/src/okhttp3/internal/http2/Http2';
import { Http2Connection } from '../../../../../../okhttp/src/okhttp3/internal/http2/Http2Connection';
import type { PushObserver } from '../../../../../../okhttp/src/okhttp3/internal/http2/PushObserver';
import { Settings } from '../../../../../../okhttp/src/okhttp3/internal/http2/Settings';
import { headerEntries } from '../../../../../support/headerEntries';
import { type InFrame, MockHttp2Peer } from '../../../../../support/MockHttp2Peer';

export { ErrorCode } from '../../../../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
export { assertFails, assertThrows } from '../../../../../support/assertions';
export { headerEntries, Http2, Http2Connection, Settings };

export const SUITE = 'okhttp3.internal.http2.Http2ConnectionTest';
export const { TYPE_DATA, TYPE_GOAWAY, TYPE_HEADERS, TYPE_PING, TYPE_RST_STREAM, TYPE_SETTINGS } = Http2;
export const ANDROID = headerEntries('a', 'android');
export const BANANA = headerEntries('b', 'banana');

export let peer: MockHttp2Peer;
let opened: Http2Connection[];

beforeEach(() => {
  peer = new MockHttp2Peer();
  opened = [];
});

afterEach(async () => {
  for (const connection of opened) connection.close();
  await peer.close();
  for (const queue of TaskRunner.INSTANCE.activeQueues()) expect(await queue.idleLatch().await(5000)).toBe(true);
});

const IGNORE: PushObserver = { onRequest: () => false, onHeaders: () => false, onData: () => false, onReset() {} };

interface Options {
  pushObserver?: PushObserver;
  listener?: Http2Connection.Listener;
  taskRunner?: TaskRunner;
}

/** Plays the script, and starts a client on it without a preface. */
export async function open(options: Options = {}): Promise<{ connection: Http2Connection; socket: Socket }> {
  await peer.play();
  const socket = await peer.openSocket();
  const connection = new Http2Connection.Builder(true, options.taskRunner ?? TaskRunner.INSTANCE)
    .socket(asBufferedSocket(socket.asOkioSocket()), 'peer')
    .pushObserver(options.pushObserver ?? IGNORE)
    .listener(options.listener ?? Http2Connection.Listener.REFUSE_INCOMING_STREAMS)
    .build();
  opened.push(connection);
  connection.start(false);
  return { connection, socket };
}

/** Like `open`, for a script that begins with `scriptSettings`. */
export async function connect(options: Options = {}): Promise<Http2Connection> {
  const { connection } = await open(options);
  await expectFrame(TYPE_SETTINGS, { streamId: 0, ack: true });
  return connection;
}

/** The peer sends SETTINGS and takes the acknowledgement. */
export function scriptSettings(settings = new Settings()) {
  peer.sendFrame().settings(settings);
  peer.acceptFrame();
}

/** The peer takes the ping of `writePingAndAwaitPong`, and answers it. */
export function scriptPong() {
  peer.acceptFrame();
  sendPong();
}

export function sendPong() {
  peer.sendFrame().ping(true, Http2Connection.AWAIT_PING, 0);
}

/** The peer pings and takes the answer, which shows that its earlier frames have been handled. */
export function scriptPing(payload1 = 2, payload2 = 0) {
  peer.sendFrame().ping(false, payload1, payload2);
  peer.acceptFrame();
}

/** @param payload text, or a number of zeros. */
export function sendData(outFinished: boolean, payload: string | number, streamId = 3) {
  const buffer = new Buffer().writeUtf8(typeof payload === 'string' ? payload : '\0'.repeat(payload));
  peer.sendFrame().data(outFinished, streamId, buffer, buffer.size);
}

export async function expectFrame(type: number, fields: Partial<InFrame> = {}) {
  const frame = await peer.takeFrame();
  expect(Http2.formattedType(frame.type)).toBe(Http2.formattedType(type));
  for (const [name, value] of Object.entries(fields)) expect(frame).toHaveProperty(name, value);
}

export async function expectFrames(...types: number[]) {
  for (const type of types) await expectFrame(type);
}

/** The HEADERS frame that opens the first stream. */
export function expectSynStream(name: string, value: string) {
  return expectFrame(TYPE_HEADERS, { streamId: 3, associatedStreamId: -1, headerBlock: headerEntries(name, value) });
}

export async function assertStreamData(expected: string, source: Source) {
  expect(await Okio.buffer(source).readUtf8()).toBe(expected);
}
