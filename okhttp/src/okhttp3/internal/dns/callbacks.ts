import type { Awaitable } from '@okhttp-ts/okio';
import { isPromise, wrongType } from '@okhttp-ts/okio/internal';
import { reportUncaught } from '../../../java/uncaught';
import type { Dns } from '../../Dns';

export function requireCallback(callback: Dns.Callback): void {
  if (typeof callback?.onRecords !== 'function' || typeof callback.onFailure !== 'function') {
    throw wrongType('callback', 'an object with onRecords() and onFailure()', callback);
  }
}

/** Runs a user's callback. Its failure is logged, so that it cannot cost other callers their answers. */
export function invokeCallback(block: () => Awaitable<void>): Awaitable<void> {
  try {
    const result = block();
    if (isPromise(result)) return result.then(undefined, reportUncaught);
  } catch (e) {
    reportUncaught(e);
  }
}
