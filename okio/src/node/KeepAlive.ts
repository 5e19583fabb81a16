import { MAX_TIMER_MILLIS, setInterval } from '../java/System';
import { ignore } from './Awaitable';

let holds = 0;
let handle: NodeJS.Timeout | null = null;

/**
 * Keeps the process alive while user code waits. The client's sockets and timers are all unref'd,
 * so whether a program may end is decided here alone, whichever calls share a connection.
 */
export const KeepAlive = {
  acquire(): void {
    if (holds++ === 0) (handle ??= setInterval(ignore, MAX_TIMER_MILLIS)).ref();
  },

  release(): void {
    if (--holds === 0) handle!.unref();
  },

  /** Holds the process until `promise` settles. */
  async during<T>(promise: Promise<T>): Promise<T> {
    KeepAlive.acquire();
    try {
      return await promise;
    } finally {
      KeepAlive.release();
    }
  },
};
