import { wrongType } from './arguments';
import { streamException } from './streamException';

/** What `createCipheriv` and `createDecipheriv` of `node:crypto` return. */
export interface Cipher {
  update(data: Uint8Array): Uint8Array;
  final(): Uint8Array;
}

/** The most that a cipher is given at once. */
export const CIPHER_STEP_SIZE = 64 * 1024;

export function requireCipher(cipher: Cipher): void {
  if (typeof cipher?.update !== 'function' || typeof cipher.final !== 'function') {
    throw wrongType('cipher', 'a Cipher or Decipher of node:crypto', cipher);
  }
}

/** Bad padding or a bad tag becomes an `IOException`. */
export function finalBlock(cipher: Cipher): Uint8Array {
  try {
    return cipher.final();
  } catch (e) {
    throw streamException(e);
  }
}
