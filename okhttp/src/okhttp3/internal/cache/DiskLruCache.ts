import {
  AutoCloseable,
  type BufferedSource,
  FileNotFoundException,
  type FileSystem,
  ForwardingFileSystem,
  ForwardingSource,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  Okio,
  Path,
  type Sink,
  type Source,
} from '@okhttp-ts/okio';
import { DONE, yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { Task } from '../concurrent/Task';
import type { TaskQueue } from '../concurrent/TaskQueue';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { Platform } from '../platform/Platform';
import { deleteContents, deleteIfExists, isCivilized } from '../UtilCommon';
import { FaultHidingSink } from './FaultHidingSink';
import { JournalWriter } from './JournalWriter';
import { KeyedLock } from './KeyedLock';
import { LruMap } from './LruMap';
import { MutableIterator } from './MutableIterator';
import { unlessIoFails } from './unlessIoFails';

/**
 * A directory of entries, each a key and `valueCount` files, that evicts the least recently used once
 * it holds more than `maxSize` bytes. A journal records each change, so a crash loses only the edits
 * in progress.
 *
 * Upstream holds one lock across all of its I/O. Here an operation on an entry locks only that key.
 * Methods whose names end in `Locked`, and the private and protected ones, expect the lock to be held.
 */
export class DiskLruCache extends AutoCloseable {
  readonly fileSystem: ForwardingFileSystem;
  readonly lock: KeyedLock = new KeyedLock();
  private sizeLimit: number;

  private readonly journalFile: Path;
  private readonly journalFileTmp: Path;
  private readonly journalFileBackup: Path;
  private _size = 0;
  private journalWriter: JournalWriter | null = null;
  readonly lruEntries: LruMap<DiskLruCache.Entry> = new LruMap();
  private redundantOpCount = 0;
  private hasJournalErrors = false;
  /** True if a file can be deleted while it is open. */
  civilizedFileSystem = false;

  private initialized = false;
  closed = false;
  private mostRecentTrimFailed = false;
  private mostRecentRebuildFailed = false;
  /** Each commit takes a number, by which stale snapshots are known. Entries from the journal have 0. */
  private nextSequenceNumber = 1;

  private readonly cleanupQueue: TaskQueue;
  private readonly cleanupTask = new CleanupTask(() => this.lock.withAll(() => this.cleanUp()));

  constructor(
    fileSystem: FileSystem,
    readonly directory: Path,
    private readonly appVersion: number,
    readonly valueCount: number,
    maxSize: number,
    taskRunner: TaskRunner,
  ) {
    super();
    if (!(maxSize > 0)) throw new IllegalArgumentException('maxSize <= 0');
    if (!(valueCount > 0)) throw new IllegalArgumentException('valueCount <= 0');
    this.fileSystem = new ParentCreatingFileSystem(fileSystem.forRegularFiles());
    this.sizeLimit = maxSize;
    this.cleanupQueue = taskRunner.newQueue();
    this.journalFile = directory.resolve(DiskLruCache.JOURNAL_FILE);
    this.journalFileTmp = directory.resolve(DiskLruCache.JOURNAL_FILE_TEMP);
    this.journalFileBackup = directory.resolve(DiskLruCache.JOURNAL_FILE_BACKUP);
  }

  get maxSize(): number {
    return this.sizeLimit;
  }

  set maxSize(value: number) {
    this.sizeLimit = value;
    if (this.initialized) this.cleanupQueue.schedule(this.cleanupTask);
  }

  private async cleanUp(): Promise<void> {
    if (!this.initialized || this.closed) return;
    if ((await unlessIoFails(() => this.trimToSize())) === null) this.mostRecentTrimFailed = true;

    if (!this.journalRebuildRequired()) return;
    if ((await unlessIoFails(() => this.rebuildJournal())) === null) {
      this.mostRecentRebuildFailed = true;
      await this.closeJournal();
    } else {
      this.redundantOpCount = 0;
    }
  }

  initialize(): Promise<void> {
    return this.initialized ? DONE : this.lock.withAll(() => this.initializeLocked());
  }

  private async initializeLocked(): Promise<void> {
    if (this.initialized) return;
    const { fileSystem, journalFile, journalFileBackup } = this;

    // A backup is what a rebuild leaves when it is interrupted.
    if (await fileSystem.exists(journalFileBackup)) {
      if (await fileSystem.exists(journalFile)) await fileSystem.delete(journalFileBackup);
      else await fileSystem.atomicMove(journalFileBackup, journalFile);
    }
    this.civilizedFileSystem = await isCivilized(fileSystem, journalFileBackup);

    if (!(await fileSystem.exists(journalFile)) || !(await this.resumeJournal())) await this.rebuildJournal();
    this.initialized = true;
    if (this.closed) await this.closeJournal();
  }

  /** Returns false, having emptied the directory, if the journal is corrupt. */
  private async resumeJournal(): Promise<boolean> {
    try {
      await this.readJournal();
      await this.processJournal();
      return true;
    } catch (e) {
      this.lruEntries.clear();
      this._size = this.redundantOpCount = 0;
      await this.closeJournal();
      if (!(e instanceof IOException)) throw e;
      Platform.get().log(`DiskLruCache ${this.directory} is corrupt: ${e.message}, removing`, Platform.WARN, e);
      await deleteContents(this.fileSystem, this.directory);
      return false;
    }
  }

  private async readJournal(): Promise<void> {
    const truncated = await this.fileSystem.read(this.journalFile, async (source) => {
      const expected = this.journalHeader();
      const header: string[] = [];
      while (header.length < expected.length) header.push(await source.readUtf8LineStrict(MAX_LINE_LENGTH));
      if (header.some((line, i) => line !== expected[i])) {
        const [magic, version, , valueCount, blank] = header;
        throw new IOException(`unexpected journal header: [${magic}, ${version}, ${valueCount}, ${blank}]`);
      }

      this.redundantOpCount = (await this.readJournalLines(source)) - this.lruEntries.size;
      return !(await source.exhausted());
    });

    // Appending to half a line would corrupt the journal.
    if (truncated) await this.rebuildJournal();
    else this.journalWriter = await this.newJournalWriter();
  }

  private async readJournalLines(source: BufferedSource): Promise<number> {
    const buffer = source.buffer;
    let lineCount = 0;
    while ((await source.indexOf(LF)) !== -1) {
      for (let newline = buffer.indexOf(LF); newline !== -1; newline = buffer.indexOf(LF)) {
        this.readJournalLine(buffer.readLineEndingAt(newline));
        if (++lineCount % LINES_PER_TURN === 0) await yieldToEventLoop();
      }
    }
    return lineCount;
  }

  private async newJournalWriter(): Promise<JournalWriter> {
    const sink = await this.fileSystem.appendingSink(this.journalFile);
    return new JournalWriter(new FaultHidingSink(sink, () => void (this.hasJournalErrors = true)));
  }

  private readJournalLine(line: string): void {
    const [state, key, ...lengths] = line.split(' ');
    // Keys become file names, so one that `edit` would refuse could lead out of the directory.
    if (key === undefined || !LEGAL_KEY_PATTERN.test(key)) throw new IOException(`unexpected journal line: ${line}`);
    if (state === DiskLruCache.REMOVE && lengths.length === 0) return this.lruEntries.delete(key);

    const entry = this.lruEntries.get(key) ?? this.addEntry(key);
    if (state === DiskLruCache.CLEAN && lengths.length > 0) {
      entry.readable = true;
      entry.currentEditor = null;
      entry.setLengths(lengths);
    } else if (state === DiskLruCache.DIRTY && lengths.length === 0) {
      entry.currentEditor = new DiskLruCache.Editor(this, entry);
    } else if (state !== DiskLruCache.READ || lengths.length > 0) {
      throw new IOException(`unexpected journal line: ${line}`);
    }
  }

  /** Adds up the sizes, and deletes the entries whose edit never finished. */
  protected async processJournal(): Promise<void> {
    await deleteIfExists(this.fileSystem, this.journalFileTmp);
    let count = 0;
    for (const entry of this.lruEntries.values()) {
      if (++count % LINES_PER_TURN === 0) await yieldToEventLoop();
      if (entry.currentEditor === null) {
        for (const length of entry.lengths) this._size += length;
        continue;
      }
      entry.currentEditor = null;
      for (let i = 0; i < this.valueCount; i++) {
        await deleteIfExists(this.fileSystem, entry.cleanFile(i));
        await deleteIfExists(this.fileSystem, entry.dirtyFile(i));
      }
      this.lruEntries.delete(entry.key);
    }
  }

  /** Replaces the journal with one that has a line for each entry and no more. */
  private async rebuildJournal(): Promise<void> {
    const { fileSystem, journalFile, journalFileTmp, journalFileBackup } = this;
    await this.closeJournal();

    await fileSystem.write(journalFileTmp, async (sink) => {
      sink.writeUtf8(`${this.journalHeader().join('\n')}\n`);
      const entries = this.lruEntries.values();
      for (let i = 0; i < entries.length; i += LINES_PER_TURN) {
        if (i > 0) await yieldToEventLoop();
        // A zombie, or an entry that has only a READ line, must not come back to life as CLEAN.
        const lines = entries
          .slice(i, i + LINES_PER_TURN)
          .map((it) => (it.currentEditor === null && it.readable && !it.zombie ? it.cleanLine() : it.dirtyLine()));
        await sink.writeUtf8(`${lines.join('\n')}\n`).emitCompleteSegments();
      }
    });

    const replacing = await fileSystem.exists(journalFile);
    if (replacing) await fileSystem.atomicMove(journalFile, journalFileBackup);
    await fileSystem.atomicMove(journalFileTmp, journalFile);
    if (replacing) await deleteIfExists(fileSystem, journalFileBackup);

    this.journalWriter = await this.newJournalWriter();
    this.hasJournalErrors = false;
    this.mostRecentRebuildFailed = false;
  }

  /** Opens an entry, which counts as a use of it. Null if it is absent or cannot be read now. */
  get(key: string): Promise<DiskLruCache.Snapshot | null> {
    return this.withOpenKey(key, async () => {
      const snapshot = (await this.lruEntries.get(key)?.snapshot()) ?? null;
      if (snapshot !== null) this.journalRead(key);
      return snapshot;
    });
  }

  /** Counts as a `get` of the entry behind `snapshot`, with no I/O. Returns false if that has changed. */
  touch(snapshot: DiskLruCache.Snapshot): boolean {
    const entry = snapshot.entry;
    if (this.closed || entry.zombie || entry.sequenceNumber !== snapshot.sequenceNumber) return false;
    if (this.lruEntries.get(entry.key) !== entry) return false;
    this.journalRead(entry.key);
    return true;
  }

  private journalRead(key: string): void {
    this.redundantOpCount++;
    this.journalWriter?.append(`${DiskLruCache.READ} ${key}`);
    if (this.journalRebuildRequired()) this.cleanupQueue.schedule(this.cleanupTask);
  }

  /** Null if another edit is in progress, or if the cache cannot be written now. */
  edit(
    key: string,
    expectedSequenceNumber: number = DiskLruCache.ANY_SEQUENCE_NUMBER,
  ): Promise<DiskLruCache.Editor | null> {
    return this.withOpenKey(key, async () => {
      const existing = this.lruEntries.get(key);
      const anyVersion = expectedSequenceNumber === DiskLruCache.ANY_SEQUENCE_NUMBER;
      if (!anyVersion && existing?.sequenceNumber !== expectedSequenceNumber) return null;
      if (existing !== undefined && (existing.currentEditor !== null || existing.lockingSourceCount !== 0)) return null;

      if (this.mostRecentTrimFailed || this.mostRecentRebuildFailed) {
        // An edit now would overfill the cache or go unrecorded. Try to recover first.
        this.cleanupQueue.schedule(this.cleanupTask);
        return null;
      }

      // The journal learns of files before they exist, so that a crash cannot leak them.
      await this.flushLine(`${DiskLruCache.DIRTY} ${key}`);
      if (this.hasJournalErrors) return null;

      const entry = existing ?? this.addEntry(key);
      return (entry.currentEditor = new DiskLruCache.Editor(this, entry));
    });
  }

  /** The bytes stored, which may exceed `maxSize` until eviction has caught up. */
  async size(): Promise<number> {
    await this.initialize();
    return this.lock.withAll(async () => this._size);
  }

  async completeEditLocked(editor: DiskLruCache.Editor, success: boolean): Promise<void> {
    const entry = editor.entry;
    if (entry.currentEditor !== editor) throw new IllegalStateException('Check failed.');

    const unwritten = editor.written.indexOf(false);
    if (success && !entry.readable && unwritten !== -1) {
      await editor.finishLocked(false);
      throw new IllegalStateException(`Newly created entry didn't create value for index ${unwritten}`);
    }

    success &&= !entry.zombie && (await this.publish(editor));
    await this.releaseFiles(editor, success);

    entry.currentEditor = null;
    if (entry.zombie) return this.removeEntryLocked(entry);

    this.redundantOpCount++;
    if (success) {
      entry.readable = true;
      entry.sequenceNumber = this.nextSequenceNumber++;
    }
    if (!entry.readable) this.lruEntries.delete(entry.key);
    await this.flushLine(entry.readable ? entry.cleanLine() : `${DiskLruCache.REMOVE} ${entry.key}`);

    if (this._size > this.maxSize || this.journalRebuildRequired()) this.cleanupQueue.schedule(this.cleanupTask);
  }

  /** Opens the file that an edit writes a value to. */
  newDirtySinkLocked(editor: DiskLruCache.Editor, index: number): Promise<Sink> {
    return this.fileSystem.sink(editor.entry.dirtyFile(index));
  }

  /** Moves an edit's files into place. Returns false to turn the commit into an abort. */
  protected async publish({ entry }: DiskLruCache.Editor): Promise<boolean> {
    const dirtyFiles = entry.lengths.map((_, i) => entry.dirtyFile(i));
    const found = await Promise.all(dirtyFiles.map((file) => this.fileSystem.metadataOrNull(file)));
    if (!entry.readable && found.includes(null)) return false;

    for (const [i, metadata] of found.entries()) {
      if (metadata === null) continue;
      await this.fileSystem.atomicMove(dirtyFiles[i], entry.cleanFile(i));
      this.setLength(entry, i, metadata.size ?? 0);
    }
    return true;
  }

  /** Deletes whatever an edit has left behind. */
  protected async releaseFiles({ entry }: DiskLruCache.Editor, published: boolean): Promise<void> {
    for (let i = 0; i < this.valueCount && !published; i++) await deleteIfExists(this.fileSystem, entry.dirtyFile(i));
  }

  protected setLength(entry: DiskLruCache.Entry, index: number, length: number): void {
    this._size += length - entry.lengths[index];
    entry.lengths[index] = length;
  }

  /** A rebuild must at least halve the journal, and save 2,000 lines. */
  private journalRebuildRequired(): boolean {
    return this.redundantOpCount >= 2000 && this.redundantOpCount >= this.lruEntries.size;
  }

  /** Returns true if there was such an entry. An edit of it that is in progress will store nothing. */
  remove(key: string): Promise<boolean> {
    return this.withOpenKey(key, async () => {
      const entry = this.lruEntries.get(key);
      if (entry === undefined) return false;
      await this.removeEntryLocked(entry);
      if (this._size <= this.maxSize) this.mostRecentTrimFailed = false;
      return true;
    });
  }

  async removeEntryLocked(entry: DiskLruCache.Entry): Promise<void> {
    // Where open files cannot be deleted, the entry is a zombie until its last reader or writer is done.
    if (!this.civilizedFileSystem && (entry.lockingSourceCount > 0 || entry.currentEditor !== null)) {
      entry.zombie = true;
      if (entry.lockingSourceCount > 0) await this.flushLine(entry.dirtyLine());
      return;
    }

    await entry.currentEditor?.detachLocked();
    for (let i = 0; i < this.valueCount; i++) {
      await deleteIfExists(this.fileSystem, entry.cleanFile(i));
      this.setLength(entry, i, 0);
    }

    this.redundantOpCount++;
    this.journalWriter?.append(`${DiskLruCache.REMOVE} ${entry.key}`);
    this.lruEntries.delete(entry.key);
    if (this.journalRebuildRequired()) this.cleanupQueue.schedule(this.cleanupTask);
  }

  private checkNotClosed(): void {
    if (this.closed) throw new IllegalStateException('cache is closed');
  }

  flush(): Promise<void> {
    return this.lock.withAll(async () => {
      if (!this.initialized) return;
      this.checkNotClosed();
      await this.trimToSize();
      await this.journalWriter?.flush();
    });
  }

  isClosed(): boolean {
    return this.closed;
  }

  /** Abandons the edits in progress. What was stored stays on disk. */
  close(): Promise<void> {
    return this.lock.withAll(() => this.closeLocked());
  }

  protected async closeLocked(): Promise<void> {
    try {
      if (!this.initialized || this.closed) return;
      for (const entry of this.lruEntries.values()) {
        if (entry.currentEditor !== null) await entry.currentEditor.detachLocked();
      }
      await this.trimToSize();
    } finally {
      this.closed = true;
      await this.closeJournal();
    }
  }

  private async trimToSize(): Promise<void> {
    while (this._size > this.maxSize) {
      if (!(await this.removeOldestEntry())) return;
    }
    this.mostRecentTrimFailed = false;
  }

  private async removeOldestEntry(): Promise<boolean> {
    const oldest = this.lruEntries.find((entry) => !entry.zombie);
    if (oldest !== undefined) await this.removeEntryLocked(oldest);
    return oldest !== undefined;
  }

  /** Closes the cache and empties its directory, of files that are not the cache's too. */
  delete(): Promise<void> {
    return this.lock.withAll(async () => {
      await this.closeLocked();
      await deleteContents(this.fileSystem, this.directory);
    });
  }

  evictAll(): Promise<void> {
    return this.lock.withAll(async () => {
      await this.initializeLocked();
      for (const entry of this.lruEntries.values()) await this.removeEntryLocked(entry);
      this.mostRecentTrimFailed = false;
    });
  }

  private validateKey(key: string): void {
    if (!LEGAL_KEY_PATTERN.test(key)) {
      throw new IllegalArgumentException(`keys must match regex [a-z0-9_-]{1,120}: "${key}"`);
    }
  }

  /** Opens, one at a time, the entries that exist now and still do when reached. The caller closes each. */
  async snapshots(): Promise<MutableIterator<DiskLruCache.Snapshot>> {
    await this.initialize();
    const remaining = this.lruEntries.values().reverse();
    return new MutableIterator(
      async () => {
        while (remaining.length > 0 && !this.closed) {
          const entry = remaining.pop()!;
          const snapshot = await this.lock.withKey(entry.key, async () =>
            !this.closed && this.lruEntries.peek(entry.key) === entry ? entry.snapshot() : null,
          );
          if (snapshot !== null) return snapshot;
        }
        return null;
      },
      async (snapshot) => void (await unlessIoFails(() => this.remove(snapshot.key()))),
    );
  }

  private withOpenKey<T>(key: string, block: () => Promise<T>): Promise<T> {
    if (!this.initialized && !this.closed) return this.initialize().then(() => this.withOpenKey(key, block));
    return this.lock.withKey(key, () => {
      this.checkNotClosed();
      this.validateKey(key);
      return block();
    });
  }

  private addEntry(key: string): DiskLruCache.Entry {
    const entry = new DiskLruCache.Entry(this, key);
    this.lruEntries.set(key, entry);
    return entry;
  }

  private journalHeader(): string[] {
    return [DiskLruCache.MAGIC, DiskLruCache.VERSION_1, String(this.appVersion), String(this.valueCount), ''];
  }

  private flushLine(line: string): Promise<void> {
    this.journalWriter?.append(line);
    return this.journalWriter?.flush() ?? DONE;
  }

  /** Lines go nowhere until there is a new writer. */
  private async closeJournal(): Promise<void> {
    const writer = this.journalWriter;
    this.journalWriter = null;
    await writer?.close();
  }
}

export namespace DiskLruCache {
  /** The values that an entry had when it was opened. */
  export class Snapshot extends AutoCloseable {
    readonly sequenceNumber: number;
    private readonly lengths: readonly number[];

    constructor(
      private readonly cache: DiskLruCache,
      readonly entry: Entry,
      private readonly sources: readonly Source[],
    ) {
      super();
      this.sequenceNumber = entry.sequenceNumber;
      this.lengths = [...entry.lengths];
    }

    key(): string {
      return this.entry.key;
    }

    /** Null if the entry has changed since, or is being edited. */
    edit(): Promise<Editor | null> {
      return this.cache.edit(this.key(), this.sequenceNumber);
    }

    getSource(index: number): Source {
      return this.sources[index];
    }

    getLength(index: number): number {
      return this.lengths[index];
    }

    close(): Promise<void> {
      return closeAll(this.sources);
    }
  }

  /** One edit of an entry, which must end in `commit` or `abort`. */
  export class Editor {
    readonly written: boolean[];
    private done = false;

    constructor(
      private readonly cache: DiskLruCache,
      readonly entry: Entry,
    ) {
      this.written = entry.lengths.map(() => false);
    }

    /** Makes this edit store nothing, though its owner may go on with it. */
    async detachLocked(): Promise<void> {
      if (this.entry.currentEditor !== this) return;
      if (this.cache.civilizedFileSystem) await this.cache.completeEditLocked(this, false);
      else this.entry.zombie = true;
    }

    /** The value as last committed, if there is one. */
    newSource(index: number): Promise<Source | null> {
      return this.unlessDone(async () => {
        const entry = this.entry;
        if (!entry.readable || entry.currentEditor !== this || entry.zombie) return null;
        return this.cache.fileSystem.source(entry.cleanFile(index)).catch(nullIfNotFound);
      });
    }

    /** The sink throws no `IOException`. If a write fails, the edit stores nothing. */
    newSink(index: number): Promise<Sink> {
      return this.unlessDone(async () => {
        const { cache, entry } = this;
        if (entry.currentEditor !== this) return Okio.blackhole();
        this.written[index] = true;
        const sink = await cache.newDirtySinkLocked(this, index).catch(nullIfNotFound);
        if (sink === null) return Okio.blackhole();
        return new FaultHidingSink(sink, () => cache.lock.withKey(entry.key, () => this.detachLocked()));
      });
    }

    commit(): Promise<void> {
      return this.unlessDone(() => this.finishLocked(true));
    }

    abort(): Promise<void> {
      return this.unlessDone(() => this.finishLocked(false));
    }

    async finishLocked(success: boolean): Promise<void> {
      if (this.entry.currentEditor === this) await this.cache.completeEditLocked(this, success);
      this.done = true;
    }

    private unlessDone<T>(block: () => Promise<T>): Promise<T> {
      return this.cache.lock.withKey(this.entry.key, () => {
        if (this.done) throw new IllegalStateException('Check failed.');
        return block();
      });
    }
  }

  export class Entry {
    lengths: number[];
    /** True once an edit has been committed. */
    readable = false;
    /** True if the entry is to be removed as soon as its files are closed. */
    zombie = false;
    currentEditor: Editor | null = null;
    /** The open sources, counted only where they stop a file from being replaced. */
    lockingSourceCount = 0;
    sequenceNumber = 0;

    constructor(
      private readonly cache: DiskLruCache,
      readonly key: string,
    ) {
      this.lengths = new Array<number>(cache.valueCount).fill(0);
    }

    cleanFile(index: number): Path {
      return this.cache.directory.resolve(`${this.key}.${index}`);
    }

    dirtyFile(index: number): Path {
      return this.cache.directory.resolve(`${this.key}.${index}.tmp`);
    }

    setLengths(strings: readonly string[]): void {
      if (strings.length !== this.lengths.length || !strings.every((it) => LENGTH_PATTERN.test(it))) {
        throw new IOException(`unexpected journal line: [${strings.join(', ')}]`);
      }
      this.lengths = strings.map(Number);
    }

    cleanLine(): string {
      return `${CLEAN} ${this.key} ${this.lengths.join(' ')}`;
    }

    dirtyLine(): string {
      return `${DIRTY} ${this.key}`;
    }

    /** Opens every value at once, so that all come from one edit. The caller holds the lock. */
    async snapshot(): Promise<Snapshot | null> {
      const cache = this.cache;
      if (!this.readable) return null;
      if (!cache.civilizedFileSystem && (this.currentEditor !== null || this.zombie)) return null;

      const sources: Source[] = [];
      try {
        // SharedDiskLruCache relies on the first value being opened last.
        for (let i = cache.valueCount - 1; i >= 0; i--) sources.unshift(await this.newSource(i));
        return new Snapshot(cache, this, sources);
      } catch (e) {
        await closeAll(sources);
        if (!(e instanceof FileNotFoundException)) throw e;
        // Someone has deleted a file. Forgetting the entry keeps the size right.
        await unlessIoFails(() => cache.removeEntryLocked(this));
        return null;
      }
    }

    private async newSource(index: number): Promise<Source> {
      const cache = this.cache;
      const source = await cache.fileSystem.source(this.cleanFile(index));
      if (cache.civilizedFileSystem) return source;

      this.lockingSourceCount++;
      return new LockingSource(source, async () => {
        if (--this.lockingSourceCount > 0 || !this.zombie) return;
        await cache.lock.withKey(this.key, async () => {
          if (cache.lruEntries.peek(this.key) === this) await cache.removeEntryLocked(this);
        });
      });
    }
  }

  export const JOURNAL_FILE = 'journal';
  export const JOURNAL_FILE_TEMP = 'journal.tmp';
  export const JOURNAL_FILE_BACKUP = 'journal.bkp';
  export const MAGIC = 'libcore.io.DiskLruCache';
  export const VERSION_1 = '1';
  export const ANY_SEQUENCE_NUMBER = -1;
  export const CLEAN = 'CLEAN';
  export const DIRTY = 'DIRTY';
  export const REMOVE = 'REMOVE';
  export const READ = 'READ';
}

const LEGAL_KEY_PATTERN = /^[a-z0-9_-]{1,120}$/;
const LENGTH_PATTERN = /^\+?\d{1,18}$/;
const LF = 0x0a;
const MAX_LINE_LENGTH = 1024;
/** How much of a journal is read or written before the event loop gets a turn. */
const LINES_PER_TURN = 1000;

/** Survives the directory being deleted while the cache is open. */
class ParentCreatingFileSystem extends ForwardingFileSystem {
  override async sink(file: Path | string, mustCreate = false): Promise<Sink> {
    const parent = Path.get(file).parent;
    if (parent !== null) await this.createDirectories(parent);
    return super.sink(file, mustCreate);
  }
}

class CleanupTask extends Task {
  constructor(private readonly cleanUp: () => Promise<void>) {
    super('OkHttp Cache');
  }

  async runOnce(): Promise<number> {
    await this.cleanUp();
    return -1;
  }
}

class LockingSource extends ForwardingSource {
  private closing: Promise<void> | null = null;

  constructor(
    delegate: Source,
    private readonly release: () => Promise<void>,
  ) {
    super(delegate);
  }

  override close(): Promise<void> {
    return (this.closing ??= (async () => this.delegate.close())().finally(this.release));
  }
}

async function closeAll(sources: readonly Source[]): Promise<void> {
  await Promise.all(sources.map((source) => unlessIoFails(() => source.close())));
}

function nullIfNotFound(e: unknown): null {
  if (e instanceof FileNotFoundException) return null;
  throw e;
}
