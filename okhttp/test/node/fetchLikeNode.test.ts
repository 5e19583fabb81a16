// Each case runs with Node's own fetch and with `createFetch`, and both must give the result that it states.
import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer, type RecordedRequest, SocketEffect } from '@okhttp-ts/mockwebserver';
import { createFetch, type Fetch, type FetchInit } from '@okhttp-ts/okhttp/node';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { endBodiesAfterEach, inTwoParts, STALL } from './fixture';

const rule = new OkHttpClientTestRule();
const LONG = 'long é '.repeat(60_000);
const FAILED = 'TypeError: fetch failed';
const REFUSED = expect.stringMatching(/^TypeError: (?!fetch failed)/);

let server: MockWebServer;
let fetcher: Fetch;
const url = (path = '/') => `http://127.0.0.1:${server.port}${path}`;

type Reply = MockResponse | MockResponse.Options;
function enqueue(...replies: Reply[]): void {
  for (const it of replies) server.enqueue(it instanceof MockResponse ? it : new MockResponse(it));
}

function get(reply: Reply, init?: FetchInit): Promise<Response> {
  enqueue(reply);
  return fetcher(url(), init);
}

function summary(request: RecordedRequest, headers: string[]): unknown[] {
  return [request.method, request.body?.utf8() ?? '', ...headers.map((it) => request.headers.get(it))];
}

/** The method, body and chosen headers that the server gets. */
async function sent(init: FetchInit | Request, ...headers: string[]): Promise<unknown[]> {
  enqueue({});
  await (await (init instanceof Request ? fetcher(init) : fetcher(url(), init))).text();
  return summary(await server.takeRequest(), headers);
}

/** The same, for the request after a redirect. */
async function redirected(code: number, init: FetchInit | Request, ...headers: string[]): Promise<unknown[]> {
  enqueue({ code, headers: { Location: '/next' } });
  await sent(init);
  return summary(await server.takeRequest(), headers);
}

const post = (body: unknown, more: FetchInit = {}): FetchInit => ({ method: 'POST', body: body as string, ...more });
const stream = (text: string) => new Blob([text]).stream();
const decoded = async (encoding: string, body: Uint8Array) =>
  (await get({ headers: { 'Content-Encoding': encoding }, body })).text();
const failure = (e: Error) => `${e.name}: ${e.message}`;
const sri = (algorithm: string, text: string) => `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
const TYPE_AND_LENGTH = ['Content-Type', 'Content-Length'];

// prettier-ignore
const cases: [name: string, run: () => Promise<unknown>, expected: unknown][] = [
  ['head of a response', async () => {
    enqueue({ code: 404, body: 'no' });
    const it = await fetcher(new URL(url('/a?b#c')));
    return [it instanceof Response, it.constructor === Response, String(it), Object.keys(it), it.status, it.ok, it.statusText,
      it.type, it.redirected, it.url === url('/a?b'), it.bodyUsed, await it.text(), it.bodyUsed];
  }, [true, true, '[object Response]', [], 404, false, 'Client Error', 'basic', false, true, false, 'no', true]],
  ['status beyond 599', async () => (await get(new MockResponse.Builder().status('HTTP/1.1 999 Denied').build())).status, 999],
  ['repeated response headers', async () => {
    const { headers } = await get({ headers: [['A', '1'], ['a', '2'], ['Set-Cookie', 'x=1'], ['Set-Cookie', 'y=2']] });
    return [headers instanceof Headers, headers.get('A'), [...headers.getSetCookie()]];
  }, [true, '1, 2', ['x=1', 'y=2']]],
  ['immutable response headers', async () => (await get({})).headers.set('a', 'b'), 'TypeError: immutable'],
  ['response header outside ASCII', async () =>
    (await get(new MockResponse.Builder().addHeaderLenient('A', '€').build())).headers.get('a'), '\xe2\x82\xac'],
  ['console.log', async () => inspect(await get({ code: 201 })), expect.stringMatching(/^Response \{\s+status: 201,/)],

  ['text ignores the charset and drops a BOM', async () =>
    (await get({ headers: { 'Content-Type': 'text/plain; charset=latin1' }, body: '\ufeffé' })).text(), 'é'],
  ['malformed UTF-8', async () => (await get({ body: Uint8Array.of(0x61, 0xe2, 0x82, 0xed, 0xa0, 0x80) })).text(), 'a\ufffd\ufffd\ufffd\ufffd'],
  ['long text', async () => (await (await get({ body: LONG })).text()) === LONG, true],
  ['json', async () => JSON.stringify(await (await get({ body: '{"a":[1]}' })).json()), '{"a":[1]}'],
  ['bad json', async () => (await get({ body: '{' })).json(), expect.stringMatching(/^SyntaxError/)],
  ['arrayBuffer', async () => [...new Uint8Array(await (await get({ body: 'ab' })).arrayBuffer())], [97, 98]],
  ['blob', async () => {
    const blob = await (await get({ headers: { 'Content-Type': 'Text/CSV' }, body: 'a,b' })).blob();
    return [blob.type, await blob.text()];
  }, ['text/csv', 'a,b']],
  ['formData', async () =>
    (await (await get({ headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body: 'a=b+c' })).formData()).get('a'), 'b c'],
  ['second read', async () => {
    const it = await get({ body: 'a' });
    await it.text();
    return [it.body!.locked, await it.json().catch(failure), await (async () => it.clone())().catch(failure)];
  }, [true, REFUSED, REFUSED]],
  ['read after looking at the stream', async () => {
    const it = await get({ body: 'a' });
    return [it.body === it.body, it.body instanceof ReadableStream, it.bodyUsed, await it.text(), it.bodyUsed];
  }, [true, true, false, 'a', true]],
  ['read of a locked stream', async () => {
    const it = await get({ body: 'a' });
    it.body!.getReader();
    return [it.bodyUsed, await it.text().catch(failure)];
  }, [false, REFUSED]],
  ['clone', async () => {
    const it = await get({ code: 202, headers: { A: 'b' }, body: LONG });
    const copy = it.clone();
    return [copy.status, copy.url === it.url, copy.headers.get('a'), (await copy.text()) === LONG, it.bodyUsed, (await it.text()) === LONG];
  }, [202, true, 'b', true, false, true]],
  ['new Response from a response', async () => {
    const it = await get({ code: 202, headers: { A: 'b' }, body: 'c' });
    const copy = new Response(it.body, it);
    copy.headers.append('a', 'more');
    return [copy.status, copy.headers.get('a'), await copy.text()];
  }, [202, 'b, more', 'c']],
  ['BYOB reader', async () => {
    const reader = (await get({ body: 'abc' })).body!.getReader({ mode: 'byob' });
    const read = async () => Buffer.from((await reader.read(new Uint8Array(2))).value!).toString();
    return [await read(), await read(), await read()];
  }, ['ab', 'c', '']],
  ['first chunk of a stalled body, then cancel', async () => {
    const it = await get(inTwoParts('abc'));
    const reader = it.body!.getReader();
    const first = Buffer.from((await reader.read()).value).toString();
    const pending = reader.read();
    await reader.cancel();
    return [first, (await pending).done, it.bodyUsed];
  }, ['abc', true, true]],
  ['Readable.fromWeb', async () => Buffer.concat(await Readable.fromWeb((await get({ body: LONG })).body!).toArray()).toString() === LONG, true],
  ...[204, 205, 304].map((code): (typeof cases)[0] => [`no body for ${code}`, async () => {
    const it = await get({ code });
    return [it.body, await it.text(), await it.text(), it.bodyUsed, it.clone().body];
  }, [null, '', '', false, null]]),
  ['205 with content', async () => (await get({ code: 205, body: 'stray' })).body, null],
  ['no body for HEAD', async () => {
    const it = await get({ headers: { 'Content-Length': '7', 'Content-Encoding': 'gzip' } }, { method: 'HEAD' });
    return [it.body, it.headers.get('content-encoding')];
  }, [null, 'gzip']],
  ['truncated body', async () =>
    (await get(new MockResponse.Builder().body('abcdef').onResponseBody(new SocketEffect.CloseSocket()).build())).text(), 'TypeError: terminated'],
  ['no response', () => get(new MockResponse.Builder().onResponseStart(new SocketEffect.CloseSocket()).build()), FAILED],
  ['407', () => get({ code: 407 }), FAILED],

  ['gzip keeps its headers', async () => {
    const body = gzipSync('abc');
    const it = await get({ headers: { 'Content-Encoding': 'gzip' }, body }, { headers: { 'Accept-Encoding': 'gzip' } });
    return [it.headers.get('content-encoding'), it.headers.get('content-length') === String(body.length), await it.text()];
  }, ['gzip', true, 'abc']],
  ['x-gzip', () => decoded('X-GZip', gzipSync('abc')), 'abc'],
  ['gzip of two members', () => decoded('gzip', Buffer.concat([gzipSync('abc'), gzipSync('def')])), 'abcdef'],
  ['gzip with padding', () => decoded('gzip', Buffer.concat([gzipSync('abc'), Buffer.alloc(3)])), 'abc'],
  ['deflate', () => decoded('deflate', deflateSync('abc')), 'abc'],
  ['raw deflate', () => decoded('deflate', deflateRawSync('abc')), 'abc'],
  ['br', () => decoded('br', brotliCompressSync('abc')), 'abc'],
  ['two encodings', () => decoded('gzip, br', brotliCompressSync(gzipSync('abc'))), 'abc'],
  ['unknown encoding', () => decoded('gzip, rot13', Buffer.from('nop')), 'nop'],
  ['empty encoded body', () => decoded('gzip', Buffer.alloc(0)), ''],
  ['corrupt gzip', () => decoded('gzip', Buffer.from('this is not gzip')), 'TypeError: terminated'],

  ['default headers', () => sent({}, 'Accept', 'Accept-Encoding', 'Content-Length'), ['GET', '', '*/*', 'gzip, deflate', null]],
  ['range', () => sent({ headers: { Range: 'bytes=0-1' } }, 'Accept-Encoding'), ['GET', '', 'identity']],
  ['repeated request headers', () => sent({ headers: [['A', ' 1 '], ['a', '2'], ['Cookie', 'x=1'], ['cookie', 'y=2']] }, 'A', 'Cookie'), ['GET', '', '1, 2', 'x=1; y=2']],
  ['Headers, and values that are not strings', () => sent({ headers: new Headers({ A: 7 as never }) }, 'A'), ['GET', '', '7']],
  ['request header of UTF-8 bytes', () => sent({ headers: { A: '\xe2\x82\xac' } }, 'A'), ['GET', '', '€']],
  ['Host', async () => (await sent({ headers: { Host: 'other' } }, 'Host'))[2] === `127.0.0.1:${server.port}`, true],
  ['path and query', async () => {
    enqueue({});
    await fetcher(url("/a b/../c|d[é]%zz?e={f}|'g'^#h"));
    return (await server.takeRequest()).target;
  }, '/c|d[%C3%A9]%zz?e={f}|%27g%27^'],
  ['method in lower case', () => sent({ method: 'delete' }, 'Content-Length'), ['DELETE', '', null]],
  ['POST without a body', () => sent({ method: 'POST' }, ...TYPE_AND_LENGTH), ['POST', '', null, '0']],
  ['string', () => sent(post('é'), ...TYPE_AND_LENGTH), ['POST', 'é', 'text/plain;charset=UTF-8', '2']],
  ['string of a given type', () => sent(post('é', { headers: { 'content-type': 'a/b; charset=latin1' } }), 'Content-Type'), ['POST', 'é', 'a/b; charset=latin1']],
  ['malformed type', () => sent(post('a', { headers: { 'content-type': 'json' } }), 'Content-Type'), ['POST', 'a', 'json']],
  ['object', () => sent(post({})), ['POST', '[object Object]']],
  ['ArrayBuffer', () => sent(post(Uint8Array.of(97, 98).buffer), ...TYPE_AND_LENGTH), ['POST', 'ab', null, '2']],
  ['view that changes afterwards', () => {
    const bytes = Buffer.from('abcd');
    const result = sent(post(new DataView(bytes.buffer, bytes.byteOffset + 1, 2)));
    bytes.fill(0);
    return result;
  }, ['POST', 'bc']],
  ['URLSearchParams', () => sent(post(new URLSearchParams({ a: 'b c' })), 'Content-Type'), ['POST', 'a=b+c', 'application/x-www-form-urlencoded;charset=UTF-8']],
  ['Blob', () => sent(post(new Blob(['ab'], { type: 'text/csv' })), ...TYPE_AND_LENGTH), ['POST', 'ab', 'text/csv', '2']],
  ['FormData', async () => {
    const form = new FormData();
    form.append('a"\n', 'x\ny');
    form.append('file', new Blob(['é']), 'n"é.txt');
    const [, body, type, length] = (await sent(post(form), ...TYPE_AND_LENGTH)) as string[];
    return [body.replaceAll(type.split('boundary=')[1], 'B').trimEnd(), Buffer.byteLength(body) === Number(length)];
  }, ['--B\r\nContent-Disposition: form-data; name="a%22%0D%0A"\r\n\r\nx\r\ny\r\n--B\r\nContent-Disposition: form-data; name="file"; ' +
    'filename="n%22é.txt"\r\nContent-Type: application/octet-stream\r\n\r\né\r\n--B--', true]],
  ['web stream', () => sent(post(stream('ab'), { duplex: 'half' }), 'Transfer-Encoding'), ['POST', 'ab', 'chunked']],
  ['Node stream with a length', () => sent(post(Readable.from([Buffer.from('ab')]), { duplex: 'half', headers: { 'Content-Length': '2' } }), 'Content-Length'), ['POST', 'ab', '2']],
  ['stream that fails', () => sent(post(new ReadableStream({ pull: (it) => it.error(new Error('x')) }), { duplex: 'half' })), FAILED],
  ['Request', async () => {
    const request = new Request(url(), { method: 'PUT', body: 'ab', headers: { A: 'b' } });
    return [...(await sent(request, 'A', 'Content-Length')), request.bodyUsed, await fetcher(request).catch(failure)];
  }, ['PUT', 'ab', 'b', '2', true, REFUSED]],
  ['Request of a stream', () => sent(new Request(url(), post(stream('ab'), { duplex: 'half' })), 'Transfer-Encoding'), ['POST', 'ab', 'chunked']],
  ['Request with overrides', async () => {
    enqueue({});
    await fetcher(new Request(url(), post('ab', { headers: { A: 'b' } })), { method: 'PUT', headers: { C: 'd' } });
    return summary(await server.takeRequest(), ['A', 'C']);
  }, ['PUT', 'ab', null, 'd']],
  ['referrer', async () => (await sent({ referrer: url('/from#x') }, 'Referer'))[2] === url('/from'), true],
  ['referrer of another origin', () => sent({ referrer: 'http://localhost/secret' }, 'Referer'), ['GET', '', 'http://localhost/']],
  ['cache: no-store', () => sent({ cache: 'no-store' }, 'Cache-Control', 'Pragma'), ['GET', '', 'no-cache', 'no-cache']],
  ['cache: no-cache', () => sent({ cache: 'no-cache' }, 'Cache-Control'), ['GET', '', 'max-age=0']],
  ['cache: force-cache', () => sent({ cache: 'force-cache' }, 'Cache-Control'), ['GET', '', null]],
  ['integrity', async () => (await get({ body: 'abc' }, { integrity: `${sri('sha256', 'x')} ${sri('sha512', 'abc')}` })).text(), 'abc'],
  ['integrity mismatch', () => get({ body: 'abc' }, { integrity: `${sri('sha256', 'abc')} ${sri('sha384', 'x')}` }), FAILED],
  ['data: URL', async () => (await fetcher('data:,a%20b')).text(), 'a b'],

  ['relative URL', () => fetcher('/a'), 'TypeError: Failed to parse URL from /a'],
  ['other scheme', () => fetcher(url().replace('http', 'ftp')), FAILED],
  ['credentials in the URL', () => fetcher(url().replace('//', '//a:b@')), REFUSED],
  ['GET with a body', () => sent({ body: 'a' }), 'TypeError: Request with GET/HEAD method cannot have body.'],
  ['TRACE', () => sent({ method: 'TRACE' }), "TypeError: 'TRACE' HTTP method is unsupported."],
  ['bad method', () => sent({ method: 'A B' }), "TypeError: 'A B' is not a valid HTTP method."],
  ['bad header name', () => sent({ headers: { 'a b': 'c' } }), REFUSED],
  ['line break in a header', () => sent({ headers: { a: 'b\r\nc: d' } }), REFUSED],
  ['header outside Latin-1', () => sent({ headers: { a: '€' } }), REFUSED],
  ['Transfer-Encoding', () => sent(post('a', { headers: { 'Transfer-Encoding': 'chunked' } })), FAILED],
  ['wrong Content-Length', () => sent(post('a', { headers: { 'Content-Length': '2' } })), FAILED],
  ['stream without duplex', () => sent(post(stream('a'))), 'TypeError: RequestInit: duplex option is required when sending a body.'],
  ['unknown redirect mode', () => sent({ redirect: 'never' as never }), REFUSED],
  ['only-if-cached across origins', () => sent({ cache: 'only-if-cached' }), REFUSED],

  ['redirect', async () => {
    enqueue({ code: 302, headers: { Location: 'b?c#d' }, body: 'moved' });
    const it = await get({ body: 'here' });
    return [it.redirected, it.url === url('/b?c'), await it.text()];
  }, [true, true, 'here']],
  ['POST across 301', () => redirected(301, post('a', { headers: { 'Content-Language': 'en' } }), 'Content-Type', 'Content-Language'), ['GET', '', null, null]],
  ['PUT across 302', () => redirected(302, post('a', { method: 'PUT' })), ['PUT', 'a']],
  ['PUT across 303', () => redirected(303, post('a', { method: 'PUT' })), ['GET', '']],
  ['HEAD across 303', () => redirected(303, { method: 'HEAD' }), ['HEAD', '']],
  ['Blob across 307', () => redirected(307, post(new Blob(['a']))), ['POST', 'a']],
  ['Request across 308', () => redirected(308, new Request(url(), post('a'))), ['POST', 'a']],
  ['stream across 303', () => redirected(303, post(stream('a'), { duplex: 'half' })), ['GET', '']],
  ['stream across 307', () => redirected(307, post(stream('a'), { duplex: 'half' })), FAILED],
  ['credentials within an origin', () => redirected(302, { headers: { Authorization: 'a' } }, 'Authorization'), ['GET', '', 'a']],
  ['credentials across origins', async () => {
    const other = await rule.newServer();
    other.enqueue(new MockResponse());
    const headers = { Authorization: 'a', Cookie: 'b', 'Proxy-Authorization': 'c', Other: 'd' };
    await get({ code: 302, headers: { Location: `http://127.0.0.1:${other.port}/` } }, { headers });
    return summary(await other.takeRequest(), Object.keys(headers));
  }, ['GET', '', null, null, null, 'd']],
  ['300', async () => (await get({ code: 300, headers: { Location: '/b' } })).status, 300],
  ['redirect without a location', async () => (await get({ code: 302 })).status, 302],
  ['redirect to another scheme', () => get({ code: 302, headers: { Location: 'data:,a' } }), FAILED],
  ['redirect to a malformed URL', () => get({ code: 302, headers: { Location: 'http://[' } }), FAILED],
  ['redirect: manual', async () => {
    const it = await get({ code: 302, headers: { Location: '/b' }, body: 'moved' }, { redirect: 'manual' });
    return [it.status, it.redirected, it.headers.get('location'), await it.text()];
  }, [302, false, '/b', 'moved']],
  ['redirect: error', () => get({ code: 302, headers: { Location: '/b' } }, { redirect: 'error' }), FAILED],
  ['endless redirects', async () => {
    server.dispatcher = () => new MockResponse({ code: 302, headers: { Location: '/' } });
    return [await fetcher(url()).catch(failure), server.requestCount];
  }, [FAILED, 21]],

  ['aborted beforehand', async () => [await get({}, { signal: AbortSignal.abort('why') }).catch((e) => e), server.requestCount], ['why', 0]],
  ['aborted before the headers', async () => {
    const controller = new AbortController();
    void server.takeRequest().then(() => controller.abort());
    enqueue(STALL);
    return fetcher(new Request(url(), { signal: controller.signal }));
  }, expect.stringMatching(/^AbortError/)],
  ['timed out', () => get(STALL, { signal: AbortSignal.timeout(20) }), expect.stringMatching(/^TimeoutError/)],
  ...['text', 'blob'].map((read): (typeof cases)[0] => [`aborted during ${read}`, async () => {
    const controller = new AbortController();
    const it = await get(inTwoParts('abc'), { signal: controller.signal });
    setTimeout(() => controller.abort(), 5);
    return it[read as 'text']();
  }, expect.stringMatching(/^AbortError/)]),
];

describe.each(["Node's fetch", 'createFetch'])('%s', (name) => {
  endBodiesAfterEach();

  test.each(cases)('%s', async (_, run, expected) => {
    server = await rule.newServer();
    fetcher = name === 'createFetch' ? createFetch(rule.newClient()) : fetch;
    expect(await run().catch(failure)).toEqual(expected);
  });
});
