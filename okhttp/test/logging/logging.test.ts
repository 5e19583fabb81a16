import { Readable } from 'node:stream';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Dispatcher, IOException, MultipartBody, Request, RequestBody } from '@okhttp-ts/okhttp';
import { HttpLoggingInterceptor, LoggingEventListener } from '@okhttp-ts/okhttp/logging';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const { Level } = HttpLoggingInterceptor;
const rule = new OkHttpClientTestRule();
let server: MockWebServer;
let logs: string[];

beforeEach(async () => {
  server = await rule.newServer();
  logs = [];
});

function execute(reply: MockResponse, body?: RequestBody, logging = new HttpLoggingInterceptor((it) => logs.push(it))) {
  server.enqueue(reply);
  const client = rule.newClientBuilder().addNetworkInterceptor(logging.setLevel(Level.BODY)).build();
  return client.newCall(new Request({ url: server.url('/'), body })).execute();
}

const stream = () => RequestBody.create(Readable.from(['only ', 'once']));
const gzipLabelled = (body: string) =>
  new MockResponse.Builder().setHeader('Content-Encoding', 'gzip').body(body).build();

test.each([
  ['a stream', stream],
  ['a multipart body with a stream', () => new MultipartBody.Builder().addPart(stream()).build()],
])('%s is left for the server', async (_name, body) => {
  await execute(new MockResponse(), body());
  expect((await server.takeRequest()).body!.utf8()).toContain('only once');
  expect(logs).toContain('--> END POST (one-shot body omitted)');
});

test('a Blob is logged and still sent', async () => {
  await execute(new MockResponse(), RequestBody.create(new Blob(['twice'])));
  expect((await server.takeRequest()).body!.utf8()).toBe('twice');
  expect(logs).toContain('twice');
});

test('an empty body labelled gzip is logged as empty', async () => {
  expect(await (await execute(gzipLabelled(''))).body.string()).toBe('');
  expect(logs.at(-1)).toMatch(/^<-- END HTTP \(\d+ms, 0-byte, 0-gzipped-byte body\)$/);
});

test('corrupt gzip fails the call', async () => {
  await assertFails(IOException, () => execute(gzipLabelled('this is not gzip')), /^ID1ID2/);
});

test('a logger that throws leaks no connection', async () => {
  const logging = new HttpLoggingInterceptor((line) => {
    if (line.startsWith('<--')) throw new RangeError('full');
  });
  await assertFails(RangeError, () => execute(new MockResponse({ body: 'unread' }), undefined, logging), 'full');
});

test("the default logger is the client's", async () => {
  await execute(new MockResponse(), undefined, new HttpLoggingInterceptor());
  expect(rule.logs[0].message).toBe(`--> GET ${server.url('/')} http/1.1`);
});

test('a queued call is logged by its redacted URL', async () => {
  const dispatcher = new Dispatcher();
  dispatcher.maxRequests = 1;
  const factory = new LoggingEventListener.Factory((it) => logs.push(it.replace(/^\[\d+ ms] /, '')));
  const client = rule.newClientBuilder().dispatcher(dispatcher).eventListenerFactory(factory).build();
  const enqueue = () =>
    new Promise((resolve, reject) => {
      server.enqueue(new MockResponse());
      client
        .newCall(new Request({ url: server.url('/a') }))
        .enqueue({ onResponse: resolve, onFailure: (_, e) => reject(e) });
    });
  await Promise.all([enqueue(), enqueue()]);
  const call = `Call{call to ${server.url('/')}...}`;
  expect(logs.filter((it) => it.startsWith('dispatcherQueue'))).toEqual([
    `dispatcherQueueStart: ${call} queuedCallsCount=1`,
    `dispatcherQueueEnd: ${call} queuedCallsCount=0`,
  ]);
});

test('wrong arguments are named', () => {
  const logging = new HttpLoggingInterceptor();
  assertThrows(TypeError, () => logging.setLevel('BODY' as never), /^level must be a HttpLoggingInterceptor.Level/);
  assertThrows(TypeError, () => logging.redactQueryParams(['a'] as never), /^name must be a string/);
  assertThrows(TypeError, () => new HttpLoggingInterceptor({} as never), /^logger must be a function/);
});
