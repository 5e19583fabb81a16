import { CacheControl, Headers, HttpUrl, MediaType, Request, RequestBody, type TagType } from '@okhttp-ts/okhttp';
import { ByteString, GzipSource, IllegalArgumentException, IllegalStateException, Okio, Path } from '@okhttp-ts/okio';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmptyTags } from '../../../okhttp/src/okhttp3/internal/Tags';
import { assertThrows } from '../../support/assertions';
import { contentOf } from '../../support/requestBodies';

class Uuid {}

const to = (url = 'https://square.com') => new Request.Builder().url(url);
const HELLO = RequestBody.create('hello');

function expectConstructed(options: Partial<Request.Options>, method: string) {
  const url = HttpUrl.get('https://example.com/');
  const headers = Headers.of('User-Agent', 'RequestTest');
  const request = new Request({ url, headers, ...options });
  expect(request.url).toEqual(url);
  expect(request.headers).toEqual(headers);
  expect(request.method).toBe(method);
  expect(request.body).toBe(options.body ?? null);
  expect(request.tags).toBe(EmptyTags);
}

/** The request must have these tags, and no others. */
function expectTags(builder: Request.Builder, ...tags: [TagType<unknown>, unknown][]) {
  const request = builder.build();
  const expected = new Map(tags);
  expect(request.tag()).toBe(expected.get(Object) ?? null);
  for (const type of [Object, Uuid, String, Number])
    expect(request.tag<unknown>(type)).toBe(expected.get(type) ?? null);
}

function expectHeaderRefused(name: string, value: string) {
  expect(() => to().header(name, value)).toThrow(IllegalArgumentException);
  expect(() => to().addHeader(name, value)).toThrow(IllegalArgumentException);
}

/** The tests that both suites have. They differ in what they use as a tag. */
function sharedTests(type: TagType<unknown>, first: unknown, second: unknown) {
  test('constructorNoBodyNoMethod', () => expectConstructed({}, 'GET'));
  test('constructorNoMethod', () => expectConstructed({ body: HELLO }, 'POST'));
  test('constructorNoBody', () => expectConstructed({ method: 'DELETE' }, 'DELETE'));

  test('newBuilderUrlResetsUrl', () => {
    const original = to('http://localhost/api').build();
    expect(original.newBuilder().url('http://localhost/api/foo').build().url).toEqual(
      HttpUrl.get('http://localhost/api/foo'),
    );
    expect(original.url).toEqual(HttpUrl.get('http://localhost/api'));
  });

  test('cacheControl', () => {
    const request = to().cacheControl(new CacheControl.Builder().noCache().build()).build();
    expect(request.headers.values('Cache-Control')).toEqual(['no-cache']);
    expect(request.cacheControl.noCache).toBe(true);
  });

  test('emptyCacheControlClearsAllCacheControlHeaders', () => {
    const request = to().header('Cache-Control', 'foo').cacheControl(new CacheControl.Builder().build()).build();
    expect(request.headers.values('Cache-Control')).toEqual([]);
  });

  test('headerAcceptsPermittedCharacters', () => {
    const request = to().header('AZab09~', 'AZab09 ~').addHeader('AZab09~', 'AZab09 ~').build();
    expect(request.headers.values('AZab09~')).toEqual(['AZab09 ~', 'AZab09 ~']);
  });

  test('emptyNameForbidden', () => expectHeaderRefused('', 'Value'));

  test('headerAllowsTabOnlyInValues', () => {
    expect(to().header('key', 'sample\tvalue').build().header('key')).toBe('sample\tvalue');
    expectHeaderRefused('sample\tkey', 'value');
  });

  test('headerForbidsControlCharacters', () => {
    for (const char of '\0\r\n\x1f\x7f\x80🍩') {
      expectHeaderRefused(char, 'Value');
      expectHeaderRefused('Name', char);
    }
  });

  test('noTag', () => expectTags(to()));
  test('defaultTag', () => expectTags(to().tag(first), [Object, first]));
  test('nullRemovesTag', () => expectTags(to().tag('a').tag(null)));
  test('removeAbsentTag', () => expectTags(to().tag(null)));
  test('objectTag', () => expectTags(to().tag<unknown>(Object, first), [Object, first]));
  // Kotlin has several ways to name a class, and TypeScript has one.
  test.each(['kotlinReifiedTag', 'kotlinClassTag'])('%s', () => expectTags(to().tag(type, first), [type, first]));
  test('replaceOnlyTag', () => expectTags(to().tag(type, first).tag(type, second), [type, second]));

  test('multipleTags', () => {
    const [object, uuid] = [{}, new Uuid()];
    const builder = to().tag(Object, object).tag(Uuid, uuid).tag(String, 'dilophosaurus').tag(Number, 20170815);
    expectTags(builder, [Object, object], [Uuid, uuid], [String, 'dilophosaurus'], [Number, 20170815]);
  });

  test('tagsAreImmutable', () => {
    const builder = to();
    const a = builder.tag(String, 'a').build();
    const b = builder.tag(String, 'b').build();
    const c = a.newBuilder().tag(String, 'c').build();
    [a, b, c].forEach((request, i) => expect(request.tag(String) satisfies string | null).toBe('abc'[i]));
  });

  test('requestToStringRedactsSensitiveHeaders', () => {
    const builder = to().header('content-length', '99');
    for (const name of ['authorization', 'proxy-authorization', 'cookie', 'set-cookie']) builder.header(name, 'sugar');
    const shown =
      'content-length:99, authorization:██, proxy-authorization:██, cookie:██, set-cookie:██, user-agent:OkHttp';
    expect(`${builder.header('user-agent', 'OkHttp').build()}`).toBe(
      `Request{method=GET, url=https://square.com/, headers=[${shown}]}`,
    );
  });
}

describe('okhttp3.RequestCommonTest', () => {
  test('constructorNormal', () => expectConstructed({ method: 'PUT', body: HELLO }, 'PUT'));
  sharedTests(String, '1234', '4321');
});

describe('okhttp3.RequestTest', () => {
  test('constructor', () => expectConstructed({ method: 'PUT', body: HELLO }, 'PUT'));
  sharedTests(Uuid, new Uuid(), new Uuid());

  const PLAIN = MediaType.get('text/plain');
  const UTF_8 = MediaType.get('text/plain; charset=utf-8');
  const bytes = (text: string) => new TextEncoder().encode(text);

  async function expectBody(body: RequestBody, type: MediaType, hex: string) {
    expect(body.contentType()).toEqual(type);
    expect(await body.contentLength()).toBe(hex.length / 2);
    // A retry writes it again.
    for (let i = 0; i < 2; i++) expect((await contentOf(body)).readByteString().hex()).toBe(hex);
  }

  test('string', () => expectBody(RequestBody.create(bytes('abc'), UTF_8), UTF_8, '616263'));
  test('stringWithDefaultCharsetAdded', () => expectBody(RequestBody.create('\u0800', PLAIN), UTF_8, 'e0a080'));

  test('stringWithNonDefaultCharsetSpecified', () => {
    const type = MediaType.get('text/plain; charset=utf-16be');
    return expectBody(RequestBody.create('\u0800', type), type, '0800');
  });

  test('byteArray', () => expectBody(RequestBody.create(bytes('abc'), PLAIN), PLAIN, '616263'));
  test('byteArrayRange', () => expectBody(RequestBody.create(bytes('.abcd'), PLAIN, 1, 3), PLAIN, '616263'));
  test('byteString', () => expectBody(RequestBody.create(ByteString.encodeUtf8('Hello'), PLAIN), PLAIN, '48656c6c6f'));

  test('file', async () => {
    const directory = await mkdtemp(join(tmpdir(), 'RequestTest'));
    try {
      await writeFile(join(directory, 'abc'), 'abc');
      await expectBody(RequestBody.create(Path.get(join(directory, 'abc')), PLAIN), PLAIN, '616263');
    } finally {
      await rm(directory, { recursive: true });
    }
  });

  test('crudVerbs', () => {
    const body = RequestBody.create('{}', 'application/json');
    const bodies = {
      get: null,
      head: null,
      delete: RequestBody.EMPTY,
      post: body,
      put: body,
      patch: body,
      query: body,
    };
    for (const verb of Object.keys(bodies) as (keyof typeof bodies)[]) {
      const request = (verb === 'delete' ? to().delete() : to()[verb](body)).build();
      expect(request.method).toBe(verb.toUpperCase());
      expect(request.body).toBe(bodies[verb]);
    }
    expect(RequestBody.EMPTY.contentLength()).toBe(0);
  });

  test('uninitializedURI', () => {
    const { url } = to('http://localhost/api').build();
    expect(url.toUri().href).toBe('http://localhost/api');
    expect(url).toEqual(HttpUrl.get('http://localhost/api'));
  });

  test('javaClassTag', () => {
    const uuid = new Uuid();
    expectTags(to().tag(Uuid, uuid), [Uuid, uuid]);
  });

  test('requestToStringIncludesTags', () => {
    expect(`${to().tag(String, 'hello').tag(Number, 5).build()}`).toBe(
      'Request{method=GET, url=https://square.com/, tags={class String=hello, class Number=5}}',
    );
  });

  test('gzip', async () => {
    const message = 'This is the original message';
    const original = RequestBody.create(message, UTF_8);
    expect(original.contentLength()).toBe(28);
    const { headers, body } = to().post(original).gzip().build();
    expect(headers.get('Content-Encoding')).toBe('gzip');
    expect(body!.contentLength()).toBe(-1);
    expect(body!.contentType()).toEqual(UTF_8);
    await using inflated = Okio.buffer(new GzipSource(await contentOf(body!)));
    expect(await inflated.readUtf8()).toBe(message);
  });

  const expectNoGzip = (builder: Request.Builder, message: string) => {
    assertThrows(IllegalStateException, () => builder.gzip(), message);
  };
  test('cannotGzipWithoutABody', () => expectNoGzip(to(), 'cannot gzip a request that has no body'));
  test('cannotGzipWithAnotherContentEncoding', () => {
    expectNoGzip(to().post(HELLO).addHeader('Content-Encoding', 'deflate'), 'Content-Encoding already set: deflate');
  });
  test('cannotGzipTwice', () => expectNoGzip(to().post(HELLO).gzip(), 'Content-Encoding already set: gzip'));

  const API = 'https://api.example.com/data';
  const JSON_TEXT = '{"key":"value"}';
  const json = (text = JSON_TEXT) => RequestBody.create(text, 'application/json');
  const binary = (hex: string) =>
    to(API).post(RequestBody.create(ByteString.decodeHex(hex), 'application/octet-stream'));
  const authorized = (url = API) => to(url).header('Authorization', 'Bearer abc123');
  const AUTHORIZATION = "-H 'Authorization: Bearer abc123'";
  const JSON_TYPE = "-H 'Content-Type: application/json; charset=utf-8'";
  const BINARY_TYPE = "-H 'Content-Type: application/octet-stream'";
  const DATA = `--data '${JSON_TEXT}'`;

  async function expectCurl(builder: Request.Builder, options: string[], includeBody?: boolean, url = API) {
    expect(await builder.build().toCurl(includeBody)).toBe([`curl '${url}'`, ...options].join(' \\\n  '));
  }

  test('curlGet', () =>
    expectCurl(authorized('https://example.com'), [AUTHORIZATION], undefined, 'https://example.com/'));
  test('curlPostWithBody', () => expectCurl(authorized().post(json()), [AUTHORIZATION, JSON_TYPE, DATA]));

  test('bodyContentTypeTakesPrecedence', () => {
    return expectCurl(to(API).post(json()).addHeader('Content-Type', 'text/plain'), [JSON_TYPE, DATA]);
  });

  test('requestContentTypeIsFallback', () => {
    const builder = to(API).post(RequestBody.create(JSON_TEXT)).addHeader('Content-Type', 'text/plain');
    return expectCurl(builder, ["-H 'Content-Type: text/plain'", DATA]);
  });

  test('curlPutWithBody', () => expectCurl(authorized().put(json()), ["-X 'PUT'", AUTHORIZATION, JSON_TYPE, DATA]));

  test('curlPostWithComplexBody', () => {
    const document = (name: string) =>
      `{\n  "user": {\n    "id": 123,\n    "name": "${name}"\n  },\n  "roles": ["admin", "editor"],\n  "active": true\n}\n`;
    const data = `--data '${document("Tim O'\\''Reilly")}'`;
    return expectCurl(authorized().post(json(document("Tim O'Reilly"))), [AUTHORIZATION, JSON_TYPE, data]);
  });

  test('curlPostWithBinaryBody', () => expectCurl(binary('00010203'), [BINARY_TYPE, "--data-binary '00010203'"]));
  test('curlPostWithBinaryBodyOmitted', () => expectCurl(binary('1020'), ["-X 'POST'", BINARY_TYPE], false));
});
