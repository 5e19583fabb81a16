import { Buffer, ByteString, EOFException, Inflater, InflaterSource } from '@okhttp-ts/okio';
import { deflateSync } from 'node:zlib';
import { assertFails } from '../../support/assertions';
import { bufferOf, SEGMENT, SOURCE_FACTORIES, utf8 } from './shared/fixtures';
import { JavaRandom } from './shared/random';
import { forEachSource, type Session } from './shared/sourceSession';

const ENGINEERS = "God help us, we're in the hands of engineers.";
const DEFLATED = ByteString.decodeBase64('eJxzz09RyEjNKVAoLdZRKE9VL0pVyMxTKMlIVchIzEspVshPU0jNS8/MS00tKtYDAF6CD5s=')!;
/** A header and a flush, and then nothing. */
const UNFINISHED = ByteString.decodeBase64('eJwAAAD//w==')!;

async function inflate({ source, feed }: Session, deflated: ByteString | Uint8Array, target = new Buffer()) {
  await feed(deflated);
  await target.writeAll(new InflaterSource(source, new Inflater()));
  return target;
}

describe('okio.InflaterSourceTest', () => {
  forEachSource((it, factoryName) => {
    it('inflate', async (session) => expect((await inflate(session, DEFLATED)).readUtf8()).toBe(ENGINEERS));

    it('inflateTruncated', (session) =>
      assertFails(EOFException, () => inflate(session, DEFLATED.substring(0, DEFLATED.size - 1))));

    const roundTrip = (content: () => ByteString) => async (session: Session) => {
      const expected = content();
      expect((await inflate(session, deflateSync(expected.toByteArray()))).readByteString()).toEqual(expected);
    };
    it(
      'inflateWellCompressed',
      roundTrip(() => utf8('a'.repeat(1024 * 1024))),
    );

    it('inflateIntoNonemptySink', async (session) => {
      // The slow factories take only the offsets from which the output reaches the end of the segment.
      const first = factoryName === 'NewBuffer' ? 0 : SEGMENT - ENGINEERS.length - 1;
      const padding = new Uint8Array(SEGMENT);
      const outputs = new Set<string>();
      for (let i = first; i < SEGMENT; i++) {
        const { sink, source } = SOURCE_FACTORIES[factoryName].pipe();
        await sink.write(DEFLATED);
        const target = bufferOf(padding.subarray(0, i));
        await inflate({ ...session, source, feed: async () => sink.emit() }, DEFLATED, target);
        target.skip(i);
        outputs.add(target.readUtf8());
      }
      expect([...outputs]).toEqual([ENGINEERS]);
    });

    const readOnce = (expected: string) => async (session: Session) => {
      await session.feed(DEFLATED);
      const [source, target] = [new InflaterSource(session.source, new Inflater()), new Buffer()];
      expect(await source.read(target, expected.length)).toBe(expected.length);
      await source.close();
      expect(target.readUtf8()).toBe(expected);
    };
    it('inflateSingleByte', readOnce('G'));

    it('sourceExhaustedPrematurelyOnRead', async (session) => {
      await assertFails(EOFException, () => inflate(session, UNFINISHED), 'source exhausted prematurely');
      expect(await session.source.exhausted()).toBe(true);
    });

    it('readOrInflateMakesByteByByteProgress', async ({ source, feed, oneByte }) => {
      await feed(UNFINISHED);
      const inflater = new Inflater();
      const inflating = new InflaterSource(source, inflater);
      expect(await source.exhausted()).toBe(false);
      for (let position = 0; position < 7; position += oneByte ? 1 : 7) {
        expect(inflater.bytesRead).toBe(position);
        expect(await inflating.readOrInflate(new Buffer(), Infinity)).toBe(0);
      }
      expect(inflater.bytesRead).toBe(7);
      expect(await source.exhausted()).toBe(true);
    });

    if (SOURCE_FACTORIES[factoryName].oneByte) return;
    it(
      'inflatePoorlyCompressed',
      roundTrip(() => ByteString.of(new JavaRandom().nextBytes(1024 * 1024))),
    );
    it('inflateByteCount', readOnce('God help us'));
  });
});
