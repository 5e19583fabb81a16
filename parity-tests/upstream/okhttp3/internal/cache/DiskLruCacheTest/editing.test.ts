import { IllegalArgumentException, IllegalStateException, NoSuchElementException, Okio } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../../../support/assertions';
import {
  cache,
  dir,
  DiskLruCache,
  edit,
  expectAbsent,
  expectAll,
  expectMiss,
  expectNoFiles,
  expectSize,
  expectString,
  expectValue,
  file,
  fs,
  newCache,
  openCache,
  readFile,
  reopen,
  set,
  setAll,
  setString,
  snapshotOf,
  taskFaker,
  testEach as test,
  unixTest,
} from './fixture';

const expectIllegalKey = (key: string) =>
  assertFails(IllegalArgumentException, () => cache.edit(key), `keys must match regex [a-z0-9_-]{1,120}: "${key}"`);

async function expectNoSources(editor: DiskLruCache.Editor) {
  for (const index of [0, 1]) expect(await editor.newSource(index)).toBeNull();
}

/** Stores `a`, and returns a snapshot of it that is already closed. */
async function closedSnapshot() {
  await setAll('a');
  return Okio.use(await snapshotOf('a'), (it) => it);
}

async function writeThrough(snapshot: DiskLruCache.Snapshot, index: number, value: string) {
  const editor = (await snapshot.edit())!;
  await setString(editor, index, value);
  return editor;
}

describe('okhttp3.internal.cache.DiskLruCacheTest', () => {
  test('validateKey', async () => {
    const illegal = ['has_space ', 'has_CR\r', 'has_LF\n', 'has_invalid/', 'has_invalid\u2603', 'a'.repeat(121)];
    for (const key of illegal) await expectIllegalKey(key);
    for (const key of ['0123456789'.repeat(12), 'abcdefghijklmnopqrstuvwxyz_0123456789', '-20384573948576']) {
      await (await edit(key)).abort();
    }
  });

  test('keyWithSpaceNotPermitted', () => expectIllegalKey('my key'));
  test('keyWithNewlineNotPermitted', () => expectIllegalKey('my\nkey'));
  test('keyWithCarriageReturnNotPermitted', () => expectIllegalKey('my\rkey'));

  test('constructorDoesNotAllowZeroCacheSize', () =>
    assertThrows(IllegalArgumentException, () => newCache(0), 'maxSize <= 0'));

  test('constructorDoesNotAllowZeroValuesPerEntry', () => {
    const create = () => new DiskLruCache(fs, dir, 100, 0, 10, taskFaker.taskRunner);
    assertThrows(IllegalArgumentException, create, 'valueCount <= 0');
  });

  test('writeAndReadEntry', async () => {
    const editor = await edit('k1', 'ABC', 'DE');
    await expectNoSources(editor);
    await editor.commit();
    await expectValue('k1', 'ABC', 'DE');
  });

  test('readAndWriteEntryAcrossCacheOpenAndClose', async () => {
    await set('k1', 'A', 'B');
    await reopen();
    await expectValue('k1', 'A', 'B');
  });

  test('readAndWriteEntryWithoutProperClose', async () => {
    await set('k1', 'A', 'B');
    await openCache();
    await expectValue('k1', 'A', 'B');
  });

  for (const [title, end] of [
    ['Publish', 'commit'],
    ['Revert', 'abort'],
  ] as const) {
    test(`cannotOperateOnEditAfter${title}`, async () => {
      const editor = await edit('k1', 'A', 'B');
      await editor[end]();
      for (const method of ['newSource', 'newSink', 'commit', 'abort'] as const) {
        await assertFails(IllegalStateException, () => editor[method](0));
      }
    });
  }

  test('explicitRemoveAppliedToDiskImmediately', async () => {
    await set('k1', 'ABC', 'B');
    expect(await readFile('k1.0')).toBe('ABC');
    await cache.remove('k1');
    await expectNoFiles('k1.0');
  });

  test('removePreventsActiveEditFromStoringAValue', async () => {
    await setAll('a');
    const editor = await edit('a', 'a1');
    expect(await cache.remove('a')).toBe(true);
    await setString(editor, 1, 'a2');
    await editor.commit();
    await expectAbsent('a');
  });

  unixTest('readAndWriteOverlapsMaintainConsistency', async () => {
    await set('k1', 'AAaa', 'BBbb');
    await using old = await snapshotOf('k1');
    const source = Okio.buffer(old.getSource(0));
    expect(await source.readUtf8(2)).toBe('AA');
    await set('k1', 'CCcc', 'DDdd');
    await expectValue('k1', 'CCcc', 'DDdd');
    expect(await source.readUtf8(2)).toBe('aa');
    await expectString(old, 1, 'BBbb');
  });

  test('createNewEntryWithTooFewValuesFails', async () => {
    const editor = await edit('k1');
    await setString(editor, 1, 'A');
    await assertFails(
      IllegalStateException,
      () => editor.commit(),
      "Newly created entry didn't create value for index 0",
    );
    await expectAbsent('k1');
    await set('k1', 'B', 'C');
  });

  test('revertWithTooFewValues', async () => {
    const editor = await edit('k1');
    await setString(editor, 1, 'A');
    await editor.abort();
    await expectAbsent('k1');
  });

  test('updateExistingEntryWithTooFewValuesReusesPreviousValues', async () => {
    await set('k1', 'A', 'B');
    await (await edit('k1', 'C')).commit();
    await expectValue('k1', 'C', 'B');
  });

  test('removeAbsentElement', async () => {
    expect(await cache.remove('a')).toBe(false);
  });

  test('readingTheSameStreamMultipleTimes', async () => {
    await set('a', 'a', 'b');
    await using snapshot = await snapshotOf('a');
    expect(snapshot.getSource(0)).toBe(snapshot.getSource(0));
  });

  test('openCreatesDirectoryIfNecessary', async () => {
    await cache.close();
    newCache(undefined, file('nested'));
    await setAll('a');
    for (const name of ['a.0', 'a.1', 'journal']) expect(await fs.exists(file(`nested/${name}`))).toBe(true);
  });

  test('fileDeletedExternally', async () => {
    await setAll('a');
    await fs.delete(file('a.1'));
    await expectMiss('a');
    await expectSize(0);
  });

  test('editSameVersion', async () => {
    await (await writeThrough(await closedSnapshot(), 1, 'a2')).commit();
    await expectValue('a', 'a', 'a2');
  });

  test('editSnapshotAfterChangeAborted', async () => {
    const snapshot = await closedSnapshot();
    await (await writeThrough(snapshot, 0, 'b')).abort();
    await (await writeThrough(snapshot, 1, 'a2')).commit();
    await expectValue('a', 'a', 'a2');
  });

  test('editSnapshotAfterChangeCommitted', async () => {
    const snapshot = await closedSnapshot();
    await (await writeThrough(snapshot, 0, 'b')).commit();
    expect(await snapshot.edit()).toBeNull();
  });

  test('editSinceEvicted', async () => {
    await reopen(10);
    await set('a', 'aa', 'aaa');
    await using snapshot = await snapshotOf('a');
    for (const key of 'bc') await set(key, 'xx', 'xxx');
    await cache.flush();
    expect(await snapshot.edit()).toBeNull();
  });

  test('editSinceEvictedAndRecreated', async () => {
    await reopen(10);
    const snapshot = await closedSnapshot();
    for (const key of 'bca') await set(key, 'xx', 'xxx');
    await cache.flush();
    expect(await snapshot.edit()).toBeNull();
  });

  unixTest('aggressiveClearingHandlesWrite', async () => {
    await fs.deleteRecursively(dir);
    await setAll('a');
    await expectAll('a');
  });

  for (const [title, early] of [
    ['Edit', []],
    ['PartialEdit', ['a1']],
  ] as const) {
    unixTest(`aggressiveClearingHandles${title}`, async () => {
      await setAll('ab');
      const editor = await edit('a', ...early);
      await fs.deleteRecursively(dir);
      await setString(editor, 1, 'a2');
      await editor.commit();
      await expectMiss('a');
    });
  }

  test('removeHandlesMissingFile', async () => {
    await setAll('a');
    await fs.delete(file('a.0'));
    expect(await cache.remove('a')).toBe(true);
  });

  unixTest('aggressiveClearingHandlesRead', async () => {
    await fs.deleteRecursively(dir);
    await expectMiss('a');
  });

  test('isClosed_uninitializedCache', async () => {
    expect(newCache().isClosed()).toBe(false);
    await cache.close();
    expect(cache.isClosed()).toBe(true);
  });

  describe('iterating', () => {
    type Snapshots = Awaited<ReturnType<DiskLruCache['snapshots']>>;
    const store = (key: string) => set(key, `${key}1`, `${key}2`);

    async function iterate(keys: string) {
      for (const key of keys) await store(key);
      return cache.snapshots();
    }

    async function expectNext(iterator: Snapshots, key: string, values = [`${key}1`, `${key}2`]) {
      await using snapshot = await iterator.next();
      expect(snapshot.key()).toBe(key);
      for (const [index, value] of values.entries()) await expectString(snapshot, index, value);
    }

    async function expectHasNext(iterator: Snapshots, expected: boolean) {
      expect(await iterator.hasNext()).toBe(expected);
    }

    test('iterator', async () => {
      const iterator = await iterate('abc');
      for (const key of 'abc') {
        await expectHasNext(iterator, true);
        await expectNext(iterator, key);
      }
      await expectHasNext(iterator, false);
      await assertFails(NoSuchElementException, () => iterator.next());
    });

    test('iteratorElementsAddedDuringIterationAreOmitted', async () => {
      const iterator = await iterate('ab');
      await expectNext(iterator, 'a');
      await store('c');
      await expectNext(iterator, 'b');
      await expectHasNext(iterator, false);
    });

    test('iteratorElementsUpdatedDuringIterationAreUpdated', async () => {
      const iterator = await iterate('ab');
      await expectNext(iterator, 'a');
      await set('b', 'b3', 'b4');
      await expectNext(iterator, 'b', ['b3', 'b4']);
    });

    test('iteratorElementsRemovedDuringIterationAreOmitted', async () => {
      const iterator = await iterate('ab');
      await cache.remove('b');
      await expectNext(iterator, 'a');
      await expectHasNext(iterator, false);
    });

    test('iteratorRemove', async () => {
      const iterator = await iterate('a');
      await expectNext(iterator, 'a');
      await iterator.remove();
      await expectMiss('a');
    });

    test('iteratorRemoveBeforeNext', async () => {
      const iterator = await iterate('a');
      await assertFails(IllegalStateException, () => iterator.remove(), 'remove() before next()');
    });

    test('iteratorRemoveOncePerCallToNext', async () => {
      const iterator = await iterate('a');
      await Okio.use(await iterator.next(), () => iterator.remove());
      await assertFails(IllegalStateException, () => iterator.remove());
    });

    test('cacheClosedTruncatesIterator', async () => {
      const iterator = await iterate('a');
      await cache.close();
      await expectHasNext(iterator, false);
    });

    test('dontRemoveUnfinishedEntryWhenCreatingSnapshot', async () => {
      const editor = await edit('k1', 'ABC', 'DE');
      await expectNoSources(editor);
      await expectHasNext(await cache.snapshots(), false);
      await editor.commit();
      await expectNext(await cache.snapshots(), 'k1', ['ABC', 'DE']);
    });

    test('removed entry absent when iterating', async () => {
      await store('a');
      await using _open = await snapshotOf('a');
      await cache.remove('a');
      await expectHasNext(await cache.snapshots(), false);
    });
  });
});
