import { randomBytes } from 'node:crypto';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import { CompressionInterceptor, Gzip, IOException, Request, SocketTimeoutException } from '@okhttp-ts/okhttp';
import { Brotli, BrotliInterceptor } from '@okhttp-ts/okhttp/brotli';
import { Zstd } from '@okhttp-ts/okhttp/zstd';
import { Buffer as OkioBuffer, IllegalStateException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';
import { decode, PieceSource, SQUARES, ZSTD_SQUARES, zstdBlock, zstdHeader } from './fixture';

const rule = new OkHttpClientTestRule();
const MIB = 1024 * 1024;

const brotli = (bytes: Uint8Array | string) =>
  brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 2, [constants.BROTLI_PARAM_LGWIN]: 18 } });
const zstdOf = (blocks: Uint8Array[]) => Buffer.concat([zstdHeader(), ...blocks, zstdBlock('raw', Buffer.of(), true)]);

const CASES = [
  {
    algorithm: Gzip,
    squares: gzipSync(SQUARES),
    store: (bytes: Uint8Array) => gzipSync(bytes, { level: 0 }),
    zeros: (size: number) => gzipSync(Buffer.alloc(size), { level: 1 }),
  },
  { algorithm: Brotli, squares: brotli(SQUARES), store: brotli, zeros: (size: number) => brotli(Buffer.alloc(size)) },
  {
    algorithm: Zstd,
    squares: ZSTD_SQUARES,
    store: (bytes: Uint8Array) =>
      zstdOf(
        Array.from({ length: bytes.length >> 16 }, (_, i) => zstdBlock('raw', bytes.subarray(i << 16, (i + 1) << 16))),
      ),
    zeros: (size: number) => zstdOf(Array(size >> 17).fill(zstdBlock('repeat', Buffer.of(0), false, 1 << 17))),
  },
];

describe.each(CASES)('$algorithm.encoding', ({ algorithm, squares, store, zeros }) => {
  const client = () => rule.newClientBuilder().addInterceptor(new CompressionInterceptor(algorithm));
  const open = (source: PieceSource) => algorithm.decompress(Okio.buffer(source));

  async function fetchEncoded(bytes: Uint8Array) {
    const server = await rule.newServer();
    const body = new OkioBuffer();
    body.write(bytes);
    const reply = new MockResponse.Builder().body(body).setHeader('Content-Encoding', algorithm.encoding).build();
    server.enqueue(reply);
    server.enqueue(reply);
    const call = () =>
      client()
        .build()
        .newCall(new Request({ url: server.url('/') }))
        .execute();
    return { server, call };
  }

  test('a response is decoded, and its connection is reused', async () => {
    const { server, call } = await fetchEncoded(squares);
    for (const exchangeIndex of [0, 1]) {
      expect(await (await call()).body.source().readUtf8()).toBe(SQUARES);
      expect((await server.takeRequest()).exchangeIndex).toBe(exchangeIndex);
    }
  });

  test('an empty body reads as empty', async () => {
    const { call } = await fetchEncoded(Buffer.of());
    expect(await (await call()).body.string()).toBe('');
  });

  test('a truncated response fails, and releases its connection', async () => {
    const { call } = await fetchEncoded(squares.subarray(0, -9));
    await assertFails(IOException, async () => (await call()).body.string());
  });

  test.each([1, 2, 7])('it can arrive in pieces of %d bytes', async (size) => {
    expect(await decode(algorithm, squares, size)).toBe(SQUARES);
  });

  test('every truncation is an IOException', async () => {
    for (let size = 1; size < squares.length; size++) {
      await assertFails(IOException, () => decode(algorithm, squares.subarray(0, size)));
    }
  });

  test('bytes after the end are an IOException', async () => {
    const padded = Buffer.concat([squares, Buffer.from('garbage')]);
    for (const size of [1, 8192]) await assertFails(IOException, () => decode(algorithm, padded, size));
  });

  test('a damaged byte fails with nothing but an IOException', async () => {
    let failures = 0;
    for (let at = 0; at < squares.length; at++) {
      const damaged = Buffer.from(squares);
      damaged[at] ^= 1 << (at % 8);
      const result = await decode(algorithm, damaged).catch((e: unknown) => e);
      if (result instanceof IOException) failures++;
      else if (algorithm === Brotli)
        expect(typeof result).toBe('string'); // It has no checksum.
      else expect(result).toBe(SQUARES);
    }
    expect(failures).toBeGreaterThan(squares.length / 2);
  });

  test('it takes no more input than the reader needs', async () => {
    const content = randomBytes(4 * MIB);
    const compressed = new PieceSource(store(content));
    const decoded = Okio.buffer(open(compressed));
    await decoded.require(1);
    expect(compressed.position).toBeLessThan(MIB);
    expect(content.equals(await decoded.readByteArray())).toBe(true);
    await decoded.close();
    expect(compressed.closed).toBe(true);
  });

  test('a bomb comes out in small steps', async () => {
    const decoded = open(new PieceSource(zeros(32 * MIB)));
    const sink = new OkioBuffer();
    let total = 0;
    let largest = 0;
    for (let count; (count = await decoded.read(sink, 1024 * MIB)) !== -1; sink.clear()) {
      total += count;
      largest = Math.max(largest, count);
    }
    expect(total).toBe(32 * MIB);
    expect(largest).toBeLessThanOrEqual(128 * 1024);
  });

  test('closing during a read fails that read', async () => {
    const decoded = open(new PieceSource(squares, 1));
    const read = decoded.read(new OkioBuffer(), 1);
    await decoded.close();
    await assertFails(IllegalStateException, () => read, 'closed');
  });

  test('a failure of the connection keeps its type', async () => {
    await using server = await RawServer.start((socket) => {
      socket.write(`HTTP/1.1 200 OK\r\nContent-Encoding: ${algorithm.encoding}\r\n\r\n`);
      socket.write(squares.subarray(0, 20));
    });
    const response = await client()
      .build()
      .newCall(new Request({ url: server.url }))
      .execute();
    response.body.source().timeout().timeout(50);
    await assertFails(SocketTimeoutException, () => response.body.string());
  });
});

test('a failed source goes on failing', async () => {
  const decoded = Brotli.decompress(Okio.buffer(new PieceSource(Buffer.from('bb919aaa06e8', 'hex'))));
  const read = () => assertFails(IOException, () => decoded.read(new OkioBuffer(), 1));
  expect(await read()).toBe(await read());
});

test('BrotliInterceptor offers Brotli, then gzip', () => {
  expect(BrotliInterceptor.acceptEncoding).toBe('br, gzip');
});
