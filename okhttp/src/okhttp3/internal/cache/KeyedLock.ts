import { DONE } from '@okhttp-ts/okio/internal';

/**
 * Stands in for a monitor that is held across I/O. Blocks run in the order that they were asked for,
 * except that those for different keys overlap. It is not reentrant.
 */
export class KeyedLock {
  // These settle, without rejecting, when the last block that was asked for has.
  private readonly keyTails = new Map<string, Promise<void>>();
  private allTail: Promise<void> = DONE;

  withKey<T>(key: string, block: () => Promise<T>): Promise<T> {
    const result = (this.keyTails.get(key) ?? this.allTail).then(block);
    const release = (): void => {
      if (this.keyTails.get(key) === tail) this.keyTails.delete(key);
    };
    const tail = result.then(release, release);
    this.keyTails.set(key, tail);
    return result;
  }

  withAll<T>(block: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.allTail, ...this.keyTails.values()]).then(block);
    const release = (): void => {};
    this.keyTails.clear();
    this.allTail = result.then(release, release);
    return result;
  }
}
