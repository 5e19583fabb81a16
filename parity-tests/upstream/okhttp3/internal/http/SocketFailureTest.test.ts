import { MockResponse } from '@okhttp-ts/mockwebserver';
import { IOException, Request, type Socket } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../../support/assertions';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { TestLogHandler } from '../../../../support/TestLogHandler';

// The server warns of connections that end before a request does.
new TestLogHandler('mockwebserver3.MockWebServer');
const clientTestRule = new OkHttpClientTestRule();

describe('okhttp3.internal.http.SocketFailureTest', () => {
  test('socketFailureOnLargeRequestHeaders', async () => {
    const server = await clientTestRule.newServer();
    server.enqueue(new MockResponse());
    server.enqueue(new MockResponse());
    let socket: Socket;
    let shouldClose = false;
    const client = clientTestRule
      .newClientBuilder()
      .eventListener({
        connectionAcquired: (_, connection) => void (socket = connection.socket()),
        requestHeadersStart: () => void (shouldClose && socket.close()),
      })
      .build();
    const request = new Request.Builder().url(server.url('/'));
    await (await client.newCall(request.build()).execute()).body.string();

    // A head this large is written, and fails, before the request is finished.
    shouldClose = true;
    for (let i = 0; i < 32; i++) request.addHeader(`name-${i}`, `value-${i}-${'0'.repeat(1024)}`);
    await assertFails(IOException, () => client.newCall(request.build()).execute(), /^Socket (is )?closed$/);
  });
});
