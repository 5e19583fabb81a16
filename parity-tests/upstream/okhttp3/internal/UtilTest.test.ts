import { InetAddress, InetSocketAddress, ServerSocket, Socket } from '@okhttp-ts/okhttp';
import { IllegalArgumentException, IllegalStateException, IOException, Okio, TimeUnit } from '@okhttp-ts/okio';
import { checkDuration } from '../../../../okhttp/src/okhttp3/internal/UtilJvm';
import { assertThrows } from '../../../support/assertions';

function expectChecks(checkMillis: (millis: number) => number, checkOneNanosecond: () => number) {
  expect(checkMillis(0)).toBe(0);
  expect(checkMillis(1)).toBe(1);
  assertThrows(IllegalStateException, () => checkMillis(-1), 'timeout < 0');
  assertThrows(IllegalArgumentException, checkOneNanosecond, 'timeout too small');
  assertThrows(IllegalArgumentException, () => checkMillis(2 ** 31), 'timeout too large');
}

describe('okhttp3.internal.UtilTest', () => {
  // Upstream finds out with a read of one millisecond. Node reports a socket's end unasked.
  test('socketIsHealthy', async () => {
    const server = new ServerSocket();
    const socket = new Socket();
    try {
      await server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      await socket.connect(server.localSocketAddress!);
      const peer = await server.accept();
      const source = Okio.buffer(socket.asOkioSocket().source);
      expect(socket.isEnded).toBe(false);

      peer.close();
      await Promise.resolve(source.exhausted()).catch((e) => expect(e).toBeInstanceOf(IOException));
      expect(socket.isEnded).toBe(true);
    } finally {
      socket.close();
      server.close();
    }
  });

  const inMillis = (millis: number) => checkDuration('timeout', millis, TimeUnit.MILLISECONDS);
  test('testDurationTimeUnit', () => expectChecks(inMillis, () => checkDuration('timeout', 1, TimeUnit.NANOSECONDS)));
  // A duration is a number of milliseconds, which may have a fraction.
  test('testDurationDuration', () => expectChecks(inMillis, () => inMillis(1e-6)));
});
