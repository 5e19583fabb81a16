import { deflateRawSync } from 'node:zlib';
import { Buffer, type FileSystem, Okio } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { portableCrc32 } from '../../okio/src/okio/internal/CRC32';

export interface ZipEntryOptions {
  deflate?: boolean;
  comment?: string;
  encrypted?: boolean;
  /** ISO times, for the local header's extended timestamp. */
  modifiedAt?: string;
  accessedAt?: string;
  /** Fields to move to a zip64 extra. */
  overflow?: ('size' | 'compressedSize' | 'offset')[];
  /** More of the central directory's extra. */
  extra?: Uint8Array;
  localExtra?: Uint8Array;
}

export function extraField(id: number, data: Uint8Array): Uint8Array {
  const field = new Buffer().writeShortLe(id).writeShortLe(data.length);
  field.write(data);
  return field.readByteArray();
}

/** Writes zips by PKWARE's APPNOTE, odd and broken ones too. */
export class ZipBuilder {
  private readonly files = new Buffer();
  private readonly directory = new Buffer();
  private count = 0;

  constructor(private readonly options: { prefix?: string; comment?: string; zip64?: boolean; disk?: number } = {}) {
    this.files.writeUtf8(options.prefix ?? '');
  }

  addEntry(name: string, content = '', options: ZipEntryOptions = {}): this {
    const utf8 = (text: string) => new TextEncoder().encode(text);
    const plain = utf8(content);
    const stored = options.deflate ? deflateRawSync(plain) : plain;
    const values = { size: plain.length, compressedSize: stored.length, offset: this.files.size };
    const field = (key: keyof typeof values) => (options.overflow?.includes(key) ? -1 : values[key]);
    const common = (sink: Buffer, extra: Buffer) =>
      sink
        .writeShortLe(45)
        .writeShortLe(options.encrypted ? 1 : 0)
        .writeShortLe(options.deflate ? 8 : 0)
        .writeShortLe((4 << 11) | (5 << 5) | 3) // 04:05:06
        .writeShortLe((21 << 9) | (2 << 5) | 3) // 2001-02-03
        .writeIntLe(portableCrc32(plain, 0))
        .writeIntLe(field('compressedSize'))
        .writeIntLe(field('size'))
        .writeShortLe(utf8(name).length)
        .writeShortLe(extra.size);

    const [localExtra, extra] = [new Buffer(), new Buffer()];
    if (options.modifiedAt && options.accessedAt) {
      const times = new Buffer().writeByte(3);
      for (const time of [options.modifiedAt, options.accessedAt]) times.writeIntLe(Date.parse(time) / 1000);
      localExtra.write(extraField(0x5455, times.readByteArray()));
    }
    if (options.overflow) {
      const longs = new Buffer();
      for (const key of options.overflow) longs.writeLongLe(values[key]);
      extra.write(extraField(1, longs.readByteArray()));
    }
    if (options.localExtra) localExtra.write(options.localExtra);
    if (options.extra) extra.write(options.extra);

    common(this.files.writeIntLe(0x4034b50), localExtra).writeUtf8(name).writeAll(localExtra);
    this.files.write(stored);
    const comment = utf8(options.comment ?? '');
    common(this.directory.writeIntLe(0x2014b50).writeShortLe(45), extra)
      .writeShortLe(comment.length)
      .writeLongLe(0)
      .writeIntLe(field('offset'))
      .writeUtf8(name)
      .writeAll(extra);
    this.directory.write(comment);
    this.count++;
    return this;
  }

  build(): Uint8Array {
    const { comment = '', zip64 = false, disk = 0 } = this.options;
    const { count, files, directory } = this;
    const zip = files.copy();
    directory.copyTo(zip);
    if (zip64) {
      const recordOffset = zip.size;
      zip.writeIntLe(0x6064b50).writeLongLe(44).writeShortLe(45).writeShortLe(45).writeLongLe(0);
      for (const value of [count, count, directory.size, files.size]) zip.writeLongLe(value);
      zip.writeIntLe(0x7064b50).writeIntLe(0).writeLongLe(recordOffset).writeIntLe(1);
    }
    zip.writeIntLe(0x6054b50);
    for (const value of [disk, disk, count, count]) zip.writeShortLe(value);
    zip.writeIntLe(directory.size).writeIntLe(zip64 ? -1 : files.size);
    return zip.writeShortLe(comment.length).writeUtf8(comment).readByteArray();
  }
}

/** Writes `zip` to `path` and opens it. */
export async function openZipOf(
  zip: ZipBuilder | Uint8Array,
  fileSystem: FileSystem = new FakeFileSystem(),
  path = '/test.zip',
): Promise<FileSystem> {
  await fileSystem.write(path, (sink) => sink.write(zip instanceof ZipBuilder ? zip.build() : zip));
  return Okio.openZip(fileSystem, path);
}
