import { AsyncTimeout, TimeUnit } from '@okhttp-ts/okio';
import { PriorityQueue } from '../../../../okio/src/okio/AsyncTimeout';

function node(timeoutNanos: number, enteredAt = 0): AsyncTimeout {
  const result = new AsyncTimeout();
  result.timeout(timeoutNanos, TimeUnit.NANOSECONDS);
  result.setTimeoutAt(enteredAt);
  return result;
}

/** Heaps are written row by row, from the root down. */
function heapTest(
  name: string,
  before: number[],
  change: (queue: PriorityQueue<AsyncTimeout>) => void,
  after: number[],
) {
  test(name, () => {
    const queue = new PriorityQueue<AsyncTimeout>();
    const rows = () => queue.array.slice(1, queue.size + 1).map((it) => it!.timeoutAt);
    for (const nanos of before) queue.add(node(nanos));
    expect(rows()).toEqual(before);
    change(queue);
    expect(rows()).toEqual(after);
    for (let index = 1; index <= queue.size; index++) expect(queue.array[index]!.index).toBe(index);
  });
}

describe('okio.internal.PriorityQueueTest', () => {
  const insertion = (name: string, added: AsyncTimeout, after: number[]) =>
    heapTest(`insertedElement${name}`, [5, 10, 20, 28, 29, 21], (queue) => queue.add(added), after);
  insertion('IsSmallerThanItsAncestors', node(2), [2, 10, 5, 28, 29, 21, 20]);
  insertion('WithSmallerTimeoutButLargerTimeoutAtIsLargerThanItsAncestors', node(2, 28), [5, 10, 20, 28, 29, 21, 30]);
  insertion('WithLargerTimeoutButSmallerTimeoutAtIsSmallerThanItsAncestors', node(30, -30), [0, 10, 5, 28, 29, 21, 20]);
  insertion('IsSmallerThanParent', node(15), [5, 10, 15, 28, 29, 21, 20]);
  insertion('IsLargerThanBothItsParent', node(24), [5, 10, 20, 28, 29, 21, 24]);

  const removal = (name: string, before: number[], removed: number, after: number[]) =>
    heapTest(`lastElementIs${name}`, before, (queue) => queue.remove(queue.array[before.indexOf(removed) + 1]!), after);
  removal('GreaterThanOneOfRemovedElementChildren', [5, 10, 20, 11, 12, 21, 22], 10, [5, 11, 20, 22, 12, 21]);
  removal('GreaterThanRemovedElement', [5, 10, 20, 28, 29, 21, 22], 10, [5, 22, 20, 28, 29, 21]);
  removal('LessThanRemovedElement', [5, 20, 10, 21, 22, 11, 12], 20, [5, 12, 10, 21, 22, 11]);
  removal('LessThanRemovedElementParent', [5, 10, 20, 11, 12, 21, 22, 13, 14], 21, [5, 10, 14, 11, 12, 20, 22, 13]);
});
