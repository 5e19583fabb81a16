import { Protocol, Request, Response } from '@okhttp-ts/okhttp';
import { promisesBody } from '../../../okhttp/src/okhttp3/internal/http/HttpHeaders';
import { HttpMethod } from '../../../okhttp/src/okhttp3/internal/http/HttpMethod';

describe('okhttp3.PublicInternalApiTest', () => {
  test('permitsRequestBody', () => {
    expect(HttpMethod.permitsRequestBody('POST')).toBe(true);
    expect(HttpMethod.permitsRequestBody('GET')).toBe(false);
  });

  test('requiresRequestBody', () => {
    expect(HttpMethod.requiresRequestBody('PUT')).toBe(true);
    expect(HttpMethod.requiresRequestBody('GET')).toBe(false);
  });

  // Upstream's `hasBody` is a deprecated name for `promisesBody`.
  test('hasBody', () => {
    const request = new Request({ url: 'http://example.com' });
    expect(
      promisesBody(new Response.Builder().request(request).protocol(Protocol.HTTP_2).code(200).message('OK').build()),
    ).toBe(true);
  });
});
