// Runs on the built packages.
import { constants as limits } from 'node:buffer';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, deflateRawSync } from 'node:zlib';
import { CRC32 } from '@okhttp-ts/okio/internal';
import { bundleScript } from '../../../parity-tests/support/bundleScript';
import { sleep } from '../../../parity-tests/support/waiting';
import { runNode } from './runChild';

const MIB = 2 ** 20;
const GIB = 2 ** 30;
const ZEROS = Buffer.alloc(MIB);
let bomb: Buffer[];

/** One gzip member of 10 GiB of zeros. A fully flushed block stands alone, so it can be repeated. */
function gzipOfZeros(): Buffer[] {
  const block = deflateRawSync(ZEROS, { finishFlush: constants.Z_FULL_FLUSH });
  const crc = new CRC32();
  for (let i = 0; i < 10 * 1024; i++) crc.update(ZEROS, 0, MIB);
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc.getValue() >>> 0);
  trailer.writeUInt32LE((10 * GIB) % 2 ** 32, 4);
  return [Buffer.from('1f8b0800000000000003', 'hex'), ...Array(10 * 1024).fill(block), deflateRawSync(''), trailer];
}

async function serve(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
  if (request.url === '/large') return pipeline(Array(2 * 1024).fill(ZEROS), response);
  if (request.url === '/gzip') return pipeline(bomb, response.setHeader('Content-Encoding', 'gzip'));
  let total = 0;
  await sleep(1_500);
  for await (const chunk of request) {
    if (Math.floor(total / (16 * MIB)) !== Math.floor((total += chunk.length) / (16 * MIB))) await sleep(5);
  }
  response.end(String(total));
}

describe('a huge body', () => {
  let script: string;
  beforeAll(async () => {
    script = await bundleScript(join(__dirname, 'memory.child.ts'), 'built');
    bomb = gzipOfZeros();
  });

  async function run(name: string, protocol: string): Promise<{ result: unknown; rss: number }> {
    const handler = (request: unknown, response: unknown) =>
      void serve(request as never, response as never).catch(() => {});
    const server = protocol === 'h2' ? http2.createServer(handler) : http.createServer(handler);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      const { stdout } = await runNode([script, name, protocol, url], 280_000);
      process.stderr.write(`${name} [${protocol}]: peak RSS ${Math.round(JSON.parse(stdout).rss / 1e6)} MB\n`);
      return JSON.parse(stdout);
    } finally {
      server.close();
    }
  }

  test.each([
    ['upload', 'h1', 2],
    ['upload', 'h2', 2],
    ['upload with fetch', 'h1', 2],
    ['download', 'h1', 2],
    ['download', 'h2', 2],
    ['download to a Writable', 'h1', 2],
    ['download with fetch', 'h1', 2],
    ['gzip', 'h1', 10],
    ['gzip with fetch', 'h1', 10],
  ])('%s [%s] streams %i GiB in under 150 MB', async (name, protocol, gibibytes) => {
    const { result, rss } = await run(name, protocol);
    expect(result).toBe(gibibytes * GIB);
    expect(rss).toBeLessThan(150e6);
  });

  test.each(['gzip as a string', 'gzip as text with fetch'])(
    '%s fails once a string could not hold it',
    async (name) => {
      const { result, rss } = await run(name, 'h1');
      expect(result).toMatch(`a string holds at most ${limits.MAX_STRING_LENGTH} bytes`);
      expect(rss).toBeLessThan(limits.MAX_STRING_LENGTH + 200e6);
    },
  );
});
