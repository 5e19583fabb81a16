import { wrongType } from '@okhttp-ts/okio/internal';

/** A one-method interface, or a plain function in place of that method. */
export type OrFunction<T, K extends keyof T> = T | T[K];

// The same function always gets the same wrapper, because addresses compare these by identity.
const wrappers = new WeakMap<object, Record<string, unknown>>();

/** Returns `value` as an object with `method`. `name` is the argument's, for the error. */
export function implementing<T extends object, K extends keyof T & string>(
  name: string,
  method: K,
  value: T | T[K],
): T {
  if (typeof (value as Partial<T> | null)?.[method] === 'function') return value as T;
  if (typeof value !== 'function') throw wrongType(name, `a function or an object with ${method}()`, value);
  if (wrappers.get(value)?.[method] === undefined) wrappers.set(value, { [method]: value });
  return wrappers.get(value) as T;
}
