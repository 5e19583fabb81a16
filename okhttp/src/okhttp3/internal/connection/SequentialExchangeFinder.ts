import { IOException } from '@okhttp-ts/okio';
import { addSuppressed } from '@okhttp-ts/okio/internal';
import type { ExchangeFinder } from './ExchangeFinder';
import type { RealConnection } from './RealConnection';
import type { RoutePlanner } from './RoutePlanner';

/** Tries one plan at a time. */
export class SequentialExchangeFinder implements ExchangeFinder {
  constructor(readonly routePlanner: RoutePlanner) {}

  async find(): Promise<RealConnection> {
    const { routePlanner } = this;
    let firstException: IOException | null = null;
    for (;;) {
      if (routePlanner.isCanceled()) throw new IOException('Canceled');
      try {
        const plan = await routePlanner.plan();
        if (plan.isReady) return plan.handleSuccess();

        let result = await plan.connectTcp();
        if (result.isSuccess) result = await plan.connectTlsEtc();
        if (result.throwable !== null) throw result.throwable;
        if (result.nextPlan === null) return plan.handleSuccess();
        routePlanner.deferredPlans.unshift(result.nextPlan);
      } catch (e) {
        if (!(e instanceof IOException)) throw e;
        addSuppressed((firstException ??= e), e);
        if (!routePlanner.hasNext()) throw firstException;
      }
    }
  }
}
