// The port against node:http2, which is nghttp2, in both roles.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http2 from 'node:http2';
import { MockResponse, MockWebServer, PushPromise } from '@okhttp-ts/mockwebserver';
import { Headers, InetAddress, Protocol, Request, RequestBody } from '@okhttp-ts/okhttp';
import { dribblingRelay, get, newClient, nodeServer, type Peer } from './peers';

/** Too long for one frame even when compressed, so it needs CONTINUATION. */
const LONG_VALUE = '~'.repeat(17_000);
const PADDING_STRATEGY_ALIGNED = 1;
const direct = (port: number) => Promise.resolve({ url: `http://127.0.0.1:${port}/` });
const routes: [string, number, (port: number, towards: 'client' | 'server') => Promise<Pick<Peer, 'url'>>][] = [
  ['directly', 3_000_000, direct],
  ['one byte at a time', 300, dribblingRelay],
];

const readAll = async (stream: http2.Http2Stream) => Buffer.concat(await stream.toArray());

describe('the client, against a node:http2 server', () => {
  test.each(routes)('exchanges long headers, padding, bodies and trailers %s', async (_, size, route) => {
    const server = await nodeServer(
      (stream, headers) => {
        const chunks: Buffer[] = [];
        stream.on('data', (chunk: Buffer) => chunks.push(chunk));
        stream.on('end', () => {
          stream.additionalHeaders({ ':status': 103, link: '</style.css>' });
          stream.pushStream({ ':path': '/pushed' }, (_error, pushed) => pushed.on('error', () => {}).end('unwanted'));
          stream.respond(
            { ':status': 201, 'x-echo': headers['x-long'], 'x-two': ['a', 'b'] },
            { waitForTrailers: true },
          );
          stream.on('wantTrailers', () => stream.sendTrailers({ 'x-path': headers[':path'] }));
          stream.end(Buffer.concat(chunks));
        });
      },
      { paddingStrategy: PADDING_STRATEGY_ALIGNED },
    );
    const { url } = await route(server.port, 'client');
    const payload = randomBytes(size);
    const request = new Request({
      url: `${url}a%20b?c=d`,
      headers: Headers.of('X-Long', LONG_VALUE),
      body: RequestBody.create(payload),
    });

    const response = await newClient().newCall(request).execute();
    expect(response.code).toBe(201);
    expect(response.header('x-echo')).toBe(LONG_VALUE);
    expect(response.headers.values('x-two')).toEqual(['a', 'b']);
    expect(payload.equals(await response.body.bytes())).toBe(true);
    expect(await response.trailers()).toEqual(Headers.of('x-path', '/a%20b?c=d'));
  });

  test.each([0, 100, 4096, 2 ** 32 - 2])(
    'keeps HPACK tables in step, with room for %d bytes',
    async (headerTableSize) => {
      const peer = await nodeServer(
        (stream, headers) => {
          const custom = Object.entries(headers).filter(([name]) => name.startsWith('x-'));
          stream.respond(Object.fromEntries(custom), { endStream: true });
        },
        { settings: { headerTableSize } },
      );
      const client = newClient();
      for (let i = 0; i < 150; i++) {
        const fields = [3, 7, 41, 97].map((n): [string, string] => [`x-${n}-${i % n}`, `v${i % 5}`.repeat(n)]);
        await using response = await client
          .newCall(new Request({ url: peer.url, headers: Headers.of(fields) }))
          .execute();
        expect([...response.headers].filter(([name]) => name !== 'date')).toEqual(fields);
      }
      expect(peer.sockets).toHaveLength(1);
    },
  );

  test('finishes a call after GOAWAY, and makes the next on a new connection', async () => {
    const peer = await nodeServer((stream) => {
      stream.session!.goaway(0, stream.id);
      stream.end('last');
    });
    const client = newClient();
    for (let i = 0; i < 2; i++) expect(await (await get(client, peer.url)).body.string()).toBe('last');
    expect(peer.sockets).toHaveLength(2);
  });
});

describe('MockWebServer, against a node:http2 client', () => {
  test.each(routes)('exchanges long headers, padding, bodies, pushes and trailers %s', async (_, size, route) => {
    await using server = new MockWebServer();
    server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    await server.start(await InetAddress.getByName('127.0.0.1'), 0);
    const payload = randomBytes(size);
    const pushHeaders = Headers.of(':scheme', 'http');
    server.enqueue(
      new MockResponse.Builder()
        .addHeader('x-long', LONG_VALUE)
        .body(payload)
        .trailers(Headers.of('x-end', 'yes'))
        .addPush(new PushPromise('GET', '/pushed', pushHeaders, new MockResponse({ body: 'extra' })))
        .build(),
    );

    const session = http2.connect((await route(server.port, 'server')).url, {
      paddingStrategy: PADDING_STRATEGY_ALIGNED,
    });
    try {
      const pushed = once(session, 'stream').then(async ([stream, headers]) => [
        headers[':path'],
        String(await readAll(stream)),
      ]);
      const stream = session.request({ ':method': 'PUT', ':path': '/upload', 'x-long': LONG_VALUE }).end(payload);
      const [[headers], [trailers], body] = await Promise.all([
        once(stream, 'response'),
        once(stream, 'trailers'),
        readAll(stream),
      ]);
      expect(headers).toMatchObject({ ':status': 200, 'x-long': LONG_VALUE });
      expect(body.equals(payload)).toBe(true);
      expect(trailers['x-end']).toBe('yes');
      expect(await pushed).toEqual(['/pushed', 'extra']);

      const recorded = await server.takeRequest();
      expect(recorded.requestLine).toBe('PUT /upload HTTP/2');
      expect(recorded.headers.get('x-long')).toBe(LONG_VALUE);
      expect(payload.equals(recorded.body!.toByteArray())).toBe(true);
    } finally {
      session.destroy();
    }
  });
});
