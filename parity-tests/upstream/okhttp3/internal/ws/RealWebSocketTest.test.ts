import { type Call, Headers, Request } from '@okhttp-ts/okhttp';
import {
  ByteString,
  EOFException,
  IllegalArgumentException,
  IOException,
  Okio,
  ProtocolException,
  type Socket,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { RealBufferedSink, RealBufferedSource, yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { RealWebSocket } from '../../../../../okhttp/src/okhttp3/internal/ws/RealWebSocket';
import { WebSocketExtensions } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketExtensions';
import { assertThrows } from '../../../../support/assertions';
import { TaskFaker } from '../../../../support/TaskFaker';
import { WebSocketRecorder } from '../../../../support/WebSocketRecorder';
import { SeededRandom } from './SeededRandom';

const utf8 = ByteString.encodeUtf8;
const DEFLATE = Headers.of('Sec-WebSocket-Extensions', 'permessage-deflate');

let taskFaker: TaskFaker;

/** Runs what is due by `millis`, and the writes that need no task. */
async function runTasks(millis = taskFaker.nanoTime / 1e6) {
  await yieldToEventLoop();
  await taskFaker.advanceUntil(millis * 1e6);
  await yieldToEventLoop();
}

/** One end of an in-memory connection, which reads only when told to. */
class Peer {
  readonly listener: WebSocketRecorder;
  readonly source: RealBufferedSource;
  readonly sink: RealBufferedSink;
  webSocket!: RealWebSocket;
  canceled = false;

  constructor(
    private readonly name: 'client' | 'server',
    private readonly socket: Socket,
  ) {
    this.listener = new WebSocketRecorder(name);
    this.source = new RealBufferedSource(socket.source);
    this.sink = new RealBufferedSink(socket.sink);
    this.init();
  }

  get closed() {
    return this.source.closed && this.sink.closed;
  }

  init({
    pingIntervalMillis = 0,
    headers = Headers.EMPTY,
    webSocketCloseTimeout = RealWebSocket.CANCEL_AFTER_CLOSE_MILLIS,
  } = {}) {
    this.webSocket = new RealWebSocket({
      taskRunner: taskFaker.taskRunner,
      originalRequest: new Request.Builder().url('http://example.com/websocket').build(),
      listener: this.listener,
      random: new SeededRandom(),
      pingIntervalMillis,
      extensions: WebSocketExtensions.parse(headers),
      minimumDeflateSize: RealWebSocket.DEFAULT_MINIMUM_DEFLATE_SIZE,
      webSocketCloseTimeout,
    });
    if (this.name === 'client') this.webSocket.call = { cancel: () => this.cancel() } as Call;
    this.webSocket.initReaderAndWriter(this.name, this, this.name === 'client');
  }

  async writeRaw(hex: string) {
    await this.sink.write(ByteString.decodeHex(hex));
    await this.sink.emit();
  }

  async readFrame() {
    await runTasks();
    return this.webSocket.processNextFrame();
  }

  /** Reads a close frame, after which the reader must stop. */
  async readClose(code: number, reason: string) {
    expect(await this.readFrame()).toBe(false);
    await this.listener.assertClosing(code, reason);
  }

  finishReader() {
    return this.webSocket.finishReader();
  }

  cancel() {
    this.canceled = true;
    this.socket.cancel();
  }
}

describe('okhttp3.internal.ws.RealWebSocketTest', () => {
  let client: Peer;
  let server: Peer;

  beforeEach(() => {
    taskFaker = new TaskFaker();
    const [a, b] = Okio.inMemorySocketPair(8192);
    client = new Peer('client', a);
    server = new Peer('server', b);
  });

  afterEach(async () => {
    client.listener.assertExhausted();
    server.listener.assertExhausted();
    await server.source.close();
    await client.source.close();
    await runTasks();
    await Promise.all([server.webSocket.tearDown(), client.webSocket.tearDown(), runTasks()]);
    taskFaker.close();
  });

  async function clientFailsToWrite() {
    await runTasks();
    await client.listener.assertFailure(IOException, 'source is closed');
  }

  /** The client reads `hex` from the server, fails with `message`, and closes its streams. */
  async function clientRejects(hex: string, message: string) {
    await server.writeRaw(hex);
    await client.readFrame();
    await client.finishReader();
    await runTasks();
    expect(client.closed).toBe(true);
    await client.listener.assertFailure(ProtocolException, message);
  }

  test('close', async () => {
    client.webSocket.close(1000, 'Hello!');
    await server.readClose(1000, 'Hello!');
    await server.finishReader();
    server.webSocket.close(1000, 'Goodbye!');
    await client.readClose(1000, 'Goodbye!');
    await client.finishReader();
    await server.listener.assertClosed(1000, 'Hello!');
    await client.listener.assertClosed(1000, 'Goodbye!');
  });

  test('clientCloseThenMethodsReturnFalse', async () => {
    client.webSocket.close(1000, 'Hello!');
    expect(client.webSocket.close(1000, 'Hello!')).toBe(false);
    expect(client.webSocket.send('Hello!')).toBe(false);
  });

  test('clientCloseWith0Fails', () => {
    assertThrows(
      IllegalArgumentException,
      () => client.webSocket.close(0, null),
      'Code must be in range [1000,5000): 0',
    );
  });

  test('afterSocketClosedPingFailsWebSocket', async () => {
    await server.source.close();
    client.webSocket.pong(utf8('Ping!'));
    await clientFailsToWrite();
    expect(client.webSocket.send('Hello!')).toBe(false);
  });

  test('socketClosedDuringMessageKillsWebSocket', async () => {
    await server.source.close();
    expect(client.webSocket.send('Hello!')).toBe(true);
    await clientFailsToWrite();
    expect(client.webSocket.send('Hello!')).toBe(false);
    expect(client.webSocket.pong(utf8('Ping!'))).toBe(false);
  });

  test('serverCloseThenWritingPingSucceeds', async () => {
    server.webSocket.close(1000, 'Hello!');
    await client.readClose(1000, 'Hello!');
    expect(client.webSocket.pong(utf8('Pong?'))).toBe(true);
  });

  test('clientCanWriteMessagesAfterServerClose', async () => {
    server.webSocket.close(1000, 'Hello!');
    await client.readClose(1000, 'Hello!');
    expect(client.webSocket.send('Hi!')).toBe(true);
    await server.readFrame();
    await server.listener.assertTextMessage('Hi!');
  });

  test('serverCloseThenClientClose', async () => {
    server.webSocket.close(1000, 'Hello!');
    await client.readClose(1000, 'Hello!');
    expect(client.webSocket.close(1000, 'Bye!')).toBe(true);
    await client.finishReader();
    await runTasks();
    await client.listener.assertClosed(1000, 'Hello!');
    await server.readClose(1000, 'Bye!');
    await server.finishReader();
    await server.listener.assertClosed(1000, 'Bye!');
  });

  test('emptyCloseInitiatesShutdown', async () => {
    await server.writeRaw('8800');
    await client.readClose(1005, '');
    await client.finishReader();
    expect(client.webSocket.close(1000, 'Bye!')).toBe(true);
    await server.readClose(1000, 'Bye!');
    await server.finishReader();
    await client.listener.assertClosed(1005, '');
  });

  test('clientCloseClosesConnection', async () => {
    client.webSocket.close(1000, 'Hello!');
    await runTasks();
    expect(client.closed).toBe(false);
    await server.readClose(1000, 'Hello!');
    await server.finishReader();
    server.webSocket.close(1000, 'Goodbye!');
    await client.readClose(1000, 'Goodbye!');
    await client.finishReader();
    await runTasks();
    expect(client.closed).toBe(true);
    await server.listener.assertClosed(1000, 'Hello!');
    await client.listener.assertClosed(1000, 'Goodbye!');
  });

  async function unansweredCloseCancelsAt(millis: number) {
    client.webSocket.close(1000, 'Hello!');
    await runTasks();
    expect(client.canceled).toBe(false);
    await runTasks(millis - 1);
    expect(client.canceled).toBe(false);
    await runTasks(millis);
    expect(client.canceled).toBe(true);
    await client.readFrame();
    await client.listener.assertFailure(IOException, 'canceled');
  }

  test('clientCloseCancelsConnectionAfterTimeout', () => unansweredCloseCancelsAt(60_000));

  test('clientCloseCancelsConnectionAfterCustomTimeout', () => {
    client.init({ webSocketCloseTimeout: 5_000 });
    return unansweredCloseCancelsAt(5_000);
  });

  test('serverCloseClosesConnection', async () => {
    server.webSocket.close(1000, 'Hello!');
    await client.readClose(1000, 'Hello!');
    expect(client.closed).toBe(false);
    await client.finishReader();
    client.webSocket.close(1000, 'Hello!');
    await server.readClose(1000, 'Hello!');
    await server.finishReader();
    await client.listener.assertClosed(1000, 'Hello!');
    await server.listener.assertClosed(1000, 'Hello!');
  });

  test('clientAndServerCloseClosesConnection', async () => {
    server.webSocket.close(1000, 'Hello!');
    await client.readClose(1000, 'Hello!');
    expect(client.closed).toBe(false);
    client.webSocket.close(1000, 'Hi!');
    await server.readClose(1000, 'Hi!');
    await client.finishReader();
    await server.finishReader();
    await client.listener.assertClosed(1000, 'Hello!');
    await server.listener.assertClosed(1000, 'Hi!');
    await runTasks();
    expect(client.closed).toBe(true);
  });

  test('serverCloseBreaksReadMessageLoop', async () => {
    server.webSocket.send('Hello!');
    server.webSocket.close(1000, 'Bye!');
    expect(await client.readFrame()).toBe(true);
    await client.listener.assertTextMessage('Hello!');
    await client.readClose(1000, 'Bye!');
  });

  test('protocolErrorBeforeCloseSendsFailure', async () => {
    await clientRejects('0a00', 'Control frames must be final.');
    await server.readFrame();
    await server.listener.assertFailure();
  });

  test('protocolErrorInCloseResponseClosesConnection', async () => {
    client.webSocket.close(1000, 'Hello');
    await server.readClose(1000, 'Hello');
    expect(client.closed).toBe(false);
    await clientRejects('888760b420bb635c68de0cd84f', 'Server-sent frames must not be masked.');
  });

  test('protocolErrorAfterCloseDoesNotSendClose', async () => {
    client.webSocket.close(1000, 'Hello!');
    await server.readClose(1000, 'Hello!');
    expect(client.closed).toBe(false);
    await clientRejects('0a00', 'Control frames must be final.');
  });

  test('networkErrorReportedAsFailure', async () => {
    await server.sink.close();
    await client.readFrame();
    await client.listener.assertFailure(EOFException);
  });

  test('closeThrowingFailsConnection', async () => {
    await server.source.close();
    client.webSocket.close(1000, null);
    await clientFailsToWrite();
  });

  test('closeMessageAndConnectionCloseThrowingDoesNotMaskOriginal', async () => {
    await server.source.close();
    client.webSocket.close(1000, 'Bye!');
    await clientFailsToWrite();
    await client.finishReader();
    expect(client.closed).toBe(true);
  });

  async function pingPongAt(millis: number) {
    await runTasks(millis);
    await server.readFrame();
    await client.readFrame();
  }

  const noPong = (successes: number) =>
    `sent ping but didn't receive pong within 500ms (after ${successes} successful ping/pongs)`;

  test('pingOnInterval', async () => {
    client.init({ pingIntervalMillis: 500 });
    for (const count of [1, 2, 3]) {
      await pingPongAt(500 * count);
      expect([server.webSocket.receivedPingCount(), client.webSocket.receivedPongCount()]).toEqual([count, count]);
    }
  });

  test('unacknowledgedPingFailsConnection', async () => {
    client.init({ pingIntervalMillis: 500 });
    await runTasks(500);
    await runTasks(1000);
    await client.listener.assertFailure(SocketTimeoutException, noPong(0));
  });

  test('unexpectedPongsDoNotInterfereWithFailureDetection', async () => {
    client.init({ pingIntervalMillis: 500 });
    for (const payload of ['pong 1', 'pong 2', 'pong 3']) {
      server.webSocket.pong(utf8(payload));
      await client.readFrame();
    }
    await pingPongAt(500);
    await runTasks(1000);
    await runTasks(1500);
    await client.listener.assertFailure(SocketTimeoutException, noPong(1));
  });

  /** Sends `length` letters from the server, and returns how many bytes that took. */
  async function wireSize(length: number, headers: Headers) {
    client.init({ headers });
    server.init({ headers });
    server.webSocket.send('a'.repeat(length));
    await client.source.request(1);
    const size = client.source.buffer.size;
    expect(await client.readFrame()).toBe(true);
    await client.listener.assertTextMessage('a'.repeat(length));
    return size;
  }

  test('messagesNotCompressedWhenNotConfigured', async () => {
    expect(await wireSize(1024, Headers.EMPTY)).toBeGreaterThan(1024);
  });

  test('messagesCompressedWhenConfigured', async () => {
    expect(await wireSize(1024, DEFLATE)).toBeLessThan(1024);
  });

  test('smallMessagesNotCompressed', async () => {
    expect(await wireSize(1023, DEFLATE)).toBeGreaterThan(1023);
  });
});
