import { Buffer, ByteString, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { SegmentPool } from '../../../okio/src/okio/SegmentPool';
import { assertThrows } from '../../support/assertions';
import { bufferOf, bufferWithSegments, SEGMENT, utf8 } from './shared/fixtures';

const [us, vs, ws, xs, ys, zs] = [...'uvwxyz'].map((letter, i) => letter.repeat(SEGMENT / 2 - 2 + i));

function expectEquivalent<T extends Buffer | ByteString>(a: T, b: T) {
  expect([a.equals(b), a.equals(a), b.equals(a)]).toEqual([true, true, true]);
  expect(a.toString()).toBe(b.toString());
  expect(a.size).toBe(b.size);
  const bytes = b instanceof Buffer ? b.copy().readByteArray() : b.toByteArray();
  expect(bytes.every((byte, i) => byte === a.getByte(i))).toBe(true);

  bytes[bytes.length - 1]++;
  const different = bytes.length === 0 ? utf8('a') : ByteString.of(bytes);
  for (const other of [null, {}, different, bufferOf(different)]) expect(a.equals(other)).toBe(false);
}

function expectHeadNotRecycled(buffer: Buffer) {
  const drainPool = () => Array.from({ length: SegmentPool.byteCount / SEGMENT }, () => SegmentPool.take().data);
  const { data } = buffer.head!;
  drainPool();
  buffer.clear();
  expect(drainPool().includes(data)).toBe(false);
}

describe('okio.SegmentSharingTest', () => {
  const xyz = () => bufferWithSegments(xs, ys, zs);

  test('snapshotOfEmptyBuffer', () => expectEquivalent(new Buffer().snapshot(), ByteString.EMPTY));

  test('snapshotsAreEquivalent', () => {
    const snapshot = xyz().snapshot();
    expectEquivalent(snapshot, bufferWithSegments(xs, ys + zs).snapshot());
    expectEquivalent(snapshot, bufferWithSegments(xs + ys + zs).snapshot());
    expectEquivalent(snapshot, utf8(xs + ys + zs));
  });

  test('snapshotGetByte', () => {
    const snapshot = xyz().snapshot();
    let offset = 0;
    for (const run of [xs, ys, zs]) {
      expect(snapshot.getByte(offset)).toBe(run.charCodeAt(0));
      offset += run.length;
      expect(snapshot.getByte(offset - 1)).toBe(run.charCodeAt(0));
    }
    for (const index of [-1, offset]) assertThrows(IndexOutOfBoundsException, () => snapshot.getByte(index));
  });

  test('snapshotWriteToOutputStream', async () => {
    const out = new Buffer();
    await xyz().snapshot().write(out.outputStream());
    expect(out.readUtf8()).toBe(xs + ys + zs);
  });

  test('snapshotSegmentsAreNotRecycled', () => {
    for (const buffer of [xyz(), bufferOf(xs, ys, zs)]) {
      expect(buffer.snapshot().utf8()).toBe(xs + ys + zs);
      expectHeadNotRecycled(buffer);
    }
  });

  test('cloneSegmentsAreNotRecycled', () => {
    for (const buffer of [xyz(), bufferOf(xs, ys, zs)]) [buffer, buffer.clone()].forEach(expectHeadNotRecycled);
  });

  test('clonesAreEquivalent', () => {
    const buffer = xyz();
    expectEquivalent(buffer, buffer.clone());
    expectEquivalent(buffer, bufferWithSegments(xs + ys, zs));
  });

  test('mutateAfterClone', () => {
    const original = bufferOf('abc');
    const clone = original.clone();
    original.writeUtf8('def');
    clone.writeUtf8('DEF');
    expect([original.readUtf8(), clone.readUtf8()]).toEqual(['abcdef', 'abcDEF']);
  });

  test('concatenateSegmentsCanCombine', () => {
    const [a, b] = [bufferOf(ys, us), bufferOf(vs, ws)];
    expect(a.readUtf8(ys.length)).toBe(ys);
    const c = a.clone();
    a.write(b, vs.length);
    c.writeUtf8(xs);
    expect([a, b, c].map((buffer) => buffer.readUtf8())).toEqual([us + vs, ws, us + xs]);
  });

  test('shareAndSplit', () => {
    const [original, half] = [bufferOf('xxxx'), new Buffer()];
    const snapshot = original.snapshot();
    half.write(original, 2);
    half.writeUtf8('yy');
    expect(snapshot.utf8()).toBe('xxxx');
  });

  test('appendSnapshotToEmptyBuffer', () => {
    const original = bufferWithSegments(xs, ys);
    expectEquivalent(bufferOf(original.snapshot()), original);
  });

  test('appendSnapshotToNonEmptyBuffer', () => {
    expectEquivalent(bufferOf(us, bufferWithSegments(xs, ys).snapshot()), bufferOf(us + xs + ys));
  });

  test('copyToSegmentSharing', () => {
    const target = bufferWithSegments(us);
    bufferWithSegments(ws, `${xs}aaaa`, ys, `bbbb${zs}`).copyTo(target, ws.length + xs.length, ys.length + 8);
    expectEquivalent(target, bufferOf(`${us}aaaa${ys}bbbb`));
  });
});
