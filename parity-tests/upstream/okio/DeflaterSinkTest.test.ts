import { Buffer, ByteString, Deflater, DeflaterSink, IOException } from '@okhttp-ts/okio';
import { constants, inflateSync } from 'node:zlib';
import { assertFails } from '../../support/assertions';
import { failingCloseTest } from './shared/compression';
import { bufferOf, SEGMENT, utf8 } from './shared/fixtures';
import { JavaRandom } from './shared/random';

const HERDS = utf8("They're moving in herds. They do move in herds.");

function storing(): Deflater {
  const deflater = new Deflater();
  deflater.setLevel(Deflater.NO_COMPRESSION);
  return deflater;
}

async function deflate(content: ByteString, target: Buffer, deflater: Deflater, finish: 'close' | 'flush') {
  const sink = new DeflaterSink(target, deflater);
  await sink.write(bufferOf(content), content.size);
  await sink[finish]();
}

describe('okio.DeflaterSinkTest', () => {
  test.each([
    ['deflateWithClose', HERDS, new Deflater(), 'close'],
    [
      'deflateWithSyncFlush',
      utf8("Yes, yes, yes. That's why we're taking extreme precautions."),
      new Deflater(),
      'flush',
    ],
    ['deflateWellCompressed', utf8('a'.repeat(1024 * 1024)), new Deflater(), 'close'],
    ['deflatePoorlyCompressed', ByteString.of(new JavaRandom().nextBytes(1024 * 1024)), new Deflater(), 'close'],
    ['multipleSegmentsWithoutCompression', utf8('a'.repeat(SEGMENT * 4)), storing(), 'close'],
  ] as const)('%s', async (_, content, deflater, finish) => {
    const data = new Buffer();
    await deflate(content, data, deflater, finish);
    const finishFlush = finish === 'flush' ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
    expect(ByteString.of(inflateSync(data.readByteArray(), { finishFlush }))).toEqual(content);
  });

  test('deflateIntoNonemptySink', async () => {
    const padding = new Uint8Array(SEGMENT);
    const outputs = new Set<string>();
    for (let i = 0; i < SEGMENT; i++) {
      const data = bufferOf(padding.subarray(0, i));
      await deflate(HERDS, data, new Deflater(), 'close');
      data.skip(i);
      outputs.add(data.readByteString().hex());
    }
    const inflated = [...outputs].map((digits) => inflateSync(ByteString.decodeHex(digits).toByteArray()).toString());
    expect(inflated).toEqual([HERDS.utf8()]);
  });

  failingCloseTest((sink) => new DeflaterSink(sink, storing()));

  test('rethrowNullPointerAsIOException', async () => {
    const deflater = new Deflater();
    deflater.end();
    const write = () => new DeflaterSink(new Buffer(), deflater).write(bufferOf(HERDS), HERDS.size);
    expect((await assertFails(IOException, write, 'Deflater already closed')).cause).toBeDefined();
  });
});
