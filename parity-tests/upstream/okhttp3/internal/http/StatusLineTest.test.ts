import { Protocol, ProtocolException } from '@okhttp-ts/okhttp';
import { StatusLine } from '../../../../../okhttp/src/okhttp3/internal/http/StatusLine';
import { assertThrows } from '../../../../support/assertions';

describe('okhttp3.internal.http.StatusLineTest', () => {
  test.each([
    ['parse', 'HTTP/1.1 200 Temporary Redirect', Protocol.HTTP_1_1, 200, 'Temporary Redirect'],
    ['emptyMessage', 'HTTP/1.1 503 ', Protocol.HTTP_1_1, 503, ''],
    ['emptyMessageAndNoLeadingSpace', 'HTTP/1.1 503', Protocol.HTTP_1_1, 503, ''],
    ['shoutcast', 'ICY 200 OK', Protocol.HTTP_1_0, 200, 'OK'],
  ])('%s', (_, line, protocol, code, message) => {
    const parsed = StatusLine.parse(line);
    expect(parsed.protocol).toBe(protocol);
    expect(parsed.code).toBe(code);
    expect(parsed.message).toBe(message);
  });

  test.each([
    ['missingProtocol', ['', ' ', '200 OK', ' 200 OK']],
    ['protocolVersions', ['2.0 ', '2.1 ', '-.1 ', '1.- ', '0.1 ', '101 ', '1.1_'].map((it) => `HTTP/${it}200 OK`)],
    [
      'nonThreeDigitCode',
      [' OK', '2 OK', '20 OK', '2000 OK', 'two OK', '2', '2000', 'two'].map((it) => `HTTP/1.1 ${it}`),
    ],
    ['truncated', [0, 1, 6, 7, 8, 9, 10, 11].map((length) => 'HTTP/1.1 200'.slice(0, length))],
    ['wrongMessageDelimiter', ['HTTP/1.1 200_']],
  ])('%s', (_, lines) => {
    for (const line of lines)
      assertThrows(ProtocolException, () => StatusLine.parse(line), `Unexpected status line: ${line}`);
  });
});
