type ErrorClass<T> = abstract new (...args: never[]) => T;

/** Asserts that `block` throws or rejects with a `type`, with `message` if given, and returns the error. */
export async function assertFails<T extends Error>(
  type: ErrorClass<T>,
  block: () => unknown,
  message?: string | RegExp,
): Promise<T> {
  let thrown: unknown = 'nothing was thrown';
  try {
    await block();
  } catch (e) {
    thrown = e;
  }
  return check(thrown, type, message);
}

/** Like `assertFails`, for a synchronous block. */
export function assertThrows<T extends Error>(type: ErrorClass<T>, block: () => unknown, message?: string | RegExp): T {
  let thrown: unknown = 'nothing was thrown';
  try {
    block();
  } catch (e) {
    thrown = e;
  }
  return check(thrown, type, message);
}

function check<T extends Error>(thrown: unknown, type: ErrorClass<T>, message?: string | RegExp): T {
  if (!(thrown instanceof type)) {
    throw new Error(`Expected ${type.name}, but: ${(thrown as Error)?.stack ?? String(thrown)}`, { cause: thrown });
  }
  expect(thrown).toBeInstanceOf(type);
  if (typeof message === 'string') expect(thrown.message).toBe(message);
  else if (message) expect(thrown.message).toMatch(message);
  return thrown;
}
