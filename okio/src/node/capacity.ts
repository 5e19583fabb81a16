import { constants } from 'node:buffer';
import { IllegalArgumentException } from '../java/exceptions';

/** The most bytes that can be read as one value. */
export interface Capacity {
  readonly holder: string;
  readonly byteCount: number;
}

export const ARRAY_CAPACITY: Capacity = { holder: 'an array', byteCount: Math.min(2 ** 31 - 1, constants.MAX_LENGTH) };
export const STRING_CAPACITY: Capacity = { holder: 'a string', byteCount: constants.MAX_STRING_LENGTH };

export function checkCapacity(byteCount: number, capacity: Capacity): void {
  if (byteCount <= capacity.byteCount) return;
  throw new IllegalArgumentException(
    `byteCount: ${byteCount} (${capacity.holder} holds at most ${capacity.byteCount})`,
  );
}
