import { deflateRawSync } from 'node:zlib';
import { Buffer, ByteString, Exception, IOException } from '@okhttp-ts/okio';
import { Segment } from '@okhttp-ts/okio/internal';
import { MessageDeflater } from '../../../../../okhttp/src/okhttp3/internal/ws/MessageDeflater';
import { MessageInflater } from '../../../../../okhttp/src/okhttp3/internal/ws/MessageInflater';
import { assertFails } from '../../../../support/assertions';

const { decodeHex: hex, encodeUtf8: utf8 } = ByteString;
const HELLO_INFLATION = hex('f248cdc9c957c8cc4bcb492cc9cccf530400');
const REPEATED = utf8('Hello deflate!'.repeat(100));

async function through(codec: MessageDeflater | MessageInflater, ...input: (ByteString | Uint8Array)[]) {
  const buffer = new Buffer();
  for (const bytes of input) buffer.write(bytes);
  await (codec instanceof MessageDeflater ? codec.deflate(buffer) : codec.inflate(buffer));
  return buffer.readByteString();
}

/** Sends `messages` over one pair of codecs, checks that they survive, and returns their compressed forms. */
async function roundTrip(noContextTakeover: boolean, ...messages: ByteString[]) {
  const deflater = new MessageDeflater(noContextTakeover);
  const inflater = new MessageInflater(noContextTakeover);
  const compressed = [];
  for (const message of messages) {
    compressed.push(await through(deflater, message));
    expect(await through(inflater, compressed.at(-1)!)).toEqual(message);
  }
  return compressed;
}

describe('okhttp3.internal.ws.MessageDeflaterInflaterTest', () => {
  test('inflate golden value', async () => {
    expect(await through(new MessageInflater(false), HELLO_INFLATION)).toEqual(utf8('Hello inflation!'));
  });

  test('inflate returns finished before bytesRead reaches input length', async () => {
    expect(await through(new MessageInflater(false), hex('53621260020000'))).toEqual(hex('22021002'));
  });

  test('deflate golden value', async () => {
    const deflated = await through(new MessageDeflater(false), utf8('Hello deflate!'));
    expect(deflated.hex()).toBe('f248cdc9c95748494dcb492c49550400');
  });

  test('inflate deflate', async () => {
    const [deflated] = await roundTrip(false, REPEATED);
    expect(deflated.size).toBeLessThan(REPEATED.size);
  });

  test('inflate deflate empty message', async () => {
    expect(await roundTrip(false, ByteString.EMPTY)).toEqual([hex('00')]);
  });

  test('inflate deflate with context takeover', async () => {
    const [first, second] = await roundTrip(false, REPEATED, utf8('Hello deflate?'.repeat(100)));
    expect(second.size).toBeLessThan(first.size);
  });

  test('inflate deflate with no context takeover', async () => {
    const [first, second] = await roundTrip(true, REPEATED, REPEATED);
    expect(second).toEqual(first);
  });

  test('deflate after close', async () => {
    const deflater = new MessageDeflater(true);
    await deflater.close();
    await assertFails(Exception, () => through(deflater, utf8('Hello deflate!')));
  });

  test('inflate after close', async () => {
    const inflater = new MessageInflater(false);
    await inflater.close();
    await assertFails(IOException, () => through(inflater, hex('f240e30300')));
  });

  test('inflate golden value in buffer that has been fragmented', async () => {
    const buffer = new Buffer();
    for (let i = 0; i < HELLO_INFLATION.size; i++) {
      buffer.append(new Segment(HELLO_INFLATION.internalArray(), i, i + 1, true, false));
    }
    await new MessageInflater(false).inflate(buffer);
    expect(buffer.readUtf8()).toBe('Hello inflation!');
  });

  test('deflated data has too many bytes', async () => {
    const inflater = new MessageInflater(true);
    // More than a segment follows the end of the first stream.
    expect(await through(inflater, deflateRawSync('hello'), new Uint8Array(1 + 8192))).toEqual(utf8('hello'));
    expect(await through(inflater, deflateRawSync('hello 2'), new Uint8Array(1))).toEqual(utf8('hello 2'));
  });
});
