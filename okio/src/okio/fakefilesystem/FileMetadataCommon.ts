import { FileMetadata } from '../FileMetadata';

/** Metadata whose times are given as dates. */
export function fileMetadata(
  options: FileMetadata.Options & { createdAt: Date; lastModifiedAt: Date; lastAccessedAt: Date },
): FileMetadata {
  return new FileMetadata({
    ...options,
    createdAtMillis: options.createdAt.getTime(),
    lastModifiedAtMillis: options.lastModifiedAt.getTime(),
    lastAccessedAtMillis: options.lastAccessedAt.getTime(),
  });
}

export const defaultClock = { now: (): Date => new Date() };
