import { IOException } from '@okhttp-ts/okio';
import { assertFails } from '../../../../../support/assertions';
import {
  cache,
  edit,
  expectAbsent,
  expectAll,
  expectJournal,
  expectMiss,
  expectNoEdits,
  expectNoFiles,
  expectSize,
  expectValue,
  file,
  fs,
  dir,
  HEADER,
  newCache,
  openCache,
  reopen,
  rule,
  set,
  setAll,
  setString,
  snapshotOf,
  taskFaker,
  testEach as test,
  windows,
  writeFile,
  writeJournal,
} from './fixture';

describe('okhttp3.internal.cache.DiskLruCacheTest', () => {
  test('emptyCache', async () => {
    await cache.close();
    await expectJournal();
  });

  test('recoverFromInitializationFailure', async () => {
    await edit('k1', 'Hello');
    const setFaults = (faulty: boolean) => [file('k1.0.tmp'), dir].forEach((it) => fs.setFaulty('delete', it, faulty));
    setFaults(true);
    await assertFails(IOException, () => newCache().get('k1'));
    setFaults(false);
    await expectMiss('k1');
  });

  /** The journal must name the entry as soon as `edit` returns, before any of its files is written. */
  async function editNew() {
    const editor = await edit('k1');
    await expectJournal('DIRTY k1');
    await setString(editor, 0, 'AB');
    await setString(editor, 1, 'C');
    return editor;
  }

  test('journalWithEditAndPublish', async () => {
    const editor = await editNew();
    await editor.commit();
    await cache.close();
    await expectJournal('DIRTY k1', 'CLEAN k1 2 1');
  });

  test('revertedNewFileIsRemoveInJournal', async () => {
    const editor = await editNew();
    await editor.abort();
    await cache.close();
    await expectJournal('DIRTY k1', 'REMOVE k1');
  });

  test('unterminated edit is reverted on cache close', async () => {
    const expected = windows ? ['DIRTY k1'] : ['DIRTY k1', 'REMOVE k1'];
    const editor = await edit('k1', 'AB', 'C');
    await cache.close();
    await expectJournal(...expected);
    await editor.commit();
    await expectJournal(...expected);
  });

  test('journalDoesNotIncludeReadOfYetUnpublishedValue', async () => {
    const editor = await edit('k1', 'A', 'BC');
    await expectMiss('k1');
    await editor.commit();
    await cache.close();
    await expectJournal('DIRTY k1', 'CLEAN k1 1 2');
  });

  test('journalWithEditAndPublishAndRead', async () => {
    await set('k1', 'AB', 'C');
    await set('k2', 'DEF', 'G');
    await (await snapshotOf('k1')).close();
    await cache.close();
    await expectJournal('DIRTY k1', 'CLEAN k1 2 1', 'DIRTY k2', 'CLEAN k2 3 1', 'READ k1');
  });

  test('openWithDirtyKeyDeletesAllFilesForThatKey', async () => {
    await cache.close();
    for (const name of ['k1.0', 'k1.1', 'k1.0.tmp', 'k1.1.tmp']) await writeFile(name, 'A');
    await writeJournal(['CLEAN k1 1 1', 'DIRTY k1']);
    await openCache();
    await expectAbsent('k1');
  });

  const corruptJournals = {
    InvalidVersion: HEADER.with(1, '0'),
    InvalidAppVersion: HEADER.with(2, '101'),
    InvalidValueCount: HEADER.with(3, '1'),
    InvalidBlankLine: HEADER.with(4, 'x'),
    InvalidJournalLine: [...HEADER, 'CLEAN k1 1 1', 'BOGUS'],
    InvalidFileSize: [...HEADER, 'CLEAN k1 0000x001 1'],
    TooManyFileSizes: [...HEADER, 'CLEAN k1 1 1 1'],
  };
  for (const [fault, lines] of Object.entries(corruptJournals)) {
    test(`openWith${fault}ClearsDirectory`, async () => {
      const garbage = ['g1.0', 'g1.1', 'g2.0', 'g2.1', 'otherFile0'];
      await cache.close();
      for (const name of [...garbage, 'dir1/dir2/otherFile1']) await writeFile(name, 'A');
      await writeJournal([], lines);
      await openCache();
      await expectNoFiles(...garbage, 'dir1');
      await expectMiss('k1');
      expect(rule.logs.map((it) => it.message)).toEqual([expect.stringMatching(/is corrupt: unexpected journal/)]);
    });
  }

  test('openWithTruncatedLineDiscardsThatLine', async () => {
    await cache.close();
    await writeFile('k1.0', 'A');
    await writeFile('k1.1', 'B');
    await writeFile('journal', [...HEADER, 'CLEAN k1 1 1'].join('\n'));
    await openCache();
    await expectMiss('k1');
    await set('k1', 'C', 'D');
    await reopen();
    await expectValue('k1', 'C', 'D');
  });

  /**
   * Repeats `step`, which adds two redundant lines, until a rebuild is due at 2,000. Upstream starts from
   * none. Starting from 1,980 saves thousands of writes, and shows that the threshold is exact.
   */
  async function repeatUntilRebuildIsDue(step: () => Promise<unknown>, prepare?: () => Promise<void>) {
    await cache.close();
    await writeJournal(Array<string>(1980).fill('REMOVE x'));
    await openCache();
    await prepare?.();
    let count = 0;
    for (; taskFaker.isIdle() && count < 100; count++) await step();
    return count;
  }

  const makeRebuildDue = async () => expect(await repeatUntilRebuildIsDue(() => setAll('ab'))).toBe(10);
  const setRebuildFault = (faulty: boolean) => fs.setFaulty('rename', file('journal.bkp'), faulty);

  function runRebuild(faulty: boolean) {
    setRebuildFault(faulty);
    return taskFaker.runNextTask();
  }

  const failRebuild = () => makeRebuildDue().then(() => runRebuild(true));

  test('rebuildJournalOnRepeatedReads', async () => {
    expect(
      await repeatUntilRebuildIsDue(
        () => expectAll('ab'),
        () => setAll('ab'),
      ),
    ).toBe(9);
  });

  test('rebuildJournalOnRepeatedEdits', async () => {
    await makeRebuildDue();
    await taskFaker.runNextTask();
    await expectJournal('CLEAN a 1 1', 'CLEAN b 1 1');
    await expectAll('ab');
  });

  test('rebuildJournalOnRepeatedReadsWithOpenAndClose', async () => {
    expect(
      await repeatUntilRebuildIsDue(
        () => expectAll('ab').then(() => reopen()),
        () => setAll('ab'),
      ),
    ).toBe(9);
  });

  test('rebuildJournalOnRepeatedEditsWithOpenAndClose', async () => {
    // Once read back, an edit counts as two lines.
    expect(await repeatUntilRebuildIsDue(() => setAll('ab').then(() => reopen()))).toBe(6);
  });

  test('rebuildJournalFailurePreventsEditors', async () => {
    await failRebuild();
    await expectNoEdits('a', 'c');
    await using snapshot = await snapshotOf('a');
    expect(await snapshot.edit()).toBeNull();
  });

  test('rebuildJournalFailureIsRetried', async () => {
    await failRebuild();
    await (await snapshotOf('b')).close();
    await expectNoEdits('d');
    expect(taskFaker.isIdle()).toBe(false);
    await expectMiss('c');
    expect(taskFaker.isIdle()).toBe(false);
    await runRebuild(false);
    await expectJournal('CLEAN a 1 1', 'CLEAN b 1 1');
  });

  /** Of three edits that span the failure, `c` commits, `d` aborts and `e` never ends. */
  async function failRebuildDuringEdits() {
    await makeRebuildDue();
    const [c, d] = [await edit('c'), await edit('d'), await edit('e')];
    await runRebuild(true);
    for (const index of [0, 1]) await setString(c, index, 'c');
    await c.commit();
    await expectAll('c');
    await d.abort();
  }

  test('rebuildJournalFailureWithInFlightEditors', async () => {
    await failRebuildDuringEdits();
    await runRebuild(false);
    await expectJournal('CLEAN a 1 1', 'CLEAN b 1 1', 'DIRTY e', 'CLEAN c 1 1');
  });

  test('rebuildJournalFailureWithEditorsInFlightThenClose', async () => {
    await failRebuildDuringEdits();
    await reopen();
    await expectSize(4);
    await expectAbsent('c', 'd', 'e');
  });

  async function failRebuildAndRemove() {
    await failRebuild();
    expect(await cache.remove('a')).toBe(true);
    await expectAbsent('a');
  }

  test('rebuildJournalFailureAllowsRemovals', async () => {
    await failRebuildAndRemove();
    await runRebuild(false);
    await expectJournal('CLEAN b 1 1');
  });

  test('rebuildJournalFailureWithRemovalThenClose', async () => {
    await failRebuildAndRemove();
    await reopen();
    await expectSize(4);
    await expectMiss('a');
    await expectSize(2);
  });

  test('rebuildJournalFailureAllowsEvictAll', async () => {
    await failRebuild();
    await cache.evictAll();
    await expectSize(0);
    await expectAbsent('a', 'b');
    await reopen();
    await expectSize(4);
    await expectAbsent('a', 'b');
    await expectSize(0);
  });

  test('rebuildJournalFailureWithCacheTrim', async () => {
    await repeatUntilRebuildIsDue(() => set('a', 'aa', 'aa').then(() => set('b', 'bb', 'bb')));
    await runRebuild(true);
    cache.maxSize = 4;
    await taskFaker.runNextTask();
    await expectAbsent('a');
    await expectValue('b', 'bb', 'bb');
  });

  async function expectJournalWithoutBackup() {
    await expectNoFiles('journal.bkp');
    expect(await fs.exists(file('journal'))).toBe(true);
  }

  test('restoreBackupFile', async () => {
    await set('k1', 'ABC', 'DE');
    await cache.close();
    await fs.atomicMove(file('journal'), file('journal.bkp'));
    await expectNoFiles('journal');
    await openCache();
    await expectValue('k1', 'ABC', 'DE');
    await expectJournalWithoutBackup();
  });

  test('journalFileIsPreferredOverBackupFile', async () => {
    await set('k1', 'ABC', 'DE');
    await cache.flush();
    await fs.copy(file('journal'), file('journal.bkp'));
    await set('k2', 'F', 'GH');
    await cache.close();
    for (const name of ['journal', 'journal.bkp']) expect(await fs.exists(file(name))).toBe(true);
    await openCache();
    await expectValue('k1', 'ABC', 'DE');
    await expectValue('k2', 'F', 'GH');
    await expectJournalWithoutBackup();
  });

  async function withJournalFault(block: () => Promise<unknown>) {
    fs.setFaulty('write', file('journal'), true);
    await block();
    fs.setFaulty('write', file('journal'), false);
  }

  async function expectOnlyEarlierEntries() {
    await expectNoEdits('d');
    await reopen();
    await expectAll('ab');
    await expectAbsent('c', 'd');
  }

  test('journalWriteFailsDuringEdit', async () => {
    await setAll('ab');
    await withJournalFault(() => expectNoEdits('c'));
    await expectOnlyEarlierEntries();
  });

  for (const [title, end] of [
    ['Commit', 'commit'],
    ['Abort', 'abort'],
  ] as const) {
    test(`journalWriteFailsDuringEditor${title}`, async () => {
      await setAll('ab');
      const editor = await edit('c', 'c', 'c');
      await withJournalFault(() => editor[end]());
      await expectOnlyEarlierEntries();
    });
  }

  test('journalWriteFailsDuringRemove', async () => {
    await setAll('ab');
    await withJournalFault(async () => expect(await cache.remove('a')).toBe(true));
    await reopen();
    await expectAbsent('a');
    await expectAll('b');
  });
});
