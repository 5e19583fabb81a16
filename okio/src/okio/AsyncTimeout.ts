import {
  IllegalArgumentException,
  IllegalStateException,
  InterruptedIOException,
  IOException,
} from '../java/exceptions';
import { clearTimeout, setImmediate, setTimeout, System, timerMillis } from '../java/System';
import { type Awaitable, isPromise } from '../node/Awaitable';
import { requireSink, type Sink } from './Sink';
import { requireSource, type Source } from './Source';
import { Timeout } from './Timeout';
import { checkOffsetAndCount } from './Util';

/** A long write is timed in pieces of this size, so that slow progress is not mistaken for none. */
export const TIMEOUT_WRITE_SIZE = 64 * 1024;

const STATE_IDLE = 0;
const STATE_IN_QUEUE = 1;
const STATE_TIMED_OUT = 2;
const STATE_CANCELED = 3;

/**
 * A timeout that acts on its own: between `enter` and `exit`, running out of time calls `timedOut`,
 * which a subclass overrides to abort the pending operation.
 *
 * One timer serves all instances, and does not keep the process alive.
 */
export class AsyncTimeout extends Timeout {
  private state = STATE_IDLE;
  /** @internal The position in the queue, or -1. */
  index = -1;
  /** @internal */
  timeoutAt = 0;

  /** Starts the clock. Pair each call with `exit`. */
  enter(): void {
    if (this.timeoutNanos() === 0 && !this.hasDeadline()) return;
    if (this.state !== STATE_IDLE) throw new IllegalStateException('Unbalanced enter/exit');
    this.state = STATE_IN_QUEUE;
    const now = System.nanoTime();
    this.setTimeoutAt(now);
    queue.add(this);
    // An earlier alarm is left alone, which makes entering free of timer work as a rule.
    if (this.timeoutAt < alarmAt) AsyncTimeout.setAlarm(this.timeoutAt, now);
  }

  /** Returns true if the timeout fired. */
  exit(): boolean {
    const state = this.state;
    this.state = STATE_IDLE;
    if (state === STATE_IN_QUEUE) queue.remove(this);
    return state === STATE_TIMED_OUT;
  }

  override cancel(): void {
    super.cancel();
    if (this.state === STATE_IN_QUEUE) {
      queue.remove(this);
      this.state = STATE_CANCELED;
    }
  }

  /** @internal */
  setTimeoutAt(now: number): void {
    const timeoutNanos = this.timeoutNanos();
    const at = timeoutNanos === 0 ? Infinity : now + timeoutNanos;
    this.timeoutAt = this.hasDeadline() ? Math.min(at, this.deadlineNanoTime()) : at;
  }

  /** Called when time runs out between `enter` and `exit`. Override it to end the operation. */
  protected timedOut(): void {}

  /** Applies this timeout to each operation on `sink`. */
  sink(sink: Sink): Sink {
    requireSink(sink);
    const timed: Sink & { toString(): string } = {
      write: async (source, byteCount) => {
        checkOffsetAndCount(source.size, 0, byteCount);
        for (let left = byteCount; left > 0; left -= TIMEOUT_WRITE_SIZE) {
          await this.withTimeout(() => sink.write(source, Math.min(left, TIMEOUT_WRITE_SIZE)));
        }
      },
      flush: async () => this.withTimeout(() => sink.flush()),
      close: async () => this.withTimeout(() => sink.close()),
      timeout: () => this,
      toString: () => `AsyncTimeout.sink(${String(sink)})`,
    };
    return timed;
  }

  /** Applies this timeout to each operation on `source`. */
  source(source: Source): Source {
    requireSource(source);
    const timed: Source & { toString(): string } = {
      read: async (sink, byteCount) => this.withTimeout(() => source.read(sink, byteCount)),
      close: async () => this.withTimeout(() => source.close()),
      timeout: () => this,
      toString: () => `AsyncTimeout.source(${String(source)})`,
    };
    return timed;
  }

  /** Runs `block`, and the promise that it may return, between `enter` and `exit`. */
  withTimeout<T>(block: () => Promise<T>): Promise<T>;
  withTimeout<T>(block: () => Awaitable<T>): Awaitable<T>;
  withTimeout<T>(block: () => Awaitable<T>): Awaitable<T> {
    const succeeded = (value: T): T => {
      if (this.exit()) throw this.newTimeoutException(null);
      return value;
    };
    const failed = (e: unknown): never => {
      throw this.exit() && e instanceof IOException ? this.newTimeoutException(e) : e;
    };

    this.enter();
    let result: Awaitable<T>;
    try {
      result = block();
    } catch (e) {
      return failed(e);
    }
    return isPromise(result) ? result.then(succeeded, failed) : succeeded(result);
  }

  /** The exception that an operation fails with once it has timed out. */
  protected newTimeoutException(cause: IOException | null): IOException {
    return new InterruptedIOException('timeout', cause);
  }

  private static setAlarm(at: number, now: number): void {
    clearTimeout(alarm);
    alarmAt = at;
    alarm = setTimeout(AsyncTimeout.watchdog, timerMillis(Math.max(at - now, 0))).unref();
  }

  private static watchdog(this: void): void {
    const due = System.nanoTime();
    // Polling comes between a timer and an immediate, so I/O that has completed exits in time.
    setImmediate(() => {
      try {
        for (let node = queue.first(); node !== null && node.timeoutAt <= due; node = queue.first()) {
          queue.remove(node);
          node.state = STATE_TIMED_OUT;
          node.timedOut();
        }
      } finally {
        alarmAt = Infinity;
        const next = queue.first();
        if (next !== null) AsyncTimeout.setAlarm(next.timeoutAt, System.nanoTime());
      }
    });
  }
}

/** A binary min-heap on `timeoutAt`, rooted at index 1, whose nodes know their own index. */
export class PriorityQueue<Node extends { index: number; timeoutAt: number }> {
  size = 0;
  readonly array: (Node | null)[] = [null, null];

  first(): Node | null {
    return this.array[1];
  }

  add(node: Node): void {
    this.heapifyUp(++this.size, node);
  }

  remove(node: Node): void {
    const vacant = node.index;
    if (vacant === -1) throw new IllegalArgumentException('Failed requirement.');
    const last = this.array[this.size]!;
    this.array[this.size--] = null;
    node.index = -1;
    if (node === last) return;
    if (last.timeoutAt > node.timeoutAt) this.heapifyDown(vacant, last);
    else this.heapifyUp(vacant, last);
  }

  private heapifyUp(vacant: number, node: Node): void {
    while (vacant > 1) {
      const parent = this.array[vacant >> 1]!;
      if (parent.timeoutAt <= node.timeoutAt) break;
      this.place(parent, vacant);
      vacant >>= 1;
    }
    this.place(node, vacant);
  }

  private heapifyDown(vacant: number, node: Node): void {
    for (let left = vacant << 1; left <= this.size; left = vacant << 1) {
      let child = this.array[left]!;
      if (left < this.size && this.array[left + 1]!.timeoutAt <= child.timeoutAt) child = this.array[left + 1]!;
      if (node.timeoutAt <= child.timeoutAt) break;
      const next = child.index;
      this.place(child, vacant);
      vacant = next;
    }
    this.place(node, vacant);
  }

  private place(node: Node, index: number): void {
    this.array[index] = node;
    node.index = index;
  }
}

const queue = new PriorityQueue<AsyncTimeout>();
let alarm: NodeJS.Timeout | undefined;
let alarmAt = Infinity;
