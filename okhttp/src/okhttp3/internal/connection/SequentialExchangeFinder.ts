import { type Awaitable, IOException } from '@okhttp-ts/okio';
import { addSuppressed, isPromise } from '@okhttp-ts/okio/internal';
import type { ExchangeFinder } from './ExchangeFinder';
import { FailedPlan } from './FailedPlan';
import type { RealConnection } from './RealConnection';
import { attemptAnotherConnection } from './RetryTlsHandshake';
import type { RoutePlanner } from './RoutePlanner';

/** Tries one plan at a time. */
export class SequentialExchangeFinder implements ExchangeFinder {
  constructor(readonly routePlanner: RoutePlanner) {}

  /** Synchronous when a pooled connection will do. */
  find(): Awaitable<RealConnection> {
    const first = this.nextPlan();
    return !isPromise(first) && first.isReady ? first.handleSuccess() : this.tryInTurn(first);
  }

  private nextPlan(): Awaitable<RoutePlanner.Plan> {
    if (this.routePlanner.isCanceled()) throw new IOException('Canceled');
    try {
      return this.routePlanner.plan();
    } catch (e) {
      return new FailedPlan(e);
    }
  }

  private async tryInTurn(first: Awaitable<RoutePlanner.Plan>): Promise<RealConnection> {
    const { routePlanner } = this;
    let firstException: IOException | null = null;
    for (let next = first; ; next = this.nextPlan()) {
      try {
        const plan = await next;
        if (plan.isReady) return plan.handleSuccess();

        let result = await plan.connectTcp();
        if (result.isSuccess) result = await plan.connectTlsEtc();
        if (result.throwable !== null) throw result.throwable;
        if (result.nextPlan === null) return plan.handleSuccess();
        routePlanner.deferredPlans.unshift(result.nextPlan);
      } catch (e) {
        if (!(e instanceof IOException)) throw e;
        addSuppressed((firstException ??= e), e);
        if (!attemptAnotherConnection(e) || !routePlanner.hasNext()) throw firstException;
      }
    }
  }
}
