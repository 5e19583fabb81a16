import type { Request } from '@okhttp-ts/okhttp';
import { Main } from '../../../../okhttp/src/okhttp3/curl/Main';
import { contentOf } from '../../../support/requestBodies';

const FORM = 'application/x-www-form-urlencoded; charset=utf-8';

/** Builds a request without sending it, and checks its method and URL. */
async function requestOf(method: string, ...args: string[]) {
  const main = new Main();
  main.parse([...args, 'http://example.com']);
  const request = await main.createRequest();
  expect(request.method).toBe(method);
  expect(request.url.toString()).toBe('http://example.com/');
  return request;
}

async function assertSendsFoo({ body }: Request, contentType: string) {
  expect(String(body!.contentType())).toBe(contentType);
  expect((await contentOf(body!)).readUtf8()).toBe('foo');
}

describe('okhttp3.curl.MainTest', () => {
  test('simple', async () => {
    expect((await requestOf('GET')).body).toBeNull();
  });

  test('put', async () => {
    const request = await requestOf('PUT', '-X', 'PUT', '-d', 'foo');
    expect(await request.body!.contentLength()).toBe(3);
  });

  test('dataPost', async () => assertSendsFoo(await requestOf('POST', '-d', 'foo'), FORM));

  test('dataPut', async () => assertSendsFoo(await requestOf('PUT', '-d', 'foo', '-X', 'PUT'), FORM));

  test('contentTypeHeader', async () => {
    const request = await requestOf('POST', '-d', 'foo', '-H', 'Content-Type: application/json');
    await assertSendsFoo(request, 'application/json; charset=utf-8');
  });

  test('referer', async () => {
    const request = await requestOf('GET', '-e', 'foo');
    expect(request.header('Referer')).toBe('foo');
    expect(request.body).toBeNull();
  });

  test('userAgent', async () => {
    const request = await requestOf('GET', '-A', 'foo');
    expect(request.header('User-Agent')).toBe('foo');
    expect(request.body).toBeNull();
  });

  test('defaultUserAgent', async () => {
    expect((await requestOf('GET')).header('User-Agent')).toMatch(/^okcurl\//);
  });

  test('headerSplitWithDate', async () => {
    const date = 'Mon, 18 Aug 2014 15:16:06 GMT';
    expect((await requestOf('GET', '-H', `If-Modified-Since: ${date}`)).header('If-Modified-Since')).toBe(date);
  });
});
