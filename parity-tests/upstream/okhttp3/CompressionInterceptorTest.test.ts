import { CompressionInterceptor, Gzip, Protocol, Request, Response, ResponseBody } from '@okhttp-ts/okhttp';
import { gzipped } from '../../support/gzipped';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();

/** Makes a call that a second interceptor answers, in place of the network. */
function callThrough(interceptor: CompressionInterceptor, encoding: string, body: ResponseBody) {
  return rule
    .newClientBuilder()
    .addInterceptor(interceptor)
    .addInterceptor((chain) =>
      new Response.Builder()
        .request(chain.request())
        .protocol(Protocol.HTTP_1_1)
        .code(200)
        .message('OK')
        .header('Content-Encoding', encoding)
        .body(body)
        .build(),
    )
    .build()
    .newCall(new Request({ url: 'https://localhost/robots.txt' }))
    .execute();
}

describe('okhttp3.CompressionInterceptorTest', () => {
  test('emptyDoesntChangeRequestOrResponse', async () => {
    const response = await callThrough(new CompressionInterceptor(), 'piedpiper', ResponseBody.create('Hello'));
    expect(response.request.header('Accept-Encoding')).toBeNull();
    expect(response.header('Content-Encoding')).toBe('piedpiper');
    expect(await response.body.string()).toBe('Hello');
  });

  test('gzipThroughCall', async () => {
    const response = await callThrough(
      new CompressionInterceptor(Gzip),
      'gzip',
      ResponseBody.create(gzipped('Hello'), null, -1),
    );
    expect(response.request.header('Accept-Encoding')).toBe('gzip');
    expect(response.header('Content-Encoding')).toBeNull();
    expect(await response.body.string()).toBe('Hello');
  });
});
