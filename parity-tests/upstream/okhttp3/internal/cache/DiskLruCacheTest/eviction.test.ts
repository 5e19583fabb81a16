import { Okio } from '@okhttp-ts/okio';
import {
  cache,
  edit,
  expectAbsent,
  expectAll,
  expectMiss,
  expectNoEdits,
  expectSize,
  expectString,
  expectValue,
  file,
  fs,
  readFile,
  reopen,
  set,
  setAll,
  setString,
  snapshotOf,
  taskFaker,
  testEach as test,
  unixTest,
  windows,
  windowsTest,
} from './fixture';

const flushAndExpectSize = (size: number) => cache.flush().then(() => expectSize(size));

/** The files of a removed entry linger on Windows for as long as it is in use. */
async function expectLingering(contents: Record<string, string | null>) {
  for (const [name, content] of Object.entries(contents)) expect(await readFile(name)).toBe(windows ? content : null);
}

describe('okhttp3.internal.cache.DiskLruCacheTest', () => {
  /** Fills 10 bytes. */
  async function storeFourAndSix(maxSize: number) {
    await reopen(maxSize);
    await set('a', 'a', 'aaa');
    await set('b', 'bb', 'bbbb');
  }

  test('growMaxSize', async () => {
    await storeFourAndSix(10);
    cache.maxSize = 20;
    await setAll('c');
    await flushAndExpectSize(12);
  });

  test('shrinkMaxSizeEvicts', async () => {
    await storeFourAndSix(20);
    await setAll('c');
    cache.maxSize = 10;
    expect(taskFaker.isIdle()).toBe(false);
  });

  test('evictOnInsert', async () => {
    await storeFourAndSix(10);
    await expectSize(10);
    for (const [keys, size] of [
      ['c', 8],
      ['cd', 10],
    ] as const) {
      await setAll(keys.slice(-1));
      await flushAndExpectSize(size);
      await expectAbsent('a');
      await expectValue('b', 'bb', 'bbbb');
      await expectAll(keys);
    }
    await set('e', 'eeee', 'eeee');
    await flushAndExpectSize(10);
    await expectAbsent('a', 'b', 'c');
    await expectAll('d');
    await expectValue('e', 'eeee', 'eeee');
  });

  test('evictOnUpdate', async () => {
    await reopen(10);
    for (const key of 'abc') await set(key, key, key + key);
    await expectSize(9);
    await set('b', 'b', 'bbbb');
    await flushAndExpectSize(8);
    await expectAbsent('a');
    await expectValue('b', 'b', 'bbbb');
    await expectValue('c', 'c', 'cc');
  });

  async function expectUseOfBSavedIt() {
    await flushAndExpectSize(10);
    await expectAbsent('a', 'c');
    await expectAll('bdefg');
  }

  test('evictionHonorsLruFromCurrentSession', async () => {
    await reopen(10);
    await setAll('abcde');
    await expectAll('b');
    await setAll('fg');
    await expectUseOfBSavedIt();
  });

  test('evictionHonorsLruFromPreviousSession', async () => {
    await setAll('abcdef');
    await expectAll('b');
    await expectSize(12);
    await reopen(10);
    await setAll('g');
    await expectUseOfBSavedIt();
  });

  for (const [kind, first, second] of [
    ['Entry', 5, 6],
    ['Value', 11, 1],
  ] as const) {
    test(`cacheSingle${kind}OfSizeGreaterThanMaxSize`, async () => {
      await reopen(10);
      await set('a', 'a'.repeat(first), 'a'.repeat(second));
      await cache.flush();
      await expectAbsent('a');
    });
  }

  test('trimToSizeWithActiveEdit', async () => {
    await set('a', 'a1234', 'a1234');
    const editor = await edit('a', 'a123');
    cache.maxSize = 8;
    await flushAndExpectSize(windows ? 10 : 0);
    await expectLingering({ 'a.0': 'a1234', 'a.1': 'a1234' });
    await setString(editor, 1, 'a1');
    await editor.commit();
    await expectAbsent('a');
    await expectSize(0);
  });

  test('evictAll', async () => {
    await setAll('ab');
    await cache.evictAll();
    await expectSize(0);
    await expectAbsent('a', 'b');
  });

  for (const [title, stored] of [
    ['PartialCreate', ''],
    ['PartialEditDoesNotStoreAValue', 'a'],
  ]) {
    test(`evictAllWith${title}`, async () => {
      await setAll(stored);
      const editor = await edit('a', 'a1', 'a2');
      await cache.evictAll();
      await expectSize(windows && stored ? 2 : 0);
      await editor.commit();
      await expectAbsent('a');
    });
  }

  async function evictWhileOpen() {
    await cache.evictAll();
    await expectSize(windows ? 2 : 0);
    await expectLingering({ 'a.0': 'a', 'a.1': 'a' });
  }

  test('evictAllDoesntInterruptPartialRead', async () => {
    await setAll('a');
    await Okio.use(await snapshotOf('a'), async (snapshot) => {
      await expectString(snapshot, 0, 'a');
      await evictWhileOpen();
      await expectString(snapshot, 1, 'a');
    });
    await expectSize(0);
  });

  test('editSnapshotAfterEvictAllReturnsNullDueToStaleValue', async () => {
    await setAll('a');
    await Okio.use(await snapshotOf('a'), async (snapshot) => {
      await evictWhileOpen();
      expect(await snapshot.edit()).toBeNull();
    });
    await expectSize(0);
  });

  describe('after a failed trim', () => {
    let undeletable = 'a.0';
    const repair = () => fs.setFaulty('delete', file(undeletable), false);

    async function overfill(a = 'aa', b = 'bbb') {
      cache.maxSize = 8;
      await taskFaker.runNextTask();
      await set('a', 'aa', a);
      await set('b', 'bb', b);
    }

    function runFailingTrim(name = 'a.0') {
      fs.setFaulty('delete', file((undeletable = name)), true);
      return taskFaker.runNextTask();
    }

    const failTrim = (name?: string) => overfill().then(() => runFailingTrim(name));
    const expectWritable = () => set('c', 'cc', 'cc').then(() => expectValue('c', 'cc', 'cc'));

    test('cleanupTrimFailurePreventsNewEditors', async () => {
      await failTrim();
      await expectNoEdits('a', 'b', 'c');
      repair();
    });

    test('cleanupTrimFailureRetriedOnEditors', async () => {
      await failTrim();
      await expectNoEdits('b');
      await taskFaker.runNextTask();
      repair();
      await expectNoEdits('c');
      await taskFaker.runNextTask();
      await expectWritable();
    });

    test('cleanupTrimFailureWithInFlightEditor', async () => {
      await overfill('aaa', 'bb');
      const editor = await edit('c');
      await runFailingTrim();
      for (const index of [0, 1]) await setString(editor, index, 'cc');
      await editor.commit();
      repair();
      await taskFaker.runNextTask();
      await expectValue('c', 'cc', 'cc');
    });

    test('cleanupTrimFailureAllowsSnapshotReads', async () => {
      await failTrim();
      await expectValue('a', 'aa', 'aa');
      await expectValue('b', 'bb', 'bbb');
      repair();
    });

    test('cleanupTrimFailurePreventsSnapshotWrites', async () => {
      await failTrim();
      for (const key of 'ab') expect(await Okio.use(await snapshotOf(key), (it) => it.edit())).toBeNull();
      repair();
    });

    const remedies = {
      evictAll: () => cache.evictAll(),
      manualRemoval: () => cache.remove('a'),
      flushing: () => cache.flush(),
    };
    for (const [title, remedy] of Object.entries(remedies)) {
      test(`${title}AfterCleanupTrimFailure`, async () => {
        await failTrim();
        await expectNoEdits('c');
        repair();
        await remedy();
        await expectWritable();
      });
    }

    test('cleanupTrimFailureWithPartialSnapshot', async () => {
      await failTrim('a.1');
      await expectMiss('a');
      await expectNoEdits('a');
      repair();
      await taskFaker.runNextTask();
      await expectMiss('a');
    });
  });

  for (const [role, stored] of [
    ['Creator', ''],
    ['Editor', 'a'],
  ]) {
    unixTest(`noSizeCorruptionAfter${role}Detached`, async () => {
      await setAll(stored);
      const editor = await edit('a', 'bb', 'bb');
      await cache.evictAll();
      await set('a', 'ccc', 'ccc');
      await expectSize(6);
      await editor.commit();
      await expectSize(6);
      await expectValue('a', 'ccc', 'ccc');
    });
  }

  /** Stores `a`, and starts an edit of it. */
  const editExisting = (...values: string[]) => setAll('a').then(() => edit('a', ...values));

  test('noNewSourceAfterEditorDetached', async () => {
    const editor = await editExisting();
    await cache.evictAll();
    expect(await editor.newSource(0)).toBeNull();
  });

  async function writeAfterDetach(meanwhile?: () => Promise<void>) {
    await using sink = Okio.buffer(await (await editExisting()).newSink(0));
    await cache.evictAll();
    await meanwhile?.();
    sink.writeUtf8('bb');
  }

  test('edit discarded after editor detached', async () => {
    await writeAfterDetach();
    await expectMiss('a');
  });

  unixTest('edit discarded after editor detached with concurrent write', async () => {
    await writeAfterDetach(() => set('a', 'ccc', 'ccc'));
    await expectValue('a', 'ccc', 'ccc');
  });

  test('abortAfterDetach', async () => {
    const editor = await editExisting();
    await cache.evictAll();
    await editor.abort();
    await expectSize(0);
    await expectAbsent('a');
  });

  /** Stores `a`, and opens it. */
  const readExisting = () => setAll('a').then(() => snapshotOf('a'));

  windowsTest('Windows cannot read while writing', async () => {
    const editor = await editExisting();
    await expectMiss('a');
    await editor.commit();
  });

  windowsTest('Windows cannot write while reading', async () =>
    Okio.use(await readExisting(), () => expectNoEdits('a')),
  );

  for (const [verb, check] of [
    ['read', expectMiss],
    ['write', expectNoEdits],
  ] as const) {
    windowsTest(`Windows cannot ${verb} zombie entry`, async () => {
      await using _open = await readExisting();
      await cache.remove('a');
      await check('a');
    });
  }

  test('can read while reading', async () => {
    await using first = await readExisting();
    await expectString(first, 0, 'a');
    await using second = await snapshotOf('a');
    await expectString(second, 0, 'a');
    await expectString(first, 1, 'a');
    await expectString(second, 1, 'a');
  });

  const expectGone = () => expectLingering({ 'a.0': null, 'a.0.tmp': null });

  for (const [title, closing] of [
    ['remove while reading creates zombie that is removed when read finishes', false],
    ['close with zombie read', true],
  ] as const) {
    test(title, async () => {
      await using snapshot = await readExisting();
      await cache.remove('a');
      if (closing) await cache.close();
      for (const index of [0, 1]) {
        await expectLingering({ 'a.0': 'a', 'a.0.tmp': null });
        await expectString(snapshot, index, 'a');
      }
      await expectGone();
    });
  }

  test('remove while writing creates zombie that is removed when write finishes', async () => {
    const editor = await editExisting();
    await cache.remove('a');
    await expectMiss('a');
    await expectLingering({ 'a.0': 'a', 'a.0.tmp': null });
    await editor.commit();
    await expectGone();
  });

  test('close with zombie write', async () => {
    const editor = await editExisting();
    const sink = await editor.newSink(0);
    await cache.remove('a');
    await cache.close();
    await expectLingering({ 'a.0': 'a', 'a.0.tmp': '' });
    await sink.close();
    await editor.commit();
    await expectGone();
  });

  test('close with completed zombie write', async () => {
    const editor = await editExisting('b');
    await cache.remove('a');
    await cache.close();
    await expectLingering({ 'a.0': 'a', 'a.0.tmp': 'b' });
    await editor.commit();
    await expectGone();
  });
});
