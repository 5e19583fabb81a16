import { setImmediate } from '@okhttp-ts/okio/internal';

/** With fewer exchanges than this waiting for responses, there is little to batch. */
const BUSY = 8;
/** Each request in a batch holds a segment, and more than the pool has would have to be allocated. */
const MAX_BATCH = 60;

let waiting = 0;
let batched = 0;
let endOfTurn: Promise<void> | null = null;

/**
 * Lets the requests of one event-loop turn leave back to back while many exchanges are under way.
 * A write that has to wake a sleeping server or network driver costs several times one that does not.
 */
export const RequestBatching = {
  startWaiting(): void {
    waiting++;
  },

  stopWaiting(): void {
    waiting--;
  },

  /** What to wait for before sending, or null to send now. */
  departure(): Promise<void> | null {
    if (endOfTurn !== null) return ++batched <= MAX_BATCH ? endOfTurn : null;
    if (waiting < BUSY) return null;
    batched = 1;
    return (endOfTurn = new Promise((resolve) => {
      setImmediate(() => {
        endOfTurn = null;
        resolve();
      });
    }));
  },
};
