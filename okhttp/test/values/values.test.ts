import {
  CacheControl,
  Challenge,
  Charset,
  Cookie,
  Credentials,
  FormBody,
  Headers,
  HttpUrl,
  MediaType,
  MultipartBody,
  MultipartReader,
  Request,
  RequestBody,
  ResponseBody,
} from '@okhttp-ts/okhttp';
import {
  IllegalArgumentException,
  IndexOutOfBoundsException,
  ProtocolException,
  RuntimeException,
} from '@okhttp-ts/okio';
import { inspect } from 'node:util';

const url = HttpUrl.get('https://example.com/a?b=c');

describe('console.log shows no credentials', () => {
  const secretUrl = HttpUrl.get('https://jesse:hunter2@example.com/');
  const headers = Headers.of('Authorization', 'hunter2');
  const form = new FormBody.Builder().add('password', 'hunter2');
  const multipart = new MultipartBody.Builder().addFormDataPart('password', 'hunter2');
  const request = new Request({ url: secretUrl, headers, body: form.build() });
  const cookie = Cookie.parse(url, 'session=hunter2')!;
  const values = [secretUrl, headers, cookie, request].flatMap((it) => [it, it.newBuilder()]);

  test.each([...values, form, form.build(), multipart, multipart.build()].map((it) => [it]))('value %#', (value) => {
    expect(inspect(value, { depth: null })).not.toMatch(/hunter2|jesse|68 75 6e/);
  });

  test('and is short', () => {
    expect(inspect(secretUrl)).toBe('HttpUrl(https://██@example.com/)');
    expect(inspect(cookie)).toBe('Cookie(session=██; path=/)');
    expect(inspect(MediaType.get('a/b'))).toBe('MediaType(a/b)');
  });
});

test.each<[string, (value: never) => unknown]>([
  ['url', (it) => HttpUrl.get(it)],
  ['link', (it) => url.resolve(it)],
  ['value', (it) => url.newBuilder().addQueryParameter('a', it)],
  ['pathSegment', (it) => url.newBuilder().addPathSegment(it)],
  ['mediaType', (it) => MediaType.parse(it)],
  ['url', (it) => Cookie.parse(it, 'a=b')],
  ['password', (it) => Credentials.basic('a', it)],
  ['value', (it) => new FormBody.Builder().add('a', it)],
  ['value', (it) => new MultipartBody.Builder().addFormDataPart('a', it)],
  ['body', (it) => new MultipartBody.Builder().addFormDataPart('a', 'b', it)],
  ['content', (it) => RequestBody.create(it)],
  ['charsetName', (it) => Charset.forName(it)],
  ['type', (it) => new Request.Builder().tag(it, 1)],
])('a wrong %s is a TypeError that names it', (name, use) => {
  for (const value of [undefined, 5]) {
    expect(() => use(value as never)).toThrow(TypeError);
    expect(() => use(value as never)).toThrow(new RegExp(`^${name} must be`));
  }
});

test('a URL is JSON as its text', () => expect(JSON.stringify({ url })).toBe('{"url":"https://example.com/a?b=c"}'));

test('an index out of range is refused', () => {
  const form = new FormBody.Builder().build();
  for (const use of [() => url.queryParameterName(1), () => url.queryParameterValue(-1), () => form.name(0)]) {
    expect(use).toThrow(IndexOutOfBoundsException);
  }
});

test('header names match in any case', () => expect(Headers.of('Accept', 'a').names().has('ACCEPT')).toBe(true));

test('Basic credentials are ISO-8859-1 unless a challenge says otherwise', () => {
  const challenge = new Challenge('Basic', 'realm');
  expect(Credentials.basic('rôle', '🍩', challenge.charset)).toBe('Basic cvRsZTo/');
  expect(Credentials.basic('rôle', '', challenge.withCharset(Charset.UTF_8).charset)).toBe('Basic csO0bGU6');
});

test('a label that starts with ! is no exception rule', () => {
  expect(HttpUrl.get('http://!/').topPrivateDomain()).toBeNull();
  expect(HttpUrl.get('http://a.b.!/').topPrivateDomain()).toBe('b.!');
});

test('case is folded one character at a time, as on the JVM', () => {
  expect(Cookie.parse(url, 'a=b; \u017fameS\u0130te=x')!.sameSite).toBe('x');
});

test('dropping a line break does not join two halves of a surrogate pair', () => {
  expect(url.resolve('#\ud83d\r\ude00')!.fragment).toBe('??');
});

test('a multipart response needs a boundary', () => {
  expect(() => new MultipartReader(ResponseBody.create('', 'multipart/mixed'))).toThrow(ProtocolException);
});

describe('differences from upstream', () => {
  test('a refused path segment leaves the builder unchanged', () => {
    const builder = url.newBuilder();
    expect(() => builder.setEncodedPathSegment(0, '%2e')).toThrow(IllegalArgumentException);
    expect(builder.build()).toEqual(url);
  });

  test('an IPv6 address with a group after a full gap is an invalid host', () => {
    expect(HttpUrl.parse('http://[0:0:0:0:0:0:0::0]/')).toBeNull();
  });

  test('an unclosed quote in Cache-Control runs to the end', () => {
    expect(CacheControl.parse(Headers.of('Cache-Control', 'public, max-age="5'))).toMatchObject({
      isPublic: true,
      maxAgeSeconds: 5,
    });
  });

  test('dates have ASCII digits and a common zone', () => {
    const time = (text: string) =>
      new Headers.Builder().addUnsafeNonAscii('a', `Thu, ${text}`).build().getDate('a')?.getTime();
    expect(time('01 Jan 1970 01:00:00 CET')).toBe(0);
    for (const text of ['٠1 Jan 1970 00:00:00 GMT', '01 Jan 1E3 00:00:00 GMT', '01 Jan 1970 00:00:00 VET']) {
      expect(time(text)).toBeUndefined();
    }
  });

  test('a host that WHATWG refuses has no URL', () => {
    const convert = () => HttpUrl.get('http://a:hunter2@1.2.3.4.5/').toUrl();
    expect(convert).toThrow(new RuntimeException('URL does not accept the host: 1.2.3.4.5'));
  });

  test('the Public Suffix List is newer than the one in the jar', () => {
    expect(HttpUrl.get('https://a.b.laravel.cloud/').topPrivateDomain()).toBe('b.laravel.cloud');
  });
});
