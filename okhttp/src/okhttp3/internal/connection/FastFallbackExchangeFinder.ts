import { AsyncResource } from 'node:async_hooks';
import { type Awaitable, IOException, TimeUnit } from '@okhttp-ts/okio';
import { addSuppressed, isPromise } from '@okhttp-ts/okio/internal';
import { type BlockingQueue, LinkedBlockingQueue } from '../../../java/BlockingQueue';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { okHttpName } from '../UtilJvm';
import type { ExchangeFinder } from './ExchangeFinder';
import { FailedPlan } from './FailedPlan';
import type { RealConnection } from './RealConnection';
import { attemptAnotherConnection } from './RetryTlsHandshake';
import { RoutePlanner } from './RoutePlanner';

type Plan = RoutePlanner.Plan;
type ConnectResult = RoutePlanner.ConnectResult;

const CONNECT_DELAY_NANOS = 250e6;

/** Starts another TCP connection every 250 ms, and goes on with the first that succeeds. */
export class FastFallbackExchangeFinder implements ExchangeFinder {
  private nextTcpConnectAtNanos = -Infinity;
  private tcpConnectsInFlight: readonly Plan[] = NONE;
  /** Made on first use, since most calls find a pooled connection. */
  private connectResults: BlockingQueue<ConnectResult> | null = null;

  constructor(
    readonly routePlanner: RoutePlanner,
    private readonly taskRunner: TaskRunner,
  ) {}

  /** Synchronous when a pooled connection will do. */
  find(): Awaitable<RealConnection> {
    if (this.routePlanner.isCanceled()) throw new IOException('Canceled');
    const first = this.nextPlan();
    return first !== null && !isPromise(first) && first.isReady ? first.handleSuccess() : this.race(first);
  }

  private async race(first: Awaitable<Plan> | null): Promise<RealConnection> {
    const { routePlanner } = this;
    let firstException: IOException | null = null;
    try {
      while (first !== null || this.tcpConnectsInFlight.length > 0 || routePlanner.hasNext()) {
        if (first === null && routePlanner.isCanceled()) throw new IOException('Canceled');

        const now = this.taskRunner.backend.nanoTime();
        let awaitTimeoutNanos = this.nextTcpConnectAtNanos - now;
        let result: ConnectResult | null = null;
        if (this.tcpConnectsInFlight.length === 0 || awaitTimeoutNanos <= 0) {
          const plan = await (first ?? this.nextPlan());
          first = null;
          if (plan !== null) result = this.launchTcpConnect(plan);
          this.nextTcpConnectAtNanos = now + CONNECT_DELAY_NANOS;
          awaitTimeoutNanos = CONNECT_DELAY_NANOS;
        }
        result ??= await this.awaitTcpConnect(awaitTimeoutNanos);
        if (result === null) continue;

        if (result.isSuccess) {
          this.cancelInFlightConnects();
          if (!result.plan.isReady) result = await result.plan.connectTlsEtc();
          if (result.isSuccess) return result.plan.handleSuccess();
        }

        const { throwable, nextPlan } = result;
        if (throwable !== null) {
          if (!(throwable instanceof IOException)) throw throwable;
          addSuppressed((firstException ??= throwable), throwable);
          if (!attemptAnotherConnection(throwable)) break;
        }
        // This route won the race, so its successor goes ahead of the losers.
        if (nextPlan !== null) routePlanner.deferredPlans.unshift(nextPlan);
      }
    } finally {
      this.cancelInFlightConnects();
    }
    throw firstException ?? new IOException('exhausted all routes');
  }

  /** Returns null if no plan is left. It never fails: a failure becomes a `FailedPlan`. */
  private nextPlan(): Awaitable<Plan> | null {
    if (!this.routePlanner.hasNext()) return null;
    try {
      const plan = this.routePlanner.plan();
      return isPromise(plan) ? plan.catch((e: unknown) => new FailedPlan(e)) : plan;
    } catch (e) {
      return new FailedPlan(e);
    }
  }

  /** Returns a result if `plan` needs no connecting. Otherwise one is posted when TCP has an outcome. */
  private launchTcpConnect(plan: Plan): ConnectResult | null {
    if (plan.isReady) return new RoutePlanner.ConnectResult(plan);
    if (plan instanceof FailedPlan) return plan.result;

    const results = (this.connectResults ??= this.taskRunner.backend.decorate(
      new LinkedBlockingQueue<ConnectResult>(),
    ));
    this.tcpConnectsInFlight = [...this.tcpConnectsInFlight, plan];
    const connect = async (): Promise<void> => {
      let result: ConnectResult;
      try {
        result = await plan.connectTcp();
      } catch (e) {
        result = new RoutePlanner.ConnectResult(plan, null, e);
      }
      if (this.tcpConnectsInFlight.includes(plan)) results.add(result);
    };
    // Listeners hear of the attempt in the caller's async context. `AsyncResource.bind` is many times slower.
    const context = new AsyncResource('OkHttpConnect');
    this.taskRunner
      .newQueue()
      .execute(`${okHttpName} connect ${this.routePlanner.address.url.redact()}`, () =>
        context.runInAsyncScope(connect),
      );
    return null;
  }

  private async awaitTcpConnect(timeoutNanos: number): Promise<ConnectResult | null> {
    if (this.tcpConnectsInFlight.length === 0) return null;
    const result = await this.connectResults!.poll(timeoutNanos, TimeUnit.NANOSECONDS);
    // A result may have been posted just before its plan lost the race and was canceled.
    if (result === null || !this.tcpConnectsInFlight.includes(result.plan)) return null;
    this.tcpConnectsInFlight = this.tcpConnectsInFlight.filter((it) => it !== result.plan);
    return result;
  }

  /** The losers are kept as deferred plans, in case the winner fails later. */
  private cancelInFlightConnects(): void {
    const losers = this.tcpConnectsInFlight;
    this.tcpConnectsInFlight = NONE;
    for (const plan of losers) {
      plan.cancel();
      const retry = plan.retry();
      if (retry !== null) this.routePlanner.deferredPlans.push(retry);
    }
  }
}

const NONE: readonly Plan[] = [];
