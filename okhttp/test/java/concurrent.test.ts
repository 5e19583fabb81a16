import { System } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../src/java/BlockingQueue';
import { CountDownLatch } from '../../src/java/CountDownLatch';

describe('LinkedBlockingQueue', () => {
  test('keeps its order while adding and taking alternate', async () => {
    const queue = new LinkedBlockingQueue<number>();
    const taken: number[] = [];
    for (let i = 0; i < 100; i++) {
      queue.add(i);
      if (i % 3 === 0) taken.push(await queue.take());
    }
    expect(queue.peek()).toBe(34);
    while (queue.size > 0) taken.push(queue.remove());
    expect(taken).toEqual([...Array(100).keys()]);
    expect(queue.peek()).toBeNull();
  });

  test('gives each element to one waiter', async () => {
    const queue = new LinkedBlockingQueue<string>();
    const waiters = [queue.take(), queue.poll(20_000), queue.take()];
    for (const element of 'abc') queue.add(element);
    expect(await Promise.all(waiters)).toEqual(['a', 'b', 'c']);
  });

  test('a poll that timed out takes nothing later', async () => {
    const queue = new LinkedBlockingQueue<string>();
    const start = System.nanoTime();
    expect(await queue.poll(20)).toBeNull();
    expect(System.nanoTime() - start).toBeGreaterThanOrEqual(20e6);
    const next = queue.take();
    queue.add('a');
    expect(await next).toBe('a');
  });
});

describe('CountDownLatch', () => {
  test('opens for every waiter at zero, and stays there', async () => {
    const latch = new CountDownLatch(2);
    const waiters = [latch.await(), latch.await(20_000)];
    latch.countDown();
    expect(await latch.await(5)).toBe(false);
    latch.countDown();
    latch.countDown();
    expect(await Promise.all([...waiters, latch.await()])).toEqual([true, true, true]);
    expect(latch.count).toBe(0);
  });
});
