import { execFile } from 'node:child_process';
import type { Socket } from 'node:net';
import { PassThrough, Transform } from 'node:stream';
import { inspect, promisify } from 'node:util';
import { constants, createBrotliCompress, createGzip, gzipSync } from 'node:zlib';
import {
  CompressionInterceptor,
  Gzip,
  IllegalArgumentException,
  IOException,
  ProtocolException,
  Request,
} from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';
import { type EventSourceListener, EventSources } from '@okhttp-ts/okhttp/sse';
import { Zstd } from '@okhttp-ts/okhttp/zstd';
import { assertThrows } from '../../../parity-tests/support/assertions';
import { EventSourceRecorder } from '../../../parity-tests/support/EventSourceRecorder';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';
import { eventually, sleep } from '../../../parity-tests/support/waiting';
import { zstdBlock, zstdHeader } from '../compression/fixture';

const rule = new OkHttpClientTestRule();
let server: RawServer;
/** The server's end, once it has sent the response head. */
let peer: Promise<Socket>;
let encoding: string;
let recorder: EventSourceRecorder;

beforeEach(async () => {
  let accept: (socket: Socket) => void;
  peer = new Promise((resolve) => (accept = resolve));
  encoding = 'identity';
  recorder = new EventSourceRecorder();
  server = await RawServer.start((socket) => {
    socket.write(`HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\nContent-Encoding: ${encoding}\r\n\r\n`);
    accept(socket);
  });
});
afterEach(() => server[Symbol.asyncDispose]());

function open(listener: EventSourceListener.Like = recorder, options?: EventSources.Options) {
  const client = rule
    .newClientBuilder()
    .readTimeout(0)
    .addInterceptor(new CompressionInterceptor(Gzip, Brotli, Zstd))
    // Logging must not hold the stream back.
    .addNetworkInterceptor(new HttpLoggingInterceptor(() => {}).setLevel(HttpLoggingInterceptor.Level.BODY));
  return EventSources.createFactory(client.build(), options).newEventSource(new Request({ url: server.url }), listener);
}

const ENCODERS: Record<string, () => Transform> = {
  identity: () => new PassThrough(),
  gzip: () => createGzip({ flush: constants.Z_SYNC_FLUSH }),
  br: () => createBrotliCompress({ flush: constants.BROTLI_OPERATION_FLUSH }),
  zstd() {
    const encoder = new Transform({
      transform: (chunk, _, done) => done(null, zstdBlock('raw', chunk)),
      flush: (done) => done(null, zstdBlock('raw', Buffer.of(), true)),
    });
    encoder.push(zstdHeader());
    return encoder;
  },
};

test.each(Object.keys(ENCODERS))('an event arrives as soon as its bytes do, through %s', async (name) => {
  encoding = name;
  open();
  const encoder = ENCODERS[name]();
  encoder.pipe(await peer);
  await recorder.assertOpen();
  for (const [i, end] of ['\n', '\r', '\r\n'].entries()) {
    encoder.write(`data:${i}${end}${end}`);
    await recorder.assertEvent(null, null, String(i));
  }
  encoder.end();
  await recorder.assertClose();
});

test.each(['gzip', 'br', 'zstd'])('corrupt %s ends in onFailure', async (name) => {
  encoding = name;
  open();
  (await peer).write(Buffer.alloc(64, 0xff));
  await recorder.assertOpen();
  expect((await recorder.take('failure')).error).toBeInstanceOf(IOException);
});

test('the size limit counts decompressed bytes', async () => {
  encoding = 'gzip';
  open(recorder, { maxEventSize: 10_000 });
  (await peer).write(gzipSync(`data: ${'x'.repeat(1_000_000)}`));
  await recorder.assertOpen();
  const { error } = await recorder.take('failure');
  expect(error).toBeInstanceOf(ProtocolException);
  expect(error!.message).toBe('event exceeds the maxEventSize of 10000 bytes');
});

test('the default limit is 100 MiB', async () => {
  encoding = 'zstd';
  open();
  const run = zstdBlock('repeat', Buffer.from('x'), false, 128 * 1024);
  (await peer).write(Buffer.concat([zstdHeader(), zstdBlock('raw', Buffer.from('data: ')), ...Array(801).fill(run)]));
  await recorder.assertOpen();
  await recorder.assertFailure('event exceeds the maxEventSize of 104857600 bytes');
});

test('a promise from a plain listener holds back the next event', async () => {
  const heard: string[] = [];
  const hear = async (what: string) => {
    heard.push(what);
    await sleep(20);
    heard.push('done');
  };
  open({
    onOpen: () => hear('open'),
    onEvent: (_source, _id, _type, data) => hear(data),
    onClosed: () => heard.push('closed'),
  });
  (await peer).end('data: a\n\ndata: b\n\n');
  await eventually(() => heard.includes('closed'));
  expect(heard).toEqual(['open', 'done', 'a', 'done', 'b', 'done', 'closed']);
});

test('a listener that rejects fails the event source', async () => {
  const boom = new Error('boom');
  const failure = new Promise((resolve) =>
    open({ onEvent: () => Promise.reject(boom), onFailure: (_, e) => resolve(e) }),
  );
  (await peer).write('data: a\n\n');
  expect(await failure).toBe(boom);
});

test('what onClosed throws is logged', async () => {
  const boom = new Error('boom');
  open({ onClosed: () => Promise.reject(boom) });
  (await peer).end();
  expect(await rule.takeUncaughtException()).toBe(boom);
});

test('cancel interrupts a silent stream', async () => {
  const source = open();
  await recorder.assertOpen();
  source.cancel();
  await recorder.assertFailure('canceled');
});

test('cancel interrupts a silent response that was handed over', async () => {
  const call = rule
    .newClientBuilder()
    .readTimeout(0)
    .build()
    .newCall(new Request({ url: server.url }));
  const done = EventSources.processResponse(await call.execute(), recorder);
  const source = await recorder.assertOpen();
  await sleep(10);
  source.cancel();
  await done;
  await recorder.assertFailure('canceled');
});

test('wrong arguments are named', () => {
  assertThrows(TypeError, () => open(null as never), /^listener must be an EventSourceListener/);
  assertThrows(TypeError, () => open({ onEvent: 1 as never }), /^listener.onEvent must be a function/);
  assertThrows(TypeError, () => open({}, { maxEventSize: '1' as never }), /^maxEventSize must be a number/);
  assertThrows(IllegalArgumentException, () => open({}, { maxEventSize: 0 }), 'maxEventSize must be positive: 0');
  assertThrows(TypeError, () => EventSources.createFactory({} as never), /^callFactory must be/);
  const factory = EventSources.createFactory(rule.newClient());
  assertThrows(TypeError, () => factory.newEventSource(server.url as never, {}), /^request must be a Request/);
});

test('it prints briefly', async () => {
  const source = open();
  expect(inspect(source)).toBe(`EventSource{${server.url}...}`);
  source.cancel();
  await recorder.take('failure');
});

test('an open event source keeps the process alive, and a canceled one does not', async () => {
  const script = `
    const { OkHttpClient, Request } = require('@okhttp-ts/okhttp');
    const { EventSources } = require('@okhttp-ts/okhttp/sse');
    EventSources.createFactory(new OkHttpClient()).newEventSource(new Request({ url: '${server.url}' }), {
      onOpen: () => new Promise((resolve) => setTimeout(resolve, 50).unref()),
      onEvent: (source, id, type, data) => (console.log(data), source.cancel()),
    });`;
  const child = promisify(execFile)(process.execPath, ['-r', 'ts-node/register', '-e', script]);
  await Promise.race([peer, child]);
  await sleep(200);
  (await peer).write('data: late\n\n');
  expect((await child).stdout).toBe('late\n');
}, 120_000);
