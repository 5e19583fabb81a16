import { IllegalArgumentException, IndexOutOfBoundsException } from '../java/exceptions';
import type { ByteString } from './ByteString';
import { Options } from './Options';

/** Alternatives for `BufferedSource.select` that yield a value in place of an index. */
export class TypedOptions<T> implements Iterable<T> {
  private readonly list: readonly T[];

  constructor(
    list: readonly T[],
    readonly options: Options,
  ) {
    this.list = [...list];
    if (list.length !== options.size) throw new IllegalArgumentException('Failed requirement.');
  }

  get size(): number {
    return this.list.length;
  }

  get(index: number): T {
    if (!(index in this.list))
      throw new IndexOutOfBoundsException(`Index ${index} out of bounds for length ${this.size}`);
    return this.list[index];
  }

  [Symbol.iterator](): Iterator<T> {
    return this.list[Symbol.iterator]();
  }

  static of<T>(values: Iterable<T>, encode: (value: T) => ByteString): TypedOptions<T> {
    const list = [...values];
    return new TypedOptions(list, Options.of(...list.map((value) => encode(value))));
  }
}
