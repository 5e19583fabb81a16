import { InterruptedIOException, IOException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import { reportUncaught } from '../../../java/uncaught';
import type { Call } from '../../Call';

// One listener for each signal, however many calls share it: Node warns of a leak at eleven.
const subscribers = new WeakMap<AbortSignal, Set<() => void>>();

function dispatch(this: AbortSignal): void {
  const callbacks = subscribers.get(this) ?? [];
  subscribers.delete(this);
  for (const callback of callbacks) {
    try {
      callback();
    } catch (e) {
      reportUncaught(e);
    }
  }
}

export function checkSignal(signal: AbortSignal | null | undefined): AbortSignal | null {
  if (signal === undefined || signal === null) return null;
  if (typeof signal.addEventListener !== 'function') throw wrongType('signal', 'an AbortSignal', signal);
  return signal;
}

/** The signal among a call's options. Passing the signal itself is a mistake that must not go unnoticed. */
export function signalOf(options: Call.Options | undefined): AbortSignal | null {
  if (options === undefined || options === null) return null;
  if (typeof options !== 'object' || 'aborted' in options)
    throw wrongType('options', 'an object such as { signal }', options);
  return checkSignal(options.signal);
}

/** Calls `callback` when `signal`, which is not yet aborted, aborts. Returns a function that unsubscribes. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = subscribers.get(signal) ?? new Set();
  if (callbacks.size === 0) {
    subscribers.set(signal, callbacks);
    signal.addEventListener('abort', dispatch, { once: true });
  }
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) signal.removeEventListener('abort', dispatch);
  };
}

/** What an aborted call fails with: the exception of a call timeout or of a cancellation. */
export function abortException(signal: AbortSignal): IOException {
  const reason: unknown = signal.reason;
  const timedOut = (reason as Error | undefined)?.name === 'TimeoutError';
  const result = timedOut ? new InterruptedIOException('timeout', reason) : new IOException('Canceled', reason);
  result.code = 'ABORT_ERR';
  return result;
}
