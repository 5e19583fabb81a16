import { wrongType } from '@okhttp-ts/okio/internal';

/** The class that a tag is filed under. `String`, `Number` and `Boolean` serve for primitives. */
export interface TagType<T> {
  readonly prototype: T;
  readonly name: string;
}

/* eslint-disable @typescript-eslint/no-wrapper-object-types */
/** What a `TagType<T>` stands for: a `T`, or the primitive that `T` wraps. */
export type TagValue<T> = T extends String ? string : T extends Number ? number : T extends Boolean ? boolean : T;
/* eslint-enable @typescript-eslint/no-wrapper-object-types */

/** An immutable map from classes to values. It is a linked list, because it is nearly always tiny. */
export abstract class Tags {
  /** A copy in which `key` has `value`, or has nothing if that is null. */
  abstract plus<T>(key: TagType<T>, value: T | TagValue<T> | null | undefined): Tags;

  abstract get<T>(key: TagType<T>): TagValue<T> | null;
}

export const EmptyTags: Tags = new (class extends Tags {
  plus(key: TagType<unknown>, value: unknown): Tags {
    if (typeof key !== 'function') throw wrongType('type', 'a class', key);
    return value === null || value === undefined ? this : new LinkedTags(key, value, this);
  }

  get(): null {
    return null;
  }

  override toString(): string {
    return '{}';
  }
})();

/** The newest entry comes first. */
class LinkedTags extends Tags {
  constructor(
    private readonly key: TagType<unknown>,
    private readonly value: unknown,
    private readonly next: Tags,
  ) {
    super();
  }

  plus(key: TagType<unknown>, value: unknown): Tags {
    let others = this.next;
    if (key !== this.key) {
      const rest = this.next.plus(key, null);
      others = rest === this.next ? this : new LinkedTags(this.key, this.value, rest);
    }
    return value === null || value === undefined ? others : new LinkedTags(key, value, others);
  }

  get<T>(key: TagType<T>): TagValue<T> | null {
    return key === this.key ? (this.value as TagValue<T>) : this.next.get(key);
  }

  override toString(): string {
    return `{${this.entries().join(', ')}}`;
  }

  private entries(): string[] {
    const older = this.next instanceof LinkedTags ? this.next.entries() : [];
    // An object without a prototype cannot be converted to a string.
    const text = typeof (this.value as object).toString === 'function' ? String(this.value) : '[object Object]';
    return [...older, `class ${this.key.name}=${text}`];
  }
}

/** Returns the tag for `type`, storing the result of `compute` if there is none. */
export function computeIfAbsent<T>(
  holder: { tags: Tags },
  type: TagType<T>,
  compute: () => T | TagValue<T>,
): TagValue<T> {
  if (typeof compute !== 'function') throw wrongType('computeIfAbsent', 'a function', compute);
  const existing = holder.tags.get(type);
  if (existing !== null) return existing;

  const computed = compute();
  // `compute` may have stored tags itself, and the first value stored wins.
  const winner = holder.tags.get(type);
  if (winner !== null) return winner;
  holder.tags = holder.tags.plus(type, computed);
  return computed as TagValue<T>;
}
