import { wrongType } from '@okhttp-ts/okio/internal';

/** Checks that `value`, the argument called `name`, is an object in which each of `methods` is a function or absent. */
export function checkMethods<T>(name: string, value: T, expected: string, methods: readonly (keyof T & string)[]): T {
  if (typeof value !== 'object' || value === null) throw wrongType(name, expected, value);
  for (const key of methods) {
    const method: unknown = value[key];
    if (method !== undefined && typeof method !== 'function') throw wrongType(`${name}.${key}`, 'a function', method);
  }
  return value;
}
