import { Condition, System, TimeUnit } from '@okhttp-ts/okio';

/** A first-in, first-out queue whose consumers can wait. */
export interface BlockingQueue<T> {
  readonly size: number;
  add(element: T): void;
  peek(): T | null;
  /** Takes the first element, waiting up to `timeout` for one. */
  poll(timeout: number, unit?: TimeUnit): Promise<T | null>;
  take(): Promise<T>;
  clear(): void;
}

export class LinkedBlockingQueue<T> implements BlockingQueue<T> {
  private elements: T[] = [];
  /** `shift` takes linear time on a long array, so taken elements are dropped in batches. */
  private head = 0;
  private readonly notEmpty = new Condition();

  get size(): number {
    return this.elements.length - this.head;
  }

  add(element: T): void {
    this.elements.push(element);
    this.notEmpty.signal();
  }

  peek(): T | null {
    return this.size === 0 ? null : this.elements[this.head];
  }

  async poll(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Promise<T | null> {
    const end = System.nanoTime() + unit.toNanos(timeout);
    while (this.size === 0) {
      const left = end - System.nanoTime();
      if (left <= 0) return null;
      await this.notEmpty.awaitNanos(left);
    }
    return this.remove();
  }

  async take(): Promise<T> {
    while (this.size === 0) await this.notEmpty.await();
    return this.remove();
  }

  /** Takes the first element, which must exist. */
  remove(): T {
    const element = this.elements[this.head++];
    if (this.head * 2 >= this.elements.length) {
      this.elements = this.elements.slice(this.head);
      this.head = 0;
    }
    return element;
  }

  clear(): void {
    this.elements = [];
    this.head = 0;
  }
}
