import net from 'node:net';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Request, RequestBody, Socket, SocketTimeoutException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../support/assertions';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';

const clientTestRule = new OkHttpClientTestRule();
const WRITE_TIMEOUT_MILLIS = 200;

/** Each write takes far longer than the write timeout. It would succeed if it were given the time. */
class SlowSocket extends net.Socket {
  override _write(...args: Parameters<net.Socket['_write']>): void {
    this.later(() => super._write(...args));
  }

  override _writev(...args: Parameters<Required<net.Socket>['_writev']>): void {
    this.later(() => super._writev!(...args));
  }

  private later(write: () => void): void {
    const timer = setTimeout(write, 25 * WRITE_TIMEOUT_MILLIS);
    this.once('close', () => clearTimeout(timer));
  }
}

describe('okhttp3.WriteTimeoutDuringWriteToTest', () => {
  test('delayedSocketWritesHonorWriteTimeout', async () => {
    const server = await clientTestRule.newServer();
    server.enqueue(new MockResponse());
    const client = clientTestRule
      .newClientBuilder()
      .writeTimeout(WRITE_TIMEOUT_MILLIS)
      .socketFactory(() => new Socket(new SlowSocket()))
      .build();

    const call = client.newCall(new Request({ url: server.url('/'), body: RequestBody.create('test') }));
    await assertFails(SocketTimeoutException, () => call.execute());
    expect(server.requestCount).toBe(0);
  });
});
