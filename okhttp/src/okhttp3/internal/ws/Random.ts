import { copyBytes, nodeCrypto } from '@okhttp-ts/okio/internal';

/** Where handshake keys and frame masks come from. Tests substitute a predictable source. */
export interface Random {
  nextBytes(bytes: Uint8Array): void;
}

const POOL_SIZE = 8192;
let pool: Uint8Array | undefined;
let used = POOL_SIZE;

/** Asking the system for each four-byte mask would cost more than the rest of sending a short message. */
export const SECURE_RANDOM: Random = {
  nextBytes(bytes) {
    if (used + bytes.length > POOL_SIZE) {
      nodeCrypto().randomFillSync((pool ??= new Uint8Array(POOL_SIZE)));
      used = 0;
    }
    copyBytes(pool!, used, used + bytes.length, bytes, 0);
    used += bytes.length;
  },
};
