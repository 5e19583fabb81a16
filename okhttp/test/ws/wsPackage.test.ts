// Both ends against the `ws` package, on loopback.
import { randomBytes } from 'node:crypto';
import { on, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { Request } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { type ServerOptions, WebSocket as Ws, WebSocketServer } from 'ws';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { WebSocketRecorder } from '../../../parity-tests/support/WebSocketRecorder';

const clientTestRule = new OkHttpClientTestRule();
const TEXTS = ['', 'héllo 🍩', 'repeat me '.repeat(300), 'repeat me '.repeat(301)];
const SIZES = [0, 1, 125, 126, 127, 128, 131, 1023, 1024, 65535, 65536, 300_001];
const LARGE = 16 * 1024 * 1024;

/** Runs the same conversation whichever of the two connected. */
async function converse(ours: WebSocketRecorder, theirs: Ws, large: Buffer) {
  const inbox = on(theirs, 'message');
  const webSocket = await ours.assertOpen();

  for (const text of TEXTS) {
    webSocket.send(text);
    const [data, isBinary] = (await inbox.next()).value;
    expect([String(data), isBinary]).toEqual([text, false]);
    theirs.send(text);
    await ours.assertTextMessage(text);
  }

  for (const bytes of [...SIZES.map((size) => randomBytes(size)), large]) {
    expect(webSocket.send(bytes)).toBe(true);
    const [data, isBinary] = (await inbox.next()).value;
    expect([bytes.equals(data), isBinary]).toEqual([true, true]);
    theirs.send(bytes);
    await ours.assertBinaryMessage(ByteString.of(bytes));
  }
  expect(webSocket.queueSize()).toBe(0);

  // The fragments split a character, and have a ping between them.
  const fragmented = Buffer.from(`${'a'.repeat(2000)}🍩z`);
  theirs.send(fragmented.subarray(0, 2002), { binary: false, fin: false });
  theirs.ping('between');
  expect(String((await once(theirs, 'pong'))[0])).toBe('between');
  theirs.send(fragmented.subarray(2002), { binary: false, fin: true });
  await ours.assertTextMessage(String(fragmented));

  const closed = once(theirs, 'close');
  webSocket.close(4000, 'done');
  await ours.assertClosing(4000, 'done');
  await ours.assertClosed(4000, 'done');
  expect((await closed).map(String)).toEqual(['4000', 'done']);
}

describe.each<[string, ServerOptions['perMessageDeflate'], string]>([
  ['no compression', false, ''],
  ['context takeover', { threshold: 0 }, 'permessage-deflate'],
  [
    'no context takeover',
    { threshold: 0, clientNoContextTakeover: true, serverNoContextTakeover: true },
    'permessage-deflate; client_no_context_takeover; server_no_context_takeover',
  ],
])('%s', (_name, perMessageDeflate, extensions) => {
  const large = Buffer.alloc(LARGE, randomBytes(1001));

  test('the client against a ws server', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0, perMessageDeflate });
    try {
      await once(server, 'listening');
      const events = new WebSocketRecorder('client');
      const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      clientTestRule.newClient().newWebSocket(new Request({ url }), events);
      const [theirs] = await once(server, 'connection');
      expect(theirs.extensions).toBe(extensions.split(';')[0]);
      await converse(events, theirs, large);
    } finally {
      for (const client of server.clients) client.terminate();
      server.close();
    }
  });

  test('a ws client against MockWebServer', async () => {
    await using server = new MockWebServer();
    await server.start();
    const events = new WebSocketRecorder('server');
    const response = new MockResponse.Builder().webSocketUpgrade(events);
    if (extensions !== '') response.addHeader('Sec-WebSocket-Extensions', extensions);
    server.enqueue(response.build());

    const theirs = new Ws(`ws://127.0.0.1:${server.port}/`, { perMessageDeflate });
    await once(theirs, 'open');
    expect(theirs.extensions).toBe(extensions.split(';')[0]);
    await converse(events, theirs, large);
  });
});
