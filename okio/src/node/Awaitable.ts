/** A result that is either ready or promised. `await` takes both. */
export type Awaitable<T> = T | Promise<T>;

/** True for a promise of any realm or library. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof value === 'object' && value !== null && typeof (value as Promise<T>).then === 'function';
}

/** What a method that must return a promise returns when it had nothing to wait for. */
export const DONE: Promise<void> = Promise.resolve();

/** True if `value` needs awaiting. Hot paths use this to skip a turn of the microtask queue. */
export function isPending<T>(value: Awaitable<T>): value is Promise<T> {
  return (value as unknown) !== DONE && isPromise(value);
}

/** Calls `next` with `value`: at once if it is ready. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPending(value) ? value.then(next) : next((value as unknown) === DONE ? (undefined as T) : value);
}

export function ignore(): void {}
