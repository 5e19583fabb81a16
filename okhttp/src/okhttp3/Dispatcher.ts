import { IllegalArgumentException, IllegalStateException } from '@okhttp-ts/okio';
import { INSPECT, requireNumber } from '@okhttp-ts/okio/internal';
import { type ExecutorService, microtaskExecutor } from '../java/ExecutorService';
import type { Call } from './Call';
import { ReadyCalls } from './internal/connection/ReadyCalls';
import type { AsyncCall, RealCall } from './internal/connection/RealCall';
import { Roster } from './internal/connection/Roster';

/** Decides when enqueued calls run. It tracks executed calls too, but does not limit them. */
export class Dispatcher {
  private _maxRequests = 64;
  private _maxRequestsPerHost = 5;

  /** How many enqueued calls may run at once. Lowering it stops none that are running. */
  get maxRequests(): number {
    return this._maxRequests;
  }

  set maxRequests(maxRequests: number) {
    this._maxRequests = checkMax('maxRequests', maxRequests);
    this.promoteAndExecute();
  }

  /** How many enqueued calls may run at once for one host name. Web sockets do not count. */
  get maxRequestsPerHost(): number {
    return this._maxRequestsPerHost;
  }

  set maxRequestsPerHost(maxRequestsPerHost: number) {
    this._maxRequestsPerHost = checkMax('maxRequestsPerHost', maxRequestsPerHost);
    this.readyAsyncCalls.hostLimitChanged();
    this.promoteAndExecute();
  }

  /** Called whenever the number of running calls falls to zero. */
  idleCallback: (() => void) | null = null;

  /** @internal */
  readonly executorService: ExecutorService;

  private readonly readyAsyncCalls = new ReadyCalls();
  private readonly runningAsyncCalls = new Roster<AsyncCall>();
  private readonly runningSyncCalls = new Roster<RealCall>();

  constructor();
  /** @internal */
  constructor(executorService: ExecutorService);
  constructor(executorService: ExecutorService = microtaskExecutor) {
    if (typeof executorService?.execute !== 'function') {
      throw new TypeError('Dispatcher takes no options: assign maxRequests and maxRequestsPerHost');
    }
    this.executorService = executorService;
  }

  /** @internal */
  enqueue(call: AsyncCall): void {
    this.readyAsyncCalls.add(call);
    this.promoteAndExecute(call);
  }

  /** Cancels every queued and running call. */
  cancelAll(): void {
    for (const { call } of [...this.readyAsyncCalls, ...this.runningAsyncCalls]) call.cancel();
    for (const call of this.runningSyncCalls) call.cancel();
  }

  private promoteAndExecute(enqueuedCall: AsyncCall | null = null): void {
    const ready = this.readyAsyncCalls;
    if (ready.size === 0) return;

    // Choose first and call out afterwards, because listeners may enqueue and cancel.
    const executorIsShutdown = this.executorService.isShutdown;
    const callsToExecute = executorIsShutdown ? [...ready].filter((call) => ready.remove(call)) : [];
    while (this.runningAsyncCalls.size < this._maxRequests) {
      const call = ready.take(this._maxRequestsPerHost);
      if (call === null) break;
      this.runningAsyncCalls.add(call);
      callsToExecute.push(call);
    }

    for (const call of callsToExecute) {
      if (call !== enqueuedCall) call.leaveQueue(this);
      if (executorIsShutdown) call.failRejected();
      else call.executeOn(this.executorService);
    }
    if (enqueuedCall !== null && !callsToExecute.includes(enqueuedCall)) {
      enqueuedCall.call.eventListener.dispatcherQueueStart(enqueuedCall.call, this);
    }
  }

  /** @internal Takes an aborted call out of the queue. Returns false if it was not waiting there. */
  withdraw(call: AsyncCall): boolean {
    return this.readyAsyncCalls.remove(call);
  }

  /** @internal */
  executed(call: RealCall): void {
    this.runningSyncCalls.add(call);
  }

  /** @internal */
  finishedAsync(call: AsyncCall): void {
    if (!this.runningAsyncCalls.delete(call)) throw new IllegalStateException("Call wasn't in-flight!");
    this.readyAsyncCalls.finished(call);
    this.afterFinish();
  }

  /** @internal */
  finished(call: RealCall): void {
    if (!this.runningSyncCalls.delete(call)) throw new IllegalStateException("Call wasn't in-flight!");
    this.afterFinish();
  }

  private afterFinish(): void {
    const noneAsync = this.runningAsyncCalls.size === 0 || this.executorService.isShutdown;
    const becameIdle = noneAsync && this.runningSyncCalls.size === 0;
    this.promoteAndExecute();
    if (becameIdle) this.idleCallback?.();
  }

  queuedCalls(): readonly Call[] {
    return Array.from(this.readyAsyncCalls, (it) => it.call);
  }

  runningCalls(): readonly Call[] {
    return [...this.runningSyncCalls, ...Array.from(this.runningAsyncCalls, (it) => it.call)];
  }

  queuedCallsCount(): number {
    return this.readyAsyncCalls.size;
  }

  runningCallsCount(): number {
    return this.runningAsyncCalls.size + this.runningSyncCalls.size;
  }

  /** @internal */
  [INSPECT](): string {
    return `Dispatcher{running=${this.runningCallsCount()}, queued=${this.queuedCallsCount()}}`;
  }
}

function checkMax(name: string, max: number): number {
  requireNumber(name, max);
  if (max < 1) throw new IllegalArgumentException(`max < 1: ${max}`);
  return max;
}
