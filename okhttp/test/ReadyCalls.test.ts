import { serialize } from 'node:v8';
import fc from 'fast-check';
import { ReadyCalls } from '../src/okhttp3/internal/connection/ReadyCalls';
import type { AsyncCall } from '../src/okhttp3/internal/connection/RealCall';

test("calls are promoted in the order that upstream's scan of one queue gives", () => {
  const step = fc.tuple(fc.constantFrom('add', 'add', 'take', 'take', 'finish', 'withdraw', 'limit'), fc.nat(100));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
      const ready = new ReadyCalls();
      const queue: AsyncCall[] = [];
      const running: AsyncCall[] = [];
      let limit = 2;
      for (const [action, n] of steps) {
        if (action === 'add') {
          queue.push({ host: `host${n % 3}`, call: { forWebSocket: false } } as AsyncCall);
          ready.add(queue.at(-1)!);
        } else if (action === 'take') {
          const index = queue.findIndex((call) => running.filter((it) => it.host === call.host).length < limit);
          expect(ready.take(limit)).toBe(queue[index] ?? null);
          if (index !== -1) running.push(...queue.splice(index, 1));
        } else if (action === 'limit') {
          limit = 1 + (n % 4);
          ready.hostLimitChanged();
        } else if (action === 'finish' && running.length > 0) {
          ready.finished(running.splice(n % running.length, 1)[0]);
        } else if (action === 'withdraw' && queue.length > 0) {
          expect(ready.remove(queue.splice(n % queue.length, 1)[0])).toBe(true);
        }
      }
      expect([...ready].map((it) => queue.indexOf(it))).toEqual(queue.map((_, i) => i));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([
  ['their host is full', true],
  ['the dispatcher is full', false],
])('withdrawn calls are let go while %s', (_, promoting) => {
  const newCall = () => ({ host: 'host', call: { forWebSocket: false } }) as AsyncCall;
  const ready = new ReadyCalls();
  ready.add(newCall());
  ready.take(1);
  for (let i = 0; i < 1000; i++) {
    const call = newCall();
    ready.add(call);
    if (promoting) ready.take(1);
    ready.remove(call);
  }
  // This measures all that can be reached from it.
  expect(serialize(ready).length).toBeLessThan(1000);
});
