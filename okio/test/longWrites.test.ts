import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { Buffer, Okio, type Socket, SocketTimeoutException } from '@okhttp-ts/okio';
import { assertFails } from '../../parity-tests/support/assertions';
import { sleep } from '../../parity-tests/support/waiting';

const TIMEOUT = 1000;
const content = randomBytes(5 << 20);

// A Unix socket's buffers are small and fixed, so that the reader sets the writer's pace.
(process.platform === 'win32' ? describe.skip : describe)('one long write to a socket', () => {
  let directory: string;
  let writer: Socket;
  let peer: net.Socket;

  beforeEach(async () => {
    directory = fs.mkdtempSync(path.join(os.tmpdir(), 'okio-'));
    const server = net.createServer().listen(path.join(directory, 'socket'));
    await once(server, 'listening');
    const socket = net.connect(path.join(directory, 'socket'));
    [[peer]] = await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
    server.close();
    writer = Okio.socket(socket);
    writer.sink.timeout().timeout(TIMEOUT);
  });

  afterEach(() => {
    writer.cancel();
    peer.destroy();
    fs.rmSync(directory, { recursive: true });
  });

  async function write(): Promise<void> {
    const source = new Buffer();
    source.write(content);
    await writer.sink.write(source, source.size);
  }

  async function readSlowly(byteCount: number): Promise<Uint8Array> {
    const result = new Buffer();
    while (result.size < byteCount) {
      await sleep(25);
      const chunk = peer.read(Math.min(65536, byteCount - result.size));
      if (chunk !== null) result.write(chunk);
      else if (peer.readableEnded || peer.destroyed) break;
    }
    return result.readByteArray();
  }

  test('outlasts its timeout while the peer keeps reading', async () => {
    const start = performance.now();
    const reading = readSlowly(content.length);
    await write();
    expect(performance.now() - start).toBeGreaterThan(TIMEOUT);
    expect(content.equals(await reading)).toBe(true);
  });

  test('times out once the peer has stopped reading for that long', async () => {
    const failedAt = assertFails(SocketTimeoutException, write, 'timeout').then(() => performance.now());
    await readSlowly(1 << 20);
    const stoppedAt = performance.now();
    expect((await failedAt) - stoppedAt).toBeGreaterThan(TIMEOUT / 4);
  });

  test('does not outlast a deadline by making progress', async () => {
    writer.sink.timeout().deadline(200);
    const reading = readSlowly(content.length);
    await expect(write()).rejects.toThrow(/^(timeout|deadline reached)$/);
    writer.cancel();
    expect((await reading).length).toBeLessThan(content.length);
  });
});
