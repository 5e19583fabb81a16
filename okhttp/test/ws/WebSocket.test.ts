import { AsyncLocalStorage } from 'node:async_hooks';
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, promisify } from 'node:util';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { Request, RequestBody, type WebSocketListener } from '@okhttp-ts/okhttp';
import { ByteString, IllegalArgumentException, IOException, ProtocolException } from '@okhttp-ts/okio';
import { assertThrows } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { WebSocketRecorder } from '../../../parity-tests/support/WebSocketRecorder';
import { LinkedBlockingQueue } from '../../src/java/BlockingQueue';
import { CountDownLatch } from '../../src/java/CountDownLatch';
import { WebSocketProtocol } from '../../src/okhttp3/internal/ws/WebSocketProtocol';

const clientTestRule = new OkHttpClientTestRule();
let server: MockWebServer;
let clientEvents: WebSocketRecorder;
let serverEvents: WebSocketRecorder;

beforeEach(async () => {
  server = new MockWebServer();
  await server.start();
  clientEvents = new WebSocketRecorder('client');
  serverEvents = new WebSocketRecorder('server');
});

afterEach(() => server.close());

const upgrade = (extensions = 'permessage-deflate') =>
  new MockResponse.Builder().webSocketUpgrade(serverEvents).addHeader('Sec-WebSocket-Extensions', extensions);

function connect(listener: WebSocketListener.Like = clientEvents, client = clientTestRule.newClient()) {
  return client.newWebSocket(new Request({ url: server.url('/') }), listener);
}

async function open(...args: Parameters<typeof connect>) {
  server.enqueue(upgrade().build());
  return { client: connect(...args), peer: await serverEvents.assertOpen() };
}

describe('listeners', () => {
  test('a promise holds back the next event', async () => {
    const events = new LinkedBlockingQueue<string>();
    const gate = new CountDownLatch(1);
    const { peer } = await open({
      onMessage: (_webSocket, message) => (events.add(String(message)), gate.await()),
      onClosing: (webSocket, code) => webSocket.close(code),
      onClosed: () => events.add('closed'),
    });
    peer.send('a');
    peer.send('b');
    peer.close(1000);
    expect(await events.take()).toBe('a');
    expect(await events.poll(50)).toBeNull();
    gate.countDown();
    expect([await events.take(), await events.take()]).toEqual(['b', 'closed']);
  });

  test('a rejection fails the WebSocket, and nothing follows', async () => {
    const { peer } = await open();
    await clientEvents.assertOpen();
    const error = new Error('boom');
    clientEvents.setNextEventDelegate({ onMessage: () => Promise.reject(error) });
    peer.send('a');
    peer.send('b');
    await clientEvents.assertFailure(error);
    await serverEvents.assertFailure();
    clientEvents.assertExhausted();
  });

  test('a promise from the last event does not hold the connection', async () => {
    const gate = new CountDownLatch(1);
    const { peer } = await open({ onOpen: (webSocket) => webSocket.close(1000), onClosed: () => gate.await() });
    await serverEvents.assertClosing(1000, '');
    peer.close(1000);
    await clientTestRule.ensureAllConnectionsReleased();
    gate.countDown();
  });

  test('a failure of the last event is logged', async () => {
    const error = new Error('boom');
    const { peer } = await open({ onFailure: () => Promise.reject(error) });
    peer.cancel();
    expect(await clientTestRule.takeUncaughtException()).toBe(error);
  });

  test('run in the async context of newWebSocket, whoever causes the event', async () => {
    const storage = new AsyncLocalStorage<string>();
    const seen = new LinkedBlockingQueue<string | undefined>();
    const record = () => seen.add(storage.getStore());
    const listener = { onOpen: record, onMessage: record, onClosing: record, onClosed: record };
    const { client, peer } = await storage.run('creator', () => open(listener));
    peer.send('a');
    peer.close(1000);
    for (let i = 0; i < 3; i++) expect(await seen.take()).toBe('creator');
    await sleep(1);
    storage.run('closer', () => client.close(1000));
    expect(await seen.take()).toBe('creator');
  });
});

describe('bad data from the server', () => {
  test.each([
    ['an invalid frame', '8300', ProtocolException],
    ['corrupt compressed data', 'c103ffffff', IOException],
    ['a frame one byte over the default limit', '827f0000000006400001', ProtocolException],
  ])('%s ends in onFailure', async (_name, hex, type) => {
    server.dispatcher = (request) =>
      upgrade()
        .setHeader('Sec-WebSocket-Accept', WebSocketProtocol.acceptHeader(request.headers.get('Sec-WebSocket-Key')!))
        .body(ByteString.decodeHex(hex))
        .removeHeader('Content-Length')
        .build();
    const webSocket = connect();
    await clientEvents.assertOpen();
    await clientEvents.assertFailure(type);
    expect(webSocket.send('a')).toBe(false);
  });

  test('the size limit is adjustable, and counts inflated bytes', async () => {
    const { peer } = await open(
      clientEvents,
      clientTestRule.newClientBuilder().maxWebSocketMessageSize(100_000).build(),
    );
    await clientEvents.assertOpen();
    peer.send('a'.repeat(100_000));
    peer.send('a'.repeat(100_001));
    await clientEvents.assertTextMessage('a'.repeat(100_000));
    await clientEvents.assertFailure(
      ProtocolException,
      'Message is larger than maxWebSocketMessageSize (100000 bytes)',
    );
  });

  test('a close from before the handshake still goes out if the extensions are refused', async () => {
    server.enqueue(upgrade('unknown').build());
    const webSocket = connect();
    webSocket.send('dropped');
    webSocket.close(1000, 'early');
    await serverEvents.assertOpen();
    await serverEvents.assertClosing(1000, 'early');
    await clientEvents.assertOpen();
    webSocket.cancel();
    await clientEvents.assertFailure();
  });
});

test('messages from before the handshake are sent in order, and an array is copied', async () => {
  server.enqueue(upgrade().build());
  const webSocket = connect();
  const bytes = Uint8Array.of(1);
  webSocket.send('a');
  webSocket.send(bytes);
  bytes[0] = 2;
  await serverEvents.assertOpen();
  await serverEvents.assertTextMessage('a');
  await serverEvents.assertBinaryMessage(ByteString.of(1));
  await clientEvents.assertOpen();
  webSocket.cancel();
  await clientEvents.assertFailure();
});

test('cancel() works on the server side too', async () => {
  const { peer } = await open();
  await clientEvents.assertOpen();
  peer.cancel();
  await serverEvents.assertFailure();
  await clientEvents.assertFailure();
});

test('bad arguments are named', async () => {
  const { client } = await open();
  assertThrows(
    TypeError,
    () => client.send({} as never),
    'message must be a string, ByteString or Uint8Array but was Object',
  );
  assertThrows(TypeError, () => client.close(undefined as never), 'code must be an integer but was undefined');
  assertThrows(TypeError, () => connect((() => {}) as never), 'listener must be a WebSocketListener but was function');
  const post = new Request({ url: server.url('/'), body: RequestBody.create('') });
  assertThrows(
    IllegalArgumentException,
    () => clientTestRule.newClient().newWebSocket(post, {}),
    'Request must be GET: POST',
  );
  expect(inspect(client)).toBe(`WebSocket http://localhost:${server.port}/...`);
  await clientEvents.assertOpen();
  client.cancel();
  await clientEvents.assertFailure();
});

test('an open WebSocket keeps the process alive, and a closed one does not', async () => {
  server.enqueue(upgrade().build());
  const script = `
    const { OkHttpClient, Request } = require('@okhttp-ts/okhttp');
    new OkHttpClient.Builder().pingInterval(600_000).build().newWebSocket(new Request({ url: '${server.url('/')}' }), {
      onOpen: (webSocket) => webSocket.send('ready'),
      onMessage: (webSocket, message) => webSocket.close(1000, message),
      onClosed: (_, code) => console.log(code),
    });`;
  const child = promisify(execFile)(process.execPath, ['-r', 'ts-node/register', '-e', script]);
  await Promise.race([server.takeRequest(), child]);
  const peer = await serverEvents.assertOpen();
  await serverEvents.assertTextMessage('ready');
  await sleep(200);
  peer.send('late');
  await serverEvents.assertClosing(1000, 'late');
  peer.close(4000);
  expect((await child).stdout).toBe('4000\n');
}, 120_000);
