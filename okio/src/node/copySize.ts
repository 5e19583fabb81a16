import type { Buffer } from '../okio/Buffer';
import type { Source } from '../okio/Source';

/** What a reader asks of its source: one segment for parsing, far more when it wants everything. */
export const READ_SIZE = 8192;
export const BULK_READ_SIZE = 1024 * 1024;

const RAMP_UP_SIZE = 64 * 1024;

/**
 * How much to ask of `source` when copying all of it, after `copied` bytes. A short stream moves in
 * upstream's steps of one segment, and so is framed the same on the wire. A long one, and an adopted
 * array, move in larger steps.
 */
export function copySize(source: Source, copied: number): number {
  if (copied >= RAMP_UP_SIZE) return BULK_READ_SIZE;
  const head = (source as { buffer?: Partial<Buffer> }).buffer?.head;
  return head ? Math.min(Math.max(head.limit - head.pos, READ_SIZE), BULK_READ_SIZE) : READ_SIZE;
}
