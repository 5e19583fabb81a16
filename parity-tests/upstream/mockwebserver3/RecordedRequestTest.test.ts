import { Headers, InetAddress, Socket } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { MockWebServerSocket } from '../../../mockwebserver/src/mockwebserver3/internal/MockWebServerSocket';
import {
  decodeRequestLine,
  recordedRequest,
} from '../../../mockwebserver/src/mockwebserver3/internal/RecordedRequestFactory';

/** Records a request as if it had come to port 80 of `address`. The socket is never connected. */
function record(line: string | null, address = InetAddress.parse('127.0.0.1', '127.0.0.1')!, headers = Headers.EMPTY) {
  class FakeSocket extends Socket {
    override get localAddress() {
      return address;
    }

    override get localPort() {
      return 80;
    }
  }
  return recordedRequest({
    requestLine: decodeRequestLine(line),
    headers,
    chunkSizes: [],
    body: ByteString.EMPTY,
    connectionIndex: 0,
    exchangeIndex: 0,
    socket: new MockWebServerSocket(new FakeSocket()),
  });
}

describe('mockwebserver3.RecordedRequestTest', () => {
  for (const name of ['testIPv4', 'testUsesLocal']) {
    test(name, () => expect(String(record(null).url)).toBe('http://127.0.0.1/'));
  }

  test('testAuthorityForm', () => {
    const { target, url } = record('CONNECT example.com:8080 HTTP/1.1');
    expect(target).toBe('example.com:8080');
    expect(String(url)).toBe('http://example.com:8080/');
  });

  test('testAbsoluteForm', () => {
    const { target, url } = record('GET http://example.com:8080/index.html HTTP/1.1');
    expect(target).toBe('http://example.com:8080/index.html');
    expect(String(url)).toBe(target);
  });

  test('testAsteriskForm', () => {
    const { target, url } = record('OPTIONS * HTTP/1.1');
    expect(target).toBe('*');
    expect(String(url)).toBe('http://127.0.0.1/');
  });

  test('testIpv6', () => {
    expect(String(record(null, InetAddress.parse('::1', '::1')!).url)).toBe('http://[::1]/');
  });

  test('testHostname', () => {
    const address = InetAddress.parse('::1', 'host-from-address.com')!;
    const { url } = record(null, address, Headers.of('Host', 'host-from-header.com'));
    expect(String(url)).toBe('http://host-from-header.com/');
  });
});
