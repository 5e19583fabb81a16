import type { Path } from '../Path';
import { dosDateTimeToEpochMillis, filetimeToEpochMillis } from './ZipFiles';

type Fields = { -readonly [K in keyof ZipEntry]?: ZipEntry[K] };

/** A file or directory of a zip. A directory that the zip only implies has -1 for its numbers. */
export class ZipEntry {
  readonly isDirectory: boolean = false;
  readonly comment: string = '';
  readonly crc: number = -1;
  readonly compressedSize: number = -1;
  readonly size: number = -1;
  readonly compressionMethod: number = -1;
  /** Where the local header is. */
  readonly offset: number = -1;
  readonly dosLastModifiedAtDate: number = -1;
  readonly dosLastModifiedAtTime: number = -1;
  readonly ntfsLastModifiedAtFiletime: bigint | null = null;
  readonly ntfsLastAccessedAtFiletime: bigint | null = null;
  readonly ntfsCreatedAtFiletime: bigint | null = null;
  readonly extendedLastModifiedAtSeconds: number | null = null;
  readonly extendedLastAccessedAtSeconds: number | null = null;
  readonly extendedCreatedAtSeconds: number | null = null;
  readonly children: Path[] = [];

  constructor(
    readonly canonicalPath: Path,
    fields: Fields,
  ) {
    Object.assign(this, fields);
  }

  copy(changes: Fields): ZipEntry {
    return new ZipEntry(this.canonicalPath, { ...this, ...changes });
  }

  get lastAccessedAtMillis(): number | null {
    return mostPrecise(this.ntfsLastAccessedAtFiletime, this.extendedLastAccessedAtSeconds);
  }

  get lastModifiedAtMillis(): number | null {
    return (
      mostPrecise(this.ntfsLastModifiedAtFiletime, this.extendedLastModifiedAtSeconds) ??
      dosDateTimeToEpochMillis(this.dosLastModifiedAtDate, this.dosLastModifiedAtTime)
    );
  }

  get createdAtMillis(): number | null {
    return mostPrecise(this.ntfsCreatedAtFiletime, this.extendedCreatedAtSeconds);
  }
}

function mostPrecise(filetime: bigint | null, seconds: number | null): number | null {
  if (filetime !== null) return filetimeToEpochMillis(filetime);
  return seconds === null ? null : seconds * 1000;
}
