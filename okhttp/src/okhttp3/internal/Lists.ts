import { IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { requireNumber } from '@okhttp-ts/okio/internal';

/** `list[index]`, with the JVM's check of the bounds. */
export function elementAt<T>(list: readonly T[], index: number): T {
  requireNumber('index', index);
  const element = list[index];
  if (element !== undefined) return element;
  throw new IndexOutOfBoundsException(`Index ${index} out of bounds for length ${list.length}`);
}
