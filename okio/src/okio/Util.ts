import { ArrayIndexOutOfBoundsException, IllegalArgumentException } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { isUint8Array, NodeBuffer, viewOf } from '../node/bytes';

export function checkOffsetAndCount(size: number, offset: number, byteCount: number): void {
  checkWhole('offset', offset);
  checkWhole('byteCount', byteCount);
  if (offset < 0 || byteCount < 0 || offset > size || size - offset < byteCount) {
    throw new ArrayIndexOutOfBoundsException(`size=${size} offset=${offset} byteCount=${byteCount}`);
  }
}

/** Checks an upper bound on a number of bytes, which may be `Infinity`. */
export function checkByteCount(byteCount: number): void {
  checkWhole('byteCount', byteCount);
  if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
}

/** A fraction where Kotlin has a `Long` would corrupt a buffer's positions. */
export function checkWhole(name: string, value: number): void {
  if (typeof value === 'number' && ((value | 0) === value || Math.floor(value) === value)) return;
  throw wrongType(name, 'an integer', value);
}

export function checkArrayRange(name: string, array: Uint8Array, offset: number, byteCount: number): void {
  if (!isUint8Array(array)) throw wrongType(name, 'a Uint8Array', array);
  checkOffsetAndCount(array.length, offset, byteCount);
}

export function reverseShortBytes(value: number): number {
  return (((value & 0xff) << 24) >> 16) | ((value >> 8) & 0xff);
}

export function reverseIntBytes(value: number): number {
  return (value << 24) | ((value & 0xff00) << 8) | ((value >> 8) & 0xff00) | (value >>> 24);
}

export function arrayRangeEquals(
  a: Uint8Array,
  aOffset: number,
  b: Uint8Array,
  bOffset: number,
  byteCount: number,
): boolean {
  if (byteCount > 128) {
    return NodeBuffer.compare(viewOf(a, aOffset, aOffset + byteCount), viewOf(b, bOffset, bOffset + byteCount)) === 0;
  }
  for (let i = 0; i < byteCount; i++) {
    if (a[aOffset + i] !== b[bOffset + i]) return false;
  }
  return true;
}

export function byteToHexString(byte: number): string {
  return (byte & 0xff).toString(16).padStart(2, '0');
}
