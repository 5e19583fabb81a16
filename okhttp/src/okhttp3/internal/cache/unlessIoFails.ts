import { type Awaitable, IOException } from '@okhttp-ts/okio';

/** The result of `work`, or null if it fails with an `IOException`. A cache that fails is only a slower client. */
export async function unlessIoFails<T>(work: () => Awaitable<T>): Promise<T | null> {
  try {
    return await work();
  } catch (e) {
    if (e instanceof IOException) return null;
    throw e;
  }
}
