import { execFile } from 'node:child_process';
import { inspect, promisify } from 'node:util';
import { MockResponse, MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { BindException } from '@okhttp-ts/okhttp';
import { IllegalStateException, TimeUnit } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { exchange, GET, startedServer } from './fixture';

const builder = () => new MockResponse.Builder();
const never = () => new Promise<never>(() => {});

describe('starting', () => {
  test('binds 127.0.0.1 and is called localhost', async () => {
    await using server = await startedServer();
    expect(server.socketAddress.address!.hostAddress).toBe('127.0.0.1');
    expect(String(server.url('/a?b'))).toBe(`http://localhost:${server.port}/a?b`);
    expect(inspect(server)).toBe(`MockWebServer{port=${server.port}}`);
  });

  test('url() says whether start() was left out or not awaited', async () => {
    await using server = new MockWebServer();
    assertThrows(IllegalStateException, () => server.url('/'), 'call start() first');
    const starting = server.start();
    assertThrows(IllegalStateException, () => server.url('/'), 'await start() first');
    await starting;
  });

  test('two starts at once bind one port', async () => {
    await using server = new MockWebServer();
    const [first, second] = await Promise.all([1, 2].map(() => server.start().then(() => server.port)));
    expect(first).toBe(second);
  });

  test('a start that fails can be tried again', async () => {
    await using occupant = await startedServer();
    await using server = new MockWebServer();
    await assertFails(BindException, () => server.start(occupant.port), 'Address already in use');
    expect(server.started).toBe(false);
    await server.start();
    expect(server.port).not.toBe(occupant.port);
  });

  test('a close during the start frees the port', async () => {
    const server = new MockWebServer();
    await Promise.all([server.start(), server.close()]);
    await expect(exchange(server, GET)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });
});

test('delays run on real time under fake timers', async () => {
  jest.useFakeTimers();
  try {
    await using server = await startedServer();
    server.enqueue(builder().headersDelay(10).build());
    expect(await exchange(server, GET)).toMatch(/^HTTP\/1.1 200 OK/);
  } finally {
    jest.useRealTimers();
  }
});

describe('closing', () => {
  const hour = [1, TimeUnit.HOURS] as const;

  test.each([
    ['a stall before the request', builder().onRequestStart(SocketEffect.Stall), ''],
    ['a stall before the response', builder().onResponseStart(SocketEffect.Stall), ''],
    ['a headers delay', builder().headersDelay(...hour), ''],
    [
      'a body delay',
      builder()
        .body('abc')
        .bodyDelay(...hour),
      'HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\n',
    ],
    [
      'a throttle',
      builder()
        .body('abc')
        .throttleBody(1, ...hour),
      'HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\na',
    ],
    ['a handler that never returns', builder().clearHeaders().socketHandler(never), 'HTTP/1.1 200 OK\r\n\r\n'],
  ])('interrupts %s, and the client sees a clean end', async (_name, response, expected) => {
    const server = await startedServer();
    server.enqueue(response.build());
    const received = exchange(server, GET, { halfClose: false });
    await server.takeRequest();
    await server.takeRequest(20);
    await server.close();
    expect(await received).toBe(expected);
  });

  test('does not wait for a dispatcher that never answers', async () => {
    const server = await startedServer();
    const close = jest.fn();
    server.dispatcher = { dispatch: never, close };
    const received = exchange(server, GET);
    await server.takeRequest();
    await server.close();
    expect(await received).toBe('');
    expect(close).toHaveBeenCalledTimes(1);
  });

  test('keeps the recorded requests, and releases those who wait for more', async () => {
    const server = await startedServer();
    server.enqueue(new MockResponse());
    await exchange(server, GET);
    await server.close();
    expect((await server.takeRequest()).requestLine).toBe('GET / HTTP/1.1');
    await assertFails(IllegalStateException, () => server.takeRequest(), 'no more requests: the server is closed');

    const idle = await startedServer();
    const waiting = Promise.allSettled([idle.takeRequest(), idle.takeRequest(...hour), idle.takeRequest()]);
    await idle.close();
    expect(await waiting).toMatchObject([{ status: 'rejected' }, { value: null }, { status: 'rejected' }]);
  });

  test('frees its port for the next server at once', async () => {
    const first = await startedServer();
    await first.close();
    await using second = new MockWebServer();
    await second.start(first.port);
    second.enqueue(new MockResponse({ body: 'second' }));
    expect(await exchange(second, GET)).toContain('second');
  });

  test('leaves no handle or timer', async () => {
    const script = `
      const { MockResponse, MockWebServer, SocketEffect } = require('@okhttp-ts/mockwebserver');
      (async () => {
        const server = new MockWebServer();
        await server.start();
        server.enqueue(new MockResponse.Builder().onResponseStart(SocketEffect.Stall).build());
        const socket = require('node:net').connect({ port: server.port, host: '127.0.0.1', allowHalfOpen: true });
        socket.unref().write(${JSON.stringify(GET)});
        await server.takeRequest();
        await server.close();
        console.log(process.getActiveResourcesInfo().filter((it) => /TCP|Timeout/.test(it)).join());
      })();`;
    const { stdout } = await promisify(execFile)(process.execPath, ['-r', 'ts-node/register', '-e', script]);
    expect(stdout).toBe('\n');
  }, 120_000);
});
