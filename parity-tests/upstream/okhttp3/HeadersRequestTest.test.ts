import { Headers, Protocol, Request } from '@okhttp-ts/okhttp';
import { Http2ExchangeCodec } from '../../../okhttp/src/okhttp3/internal/http2/Http2ExchangeCodec';
import { headerEntries } from '../../support/headerEntries';

const request = (headers: Record<string, string>) => new Request({ url: 'http://square.com/', headers });

describe('okhttp3.HeadersRequestTest', () => {
  test('readNameValueBlockDropsForbiddenHeadersHttp2', () => {
    const block = Headers.of({ ':status': '200 OK', ':version': 'HTTP/1.1', connection: 'close' });
    const { headers } = Http2ExchangeCodec.readHttp2HeadersList(block, Protocol.HTTP_2).request(request({})).build();
    expect(headers.size).toBe(1);
    expect(headers.name(0)).toBe(':version');
    expect(headers.value(0)).toBe('HTTP/1.1');
  });

  test('http2HeadersListDropsForbiddenHeadersHttp2', () => {
    const forbidden = request({ Connection: 'upgrade', Upgrade: 'websocket', Host: 'square.com', TE: 'gzip' });
    expect(Http2ExchangeCodec.http2HeadersList(forbidden)).toEqual(
      headerEntries(':method', 'GET', ':path', '/', ':authority', 'square.com', ':scheme', 'http'),
    );
  });

  test('http2HeadersListDontDropTeIfTrailersHttp2', () => {
    expect(Http2ExchangeCodec.http2HeadersList(request({ TE: 'trailers' }))).toEqual(
      headerEntries(':method', 'GET', ':path', '/', ':scheme', 'http', 'te', 'trailers'),
    );
  });
});
