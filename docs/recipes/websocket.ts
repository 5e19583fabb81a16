// Exchanges a message over a WebSocket, and closes it cleanly.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(
    new MockResponse.Builder()
      .webSocketUpgrade({
        onMessage: (webSocket, message) => webSocket.send(message),
        onClosing: (webSocket) => webSocket.close(1000),
      })
      .build(),
  );

  const received: unknown[] = [];
  const closeCode = await new Promise<number>((resolve, reject) => {
    new OkHttpClient().newWebSocket(new Request({ url: server.url('/echo') }), {
      onOpen: (webSocket) => webSocket.send('hello'),
      onMessage(webSocket, message) {
        received.push(message);
        webSocket.close(1000, 'done');
      },
      onClosed: (_webSocket, code) => resolve(code),
      onFailure: (_webSocket, error) => reject(error),
    });
  });

  console.log(received, closeCode);
  assert.deepEqual(received, ['hello']);
  assert.equal(closeCode, 1000);
}

void main();
