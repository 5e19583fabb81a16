import { Buffer as NodeBuffer } from 'node:buffer';
import { types } from 'node:util';

export { NodeBuffer };

/** Unlike `instanceof`, this recognises arrays from another realm. */
export const isUint8Array: (value: unknown) => value is Uint8Array = types.isUint8Array;

/** A view of `bytes` that has Node's encoders and decoders. Nothing is copied. */
export function asNodeBuffer(bytes: Uint8Array): NodeBuffer {
  return NodeBuffer.isBuffer(bytes) ? bytes : NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A plain view of a range of `bytes`. */
export function viewOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  // Below this size, making the view costs more than the loop.
  if (end - start <= 48) {
    while (start < end) target[at++] = source[start++];
  } else {
    target.set(viewOf(source, start, end), at);
  }
}
