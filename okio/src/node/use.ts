import type { Closeable } from '../java/Closeable';
import { addSuppressed } from '../java/exceptions';
import type { Awaitable } from './Awaitable';

/** `Okio.use`, for the classes that `Okio` itself imports. */
export async function use<T extends Closeable | null, R>(
  closeable: T,
  block: (closeable: T) => Awaitable<R>,
): Promise<R> {
  let result: R;
  try {
    result = await block(closeable);
  } catch (e) {
    try {
      await closeable?.close();
    } catch (closeFailure) {
      addSuppressed(e, closeFailure);
    }
    throw e;
  }
  await closeable?.close();
  return result;
}
