/** Kotlin's `==`: the value's own `equals` if it has one, and otherwise identity. */
export function valueEquals(a: unknown, b: unknown): boolean {
  return a === b || (b !== null && (a as { equals?(other: unknown): boolean } | null)?.equals?.(b) === true);
}

export function listEquals(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((it, i) => valueEquals(it, b[i])));
}
