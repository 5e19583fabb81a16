import type { Source } from '@okhttp-ts/okio';
import { constants, deflateRawSync } from 'node:zlib';
import { bufferOf, hex, sourceOf } from '../../parity-tests/upstream/okio/shared/fixtures';

/** Inflates to zeros without end, at about a thousand to one. */
export function endlessGzip(): Source {
  const block = deflateRawSync(new Uint8Array(4 * 1024 * 1024), { finishFlush: constants.Z_FULL_FLUSH });
  const pending = bufferOf(hex('1f8b0800000000000000'));
  return sourceOf((sink, byteCount) => {
    if (pending.size === 0) pending.write(block);
    return pending.read(sink, byteCount);
  });
}
