import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import { assertFloodFails, BACKLOG, connection, filled, flood, MIB, pointless, repeat, respond } from './floods';
import { frame, int32 } from './peers';

const { TYPE_DATA, TYPE_SETTINGS, FLAG_END_HEADERS } = Http2;

function retainedBytes(): number {
  setFlagsFromString('--expose-gc');
  const gc = runInNewContext('gc');
  // The second collection waits for the first to have freed its array buffers.
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test.each([
  ['SETTINGS', frame(TYPE_SETTINGS, 0, 0)],
  ['PUSH_PROMISE', frame(Http2.TYPE_PUSH_PROMISE, FLAG_END_HEADERS, 3, [...int32(2), 0x82])],
  ['DATA for a stream that does not exist', frame(TYPE_DATA, 0, 99)],
])('a flood of %s fails the call', (_, unit) => assertFloodFails(Buffer.alloc(0), unit, BACKLOG));

test.each([
  ['empty and unknown frames, and pings that it reads the answers to', pointless, 8],
  // Each unread KiB arrives in an array of its own, which must not be kept for it.
  [
    'a little DATA amid filler',
    Buffer.concat([frame(0, 0, 3, filled(1024, 0)), repeat(frame(0xee, 0, 0, filled(16_000, 0)), 4)]),
    64,
  ],
])('a flood leaves little behind: %s', async (_, unit, mebibytes) => {
  const { response, socket } = await respond();
  const before = retainedBytes();
  await flood(socket, unit, mebibytes * MIB);
  socket.write(frame(TYPE_DATA, Http2.FLAG_END_STREAM, 3));
  while (connection.openStreamCount() > 0) await yieldToEventLoop();

  expect(retainedBytes() - before).toBeLessThan((mebibytes * MIB) / 4);
  expect(connection.isHealthy(0)).toBe(true);
  await response.close();
});
