import { setImmediate } from '@okhttp-ts/okio/internal';

/** While more calls than this are running, new ones start in groups of this size. */
export const GROUP_SIZE = 128;

/** Lets each waiting group go, oldest first. */
const groups: (() => void)[] = [];
let lastGroup: Promise<void> | null = null;
let lastGroupSize = 0;
/** How many groups may still be waiting after this turn. It only falls, so steady load never builds a backlog. */
let backlog = Infinity;

/**
 * Spreads the start of a large burst of calls over turns of the event loop, as threads take turns
 * upstream. No call waits for another to finish. But responses are read meanwhile, so later calls
 * find free connections, and thousands do not each open a socket and outlive a collection.
 */
export const BurstPacing = {
  /** What a call should wait for, or null if it may go on now. */
  turn(runningCallsCount: number): Promise<void> | null {
    if (runningCallsCount <= GROUP_SIZE) return null;
    if (lastGroup === null) {
      backlog = Infinity;
      setImmediate(nextTurn);
    } else if (++lastGroupSize <= GROUP_SIZE) {
      return lastGroup;
    }
    lastGroupSize = 1;
    return (lastGroup = new Promise((resolve) => groups.push(resolve)));
  },
};

function nextTurn(): void {
  backlog = Math.min(backlog, groups.length) - 1;
  for (const start of groups.splice(0, groups.length - backlog)) start();
  if (backlog > 0) setImmediate(nextTurn);
  else lastGroup = null;
}
