import {
  type Awaitable,
  Buffer,
  type ByteString,
  type FileSystem,
  ForwardingSink,
  IOException,
  type Path,
  type Sink,
  type Source,
} from '@okhttp-ts/okio';
import { DONE, ignore, nodeCrypto } from '@okhttp-ts/okio/internal';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { deleteIfExists } from '../UtilCommon';
import { DiskLruCache } from './DiskLruCache';
import { ENTRY_BODY, ENTRY_METADATA } from './entryFiles';
import { unlessIoFails } from './unlessIoFails';

const ENTRY_COUNT = 2;

const STAGING_DIRECTORY = 'edits.tmp';
/** A body shorter than this is read along with its metadata. */
const SMALL_BODY_LIMIT = 64 * 1024;
const MAX_READ_ATTEMPTS = 3;

/** Metadata, and the body that was stored with it. */
export interface StoredPair {
  /** Closed, or about to be, if `body` is not null. */
  readonly snapshot: DiskLruCache.Snapshot;
  readonly metadata: Buffer;
  readonly fingerprint: string;
  /** All of a small body. A large one is left in the snapshot. */
  readonly body: ByteString | null;
  readonly bodySize: number;
  /** True if this version of the entry had been read before. */
  readonly repeated: boolean;
}

/**
 * A cache of metadata and bodies that never pairs the wrong two, even if other processes use its
 * directory or die at any moment. It has no lock file to go stale, and its entries are OkHttp's.
 *
 * Writers keep one rule: while `key.0` exists, `key.1` is its body.
 *
 * - An edit writes files of its own in a staging directory. To commit, it deletes `key.0`, moves the
 *   body into place, and then the metadata.
 * - Before that, it deletes the staged files of every other edit of the key. Of two that overlap, at
 *   least one sees the other, whose remaining moves then fail. So their moves cannot interleave.
 * - An edit of the metadata alone then checks that `key.0` is still the one that it was made from.
 *
 * A reader opens `key.1` between two sightings of the same `key.0`, whose timestamps tell one version
 * from the next. The first sighting may be remembered from an earlier read.
 */
export class SharedDiskLruCache extends DiskLruCache {
  private readonly stagingDirectory: Path;
  private writerId: string | null = null;
  /** The edits that have staged files, and the sinks of those. */
  private readonly staging = new Map<DiskLruCache.Editor, CountingSink[]>();
  private readonly lastSeen = new WeakMap<DiskLruCache.Entry, string>();
  private readonly madeFrom = new WeakMap<DiskLruCache.Editor, string>();
  /** Reads that have their answer, and files still to close. */
  private readonly tidying = new Set<Promise<void>>();

  constructor(fileSystem: FileSystem, directory: Path, appVersion: number, maxSize: number, taskRunner: TaskRunner) {
    super(fileSystem, directory, appVersion, ENTRY_COUNT, maxSize, taskRunner);
    this.stagingDirectory = directory.resolve(STAGING_DIRECTORY);
  }

  /** Null if the entry is absent, or keeps changing. */
  async read(key: string): Promise<StoredPair | null> {
    if (!this.closed) await this.initialize();
    for (let attempt = 0; attempt < MAX_READ_ATTEMPTS; attempt++) {
      const entry = this.lruEntries.peek(key);
      const remembered = entry && this.lastSeen.get(entry);
      const first = remembered === undefined && entry?.readable ? await this.sight(entry) : null;

      const snapshot = await this.get(key);
      if (snapshot === null) return null;
      let keepOpen = false;
      try {
        const pair = await this.readPair(snapshot, remembered !== undefined);
        this.lastSeen.set(snapshot.entry, pair.fingerprint);
        if (pair.fingerprint !== (remembered ?? (await first?.fingerprint))) continue;
        keepOpen = pair.body === null;
        return pair;
      } finally {
        if (!keepOpen) await this.tidy(snapshot.close());
      }
    }
    return null;
  }

  private async readPair(snapshot: DiskLruCache.Snapshot, repeated: boolean): Promise<StoredPair> {
    const small = snapshot.getLength(ENTRY_BODY) < SMALL_BODY_LIMIT;
    const metadataSource = snapshot.getSource(ENTRY_METADATA);
    const [metadata, bytes] = await Promise.all([
      readExpecting(metadataSource, snapshot.getLength(ENTRY_METADATA), Infinity),
      small ? readExpecting(snapshot.getSource(ENTRY_BODY), snapshot.getLength(ENTRY_BODY), SMALL_BODY_LIMIT) : null,
    ]);
    const body = bytes?.readByteString() ?? null;
    if (body === null) await this.tidy(metadataSource.close());
    const bodySize = body?.size ?? (await this.fileSystem.metadata(snapshot.entry.cleanFile(ENTRY_BODY))).size ?? 0;
    return { snapshot, metadata, fingerprint: fingerprintOf(metadata), body, bodySize, repeated };
  }

  /** Opens `key.0`. That fixes its content, so the caller may go on while it is read. Null if it is gone. */
  private async sight(entry: DiskLruCache.Entry): Promise<{ fingerprint: Promise<string | null> } | null> {
    const source = await unlessIoFails(() => this.fileSystem.source(entry.cleanFile(ENTRY_METADATA)));
    if (source === null) return null;
    const fingerprint = unlessIoFails(async () =>
      fingerprintOf(await readExpecting(source, entry.lengths[ENTRY_METADATA], Infinity)),
    );
    await this.tidy(fingerprint.then(ignore, ignore).then(() => source.close()));
    return { fingerprint };
  }

  /**
   * Each wait for a file is a trip through the thread pool, so a reader waits for `closing` only where
   * an open file would get in a writer's way. Nothing was written, so a failure loses nothing.
   */
  private tidy(closing: Awaitable<void>): Promise<void> {
    const closed: Promise<void> = Promise.resolve(closing)
      .catch(ignore)
      .then(() => void this.tidying.delete(closed));
    this.tidying.add(closed);
    return this.civilizedFileSystem ? DONE : closed;
  }

  protected override async closeLocked(): Promise<void> {
    // Elsewhere readers wait for themselves, and closing a file may need the lock that is held here.
    if (this.civilizedFileSystem) await Promise.all(this.tidying);
    await super.closeLocked();
  }

  /** Changes when the entry is replaced or revalidated. Null if it is gone. */
  async stampOf({ snapshot }: StoredPair): Promise<string | null> {
    const file = await this.fileSystem.metadataOrNull(snapshot.entry.cleanFile(ENTRY_METADATA));
    return file && `${file.size} ${file.createdAtMillis} ${file.lastModifiedAtMillis}`;
  }

  /** Starts an edit that keeps the body. It stores nothing if the entry is not `pair` any more. */
  async editMetadata(pair: StoredPair): Promise<DiskLruCache.Editor | null> {
    const editor = await pair.snapshot.edit();
    if (editor !== null) this.madeFrom.set(editor, pair.fingerprint);
    return editor;
  }

  /** What is staged belongs to a process that died, or to one that can do without. */
  protected override async processJournal(): Promise<void> {
    await super.processJournal();
    await unlessIoFails(() => this.fileSystem.deleteRecursively(this.stagingDirectory));
  }

  override async newDirtySinkLocked(editor: DiskLruCache.Editor, index: number): Promise<Sink> {
    const sinks = this.staging.get(editor) ?? [];
    this.staging.set(editor, sinks);
    const file = this.stagedFile(editor.entry, index);
    // The directory is often there already. If not, another edit may finish and remove it just as it is made.
    const createAndOpen = (): Promise<Sink> => this.fileSystem.sink(file);
    const sink = await this.fileSystem.delegate.sink(file).catch(createAndOpen).catch(createAndOpen);
    return (sinks[index] = new CountingSink(sink));
  }

  protected override async publish(editor: DiskLruCache.Editor): Promise<boolean> {
    return (await unlessIoFails(() => this.moveIntoPlace(editor))) ?? false;
  }

  private async moveIntoPlace(editor: DiskLruCache.Editor): Promise<boolean> {
    const { fileSystem } = this;
    const { entry, written } = editor;
    const indices = [ENTRY_BODY, ENTRY_METADATA].filter((index) => written[index]);
    const ours = indices.map((index) => this.stagedFile(entry, index));
    const staged = (await fileSystem.list(this.stagingDirectory)).filter((it) => it.name.startsWith(`${entry.key}.`));
    const rivals = staged.filter((file) => !ours.some((it) => it.name === file.name));
    const sinks = this.staging.get(editor) ?? [];
    if (staged.length - rivals.length < ours.length || indices.some((index) => !sinks[index])) return false;
    for (const file of rivals) await deleteIfExists(fileSystem, file);

    if (written[ENTRY_BODY]) await deleteIfExists(fileSystem, entry.cleanFile(ENTRY_METADATA));
    else if ((await (await this.sight(entry))?.fingerprint) !== this.madeFrom.get(editor)) return false;

    this.lastSeen.delete(entry);
    try {
      for (const [i, index] of indices.entries()) {
        await fileSystem.atomicMove(ours[i], entry.cleanFile(index));
        this.setLength(entry, index, sinks[index].byteCount);
      }
      return true;
    } catch (e) {
      // The old entry is gone and the new one is incomplete, so have both files removed.
      if (written[ENTRY_BODY]) entry.zombie = true;
      throw e;
    }
  }

  protected override async releaseFiles(editor: DiskLruCache.Editor, published: boolean): Promise<void> {
    if (!this.staging.delete(editor)) return;
    const leftovers = published ? [] : editor.written.map((_, index) => this.stagedFile(editor.entry, index));
    for (const file of leftovers) await unlessIoFails(() => this.fileSystem.delete(file));
    if (this.staging.size === 0) await unlessIoFails(() => this.fileSystem.delete(this.stagingDirectory));
  }

  private stagedFile(entry: DiskLruCache.Entry, index: number): Path {
    this.writerId ??= nodeCrypto().randomBytes(8).toString('hex');
    return this.stagingDirectory.resolve(`${entry.key}.${index}.${this.writerId}`);
  }
}

class CountingSink extends ForwardingSink {
  byteCount = 0;

  override write(source: Buffer, byteCount: number): Awaitable<void> {
    this.byteCount += byteCount;
    return super.write(source, byteCount);
  }
}

/** Reads all of `source`. If it has just the `expected` bytes, that takes one read and not a second to find the end. */
async function readExpecting(source: Source, expected: number, limit: number): Promise<Buffer> {
  const buffer = new Buffer();
  let count = await source.read(buffer, expected + 1);
  while (count !== -1 && buffer.size !== expected) {
    if (buffer.size > limit) throw new IOException(`expected ${expected} bytes but got ${buffer.size}`);
    count = await source.read(buffer, SMALL_BODY_LIMIT);
  }
  return buffer;
}

function fingerprintOf(metadata: Buffer): string {
  return metadata.snapshot().md5().base64();
}
