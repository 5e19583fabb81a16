import { IllegalStateException } from '@okhttp-ts/okio';
import { RoutePlanner } from './RoutePlanner';

/** Stands for a failure to plan, such as an unknown host, so that it is handled like a failure to connect. */
export class FailedPlan implements RoutePlanner.Plan {
  readonly result: RoutePlanner.ConnectResult;
  readonly isReady = false;

  constructor(e: unknown) {
    this.result = new RoutePlanner.ConnectResult(this, null, e);
  }

  connectTcp(): RoutePlanner.ConnectResult {
    return this.result;
  }

  connectTlsEtc(): RoutePlanner.ConnectResult {
    return this.result;
  }

  handleSuccess(): never {
    throw new IllegalStateException('unexpected call');
  }

  cancel(): never {
    throw new IllegalStateException('unexpected cancel');
  }

  retry(): never {
    throw new IllegalStateException('unexpected retry');
  }
}
