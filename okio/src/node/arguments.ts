/** The error for a value that TypeScript would have refused. It never shows the value, which may be a secret. */
export function wrongType(name: string, expected: string, value: unknown): TypeError {
  let actual: string = typeof value;
  if (value === null) actual = 'null';
  else if (Number.isNaN(value)) actual = 'NaN';
  else if (typeof value === 'object') actual = value.constructor?.name ?? 'object';
  return new TypeError(`${name} must be ${expected} but was ${actual}`);
}

export function requireString(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

export function requireNumber(name: string, value: unknown): asserts value is number {
  if (typeof value !== 'number' || Number.isNaN(value)) throw wrongType(name, 'a number', value);
}

/** The key of the method that decides what `console.log` prints. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
