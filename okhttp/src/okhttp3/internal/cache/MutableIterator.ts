import { IllegalStateException, NoSuchElementException } from '@okhttp-ts/okio';

/** Java's iterator, for elements that take time to find. `for await` works on it too. */
export class MutableIterator<T> implements AsyncIterable<T> {
  private upcoming: Promise<T | null> | null = null;
  private removable: T | null = null;

  /** @internal `computeNext` gives null at the end. */
  constructor(
    private readonly computeNext: () => Promise<T | null>,
    private readonly removeElement: (element: T) => Promise<void>,
  ) {}

  async hasNext(): Promise<boolean> {
    return (await (this.upcoming ??= this.computeNext())) !== null;
  }

  async next(): Promise<T> {
    const upcoming = this.upcoming ?? this.computeNext();
    this.upcoming = null;
    const element = await upcoming;
    if (element === null) throw new NoSuchElementException();
    return (this.removable = element);
  }

  /** Removes the element that `next`, or the `for await` loop, gave last. */
  async remove(): Promise<void> {
    const element = this.removable;
    if (element === null) throw new IllegalStateException('remove() before next()');
    this.removable = null;
    await this.removeElement(element);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    while (await this.hasNext()) yield await this.next();
  }
}
