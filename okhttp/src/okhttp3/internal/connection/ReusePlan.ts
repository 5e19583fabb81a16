import { IllegalStateException } from '@okhttp-ts/okio';
import type { RealConnection } from './RealConnection';
import type { RoutePlanner } from './RoutePlanner';

/** Uses a connection that exists already. */
export class ReusePlan implements RoutePlanner.Plan {
  readonly isReady = true;

  constructor(readonly connection: RealConnection) {}

  connectTcp(): never {
    throw new IllegalStateException('already connected');
  }

  connectTlsEtc(): never {
    throw new IllegalStateException('already connected');
  }

  handleSuccess(): RealConnection {
    return this.connection;
  }

  cancel(): never {
    throw new IllegalStateException('unexpected cancel');
  }

  retry(): never {
    throw new IllegalStateException('unexpected retry');
  }
}
