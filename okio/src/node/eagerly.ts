import { type Awaitable, isPending } from './Awaitable';

/** The body of an operation that may have to wait: like an async function, with `yield* wait(x)` for `await x`. */
export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

export function* wait<T>(value: Awaitable<T>): Steps<T> {
  return isPending(value) ? ((yield value) as T) : value;
}

/** Runs `steps`. Unlike an async function, it returns or throws at once if they never had to wait. */
export function eagerly<T>(steps: Steps<T>): Awaitable<T> {
  const first = steps.next();
  return first.done ? first.value : resume(steps, first);
}

async function resume<T>(steps: Steps<T>, step: IteratorResult<Promise<unknown>, T>): Promise<T> {
  while (!step.done) {
    let value: unknown;
    try {
      value = await step.value;
    } catch (e) {
      step = steps.throw(e);
      continue;
    }
    step = steps.next(value);
  }
  return step.value;
}

/** Runs every action, whichever fail, then throws the first failure. */
export function* runAll(...actions: (() => Awaitable<void>)[]): Steps<void> {
  const failures: unknown[] = [];
  for (const action of actions) {
    try {
      yield* wait(action());
    } catch (e) {
      failures.push(e);
    }
  }
  if (failures.length > 0) throw failures[0];
}
