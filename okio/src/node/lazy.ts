/** Defers `create`, typically a `require` that would slow start-up, until its result is needed. */
export function lazy<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= create());
}

export const nodeCrypto = lazy(() => require('node:crypto') as typeof import('node:crypto'));
export const nodeZlib = lazy(() => require('node:zlib') as typeof import('node:zlib'));
