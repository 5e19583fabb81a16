import fc from 'fast-check';
import { ReadyQueues } from '../src/okhttp3/internal/concurrent/ReadyQueues';
import type { Task } from '../src/okhttp3/internal/concurrent/Task';
import type { TaskQueue } from '../src/okhttp3/internal/concurrent/TaskQueue';

const newQueue = () => ({ activeTask: null, futureTasks: [] }) as unknown as TaskQueue;
const timeOf = (queue: TaskQueue) => queue.futureTasks[0].nextExecuteNanoTime;

test('makes the choices of a scan in order of arrival', () => {
  const step = fc.record({
    queue: fc.nat(7),
    delay: fc.option(fc.nat(20)),
    active: fc.constantFrom(false, false, false, true),
    elapsed: fc.nat(4),
  });
  const property = fc.property(fc.array(step, { maxLength: 100, size: 'max' }), (steps) => {
    const queues = Array.from({ length: 8 }, newQueue);
    const ready = new ReadyQueues();
    const model = new Set<TaskQueue>();
    let now = 0;
    for (const { queue: index, delay, active, elapsed } of steps) {
      const queue = queues[index];
      queue.activeTask = active ? ({} as Task) : null;
      queue.futureTasks.length = 0;
      if (delay !== null) queue.futureTasks.push({ nextExecuteNanoTime: now + delay } as Task);
      ready.update(queue);
      if (active || delay === null) model.delete(queue);
      else model.add(queue);

      now += elapsed;
      const due = [...model].filter((it) => timeOf(it) <= now);
      expect(ready.firstDue(now)).toBe(due[0]?.futureTasks[0] ?? null);
      expect(ready.dueCount).toBe(due.length);
      expect(ready.nextNanoTime).toBe(Math.min(...[...model].map(timeOf).filter((it) => it > now)));
      expect([...ready].map((it) => queues.indexOf(it))).toEqual([...model].map((it) => queues.indexOf(it)));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('does not look at the other queues to run one', () => {
  const ready = new ReadyQueues();
  let looks = 0;
  for (let i = 0; i < 1000; i++) {
    const tasks = [{ nextExecuteNanoTime: i }];
    ready.update(Object.defineProperty(newQueue(), 'futureTasks', { get: () => (looks++, tasks) }));
  }
  looks = 0;
  expect(ready.firstDue(500)).toEqual({ nextExecuteNanoTime: 0 });
  expect(looks).toBe(1);
});
