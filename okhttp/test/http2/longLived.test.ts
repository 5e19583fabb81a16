// What only shows on a connection that has been in use for a while.
import { Headers, Protocol } from '@okhttp-ts/okhttp';
import { MockResponse, MockWebServer, PushPromise } from '@okhttp-ts/mockwebserver';
import { Buffer as OkioBuffer, Timeout } from '@okhttp-ts/okio';
import { ignore, yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { TaskRunner } from '../../src/okhttp3/internal/concurrent/TaskRunner';
import { asBufferedSocket } from '../../src/okhttp3/internal/connection/BufferedSocket';
import { Header } from '../../src/okhttp3/internal/http2/Header';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import { Http2Connection } from '../../src/okhttp3/internal/http2/Http2Connection';
import { Settings } from '../../src/okhttp3/internal/http2/Settings';
import { frame, get, newClient } from './peers';

const WINDOW = 1000;

/** A client connection with a small window and no reader of its own, so that a test hands it each frame. */
function newConnection(pingIntervalMillis = 0) {
  let written = Buffer.alloc(0);
  const write = (source: OkioBuffer, byteCount: number) => {
    written = Buffer.concat([written, source.readByteArray(byteCount)]);
  };
  const sink = { write, flush: ignore, close: ignore, timeout: () => Timeout.NONE };
  const socket = asBufferedSocket({ source: new OkioBuffer(), sink, cancel: ignore });
  const connection = new Http2Connection.Builder(true, TaskRunner.INSTANCE)
    .socket(socket, 'peer')
    .pingIntervalMillis(pingIntervalMillis)
    .build();
  connection.okHttpSettings.set(Settings.INITIAL_WINDOW_SIZE, WINDOW);

  function receive(...frames: Buffer[]) {
    for (const bytes of frames) {
      socket.source.buffer.write(bytes);
      expect(connection.readerRunnable.reader.nextFrame(false, connection.readerRunnable)).toBe(true);
    }
  }

  /** The payloads of the frames of this type and stream that have reached the socket. */
  function sent(type: number, streamId: number): Buffer[] {
    const payloads: Buffer[] = [];
    for (let pos = 0, end; pos < written.length; pos = end) {
      end = pos + 9 + written.readUIntBE(pos, 3);
      if (written[pos + 3] === type && written.readUInt32BE(pos + 5) === streamId) {
        payloads.push(written.subarray(pos + 9, end));
      }
    }
    return payloads;
  }

  async function credited(streamId: number): Promise<number> {
    await yieldToEventLoop();
    return sent(Http2.TYPE_WINDOW_UPDATE, streamId).reduce((sum, it) => sum + it.readUInt32BE(), 0);
  }

  function openStream() {
    const stream = connection.newStream([new Header(':method', 'GET')], true);
    receive(frame(Http2.TYPE_HEADERS, Http2.FLAG_END_HEADERS, stream.id, [0x88]));
    return stream;
  }

  return { connection, receive, sent, credited, openStream };
}

const data = (streamId: number, size: number, flags = 0) => frame(Http2.TYPE_DATA, flags, streamId, Buffer.alloc(size));

/** Takes 250 bytes of window. */
const padded = (streamId: number, size: number) =>
  frame(Http2.TYPE_DATA, Http2.FLAG_PADDED, streamId, [249 - size, ...Buffer.alloc(249)]);

describe('the windows get back exactly what DATA frames took', () => {
  test('with padding', async () => {
    const { receive, credited, openStream } = newConnection();
    const { id, source } = openStream();
    receive(padded(id, 10), padded(id, 10));
    expect(await credited(0)).toBe(500);
    expect(await credited(id)).toBe(0);

    expect(await source.read(new OkioBuffer(), 100)).toBe(20);
    expect(await credited(id)).toBe(500);
  });

  test('with nothing but padding, which no read will count', async () => {
    const { receive, credited, openStream } = newConnection();
    const { id } = openStream();
    receive(padded(id, 0), padded(id, 0));
    expect([await credited(0), await credited(id)]).toEqual([500, 500]);
  });

  test.each([
    ['pushed', 2],
    ['forgotten', 1],
  ])('on a %s stream', async (_, id) => {
    const { receive, credited } = newConnection();
    receive(data(id, 250), padded(id, 10));
    expect([await credited(0), await credited(id)]).toEqual([500, 0]);
  });

  test('after the end of a stream', async () => {
    const { receive, credited, openStream } = newConnection();
    const { id } = openStream();
    receive(data(id, 0, Http2.FLAG_END_STREAM), data(id, 500));
    expect(await credited(0)).toBe(500);
  });

  test("past a stream's window", async () => {
    const { receive, credited, openStream } = newConnection();
    const { id } = openStream();
    receive(data(id, 600), data(id, 600));
    expect(await credited(0)).toBe(1200);
  });

  test('when a body is closed unread', async () => {
    const { receive, credited, openStream } = newConnection();
    const { id, source } = openStream();
    receive(data(id, 600));
    source.close();
    expect(await credited(0)).toBe(600);
  });
});

test("pushes that add up to more than the connection's window stall no call", async () => {
  await using server = new MockWebServer();
  server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
  await server.start();
  const push = new PushPromise('GET', '/pushed', Headers.EMPTY, new MockResponse({ body: 'x'.repeat(6 << 20) }));
  const client = newClient();

  for (let i = 0; i < 3; i++) {
    server.enqueue(new MockResponse.Builder().body(`page ${i}`).addPush(push).build());
    expect(await (await get(client, server.url('/').toString())).body.string()).toBe(`page ${i}`);
  }
}, 30_000);

test('a keep-alive ping leaves at once, so a busy event loop cannot use up the time for its pong', async () => {
  const { connection, sent } = newConnection(1);
  const writePing = connection.writer.ping.bind(connection.writer);
  await new Promise<void>((resolve) => {
    connection.writer.ping = (...args) => resolve(writePing(...args));
  });
  const pings = sent(Http2.TYPE_PING, 0);
  connection.close();
  expect(pings).toHaveLength(1);
});
