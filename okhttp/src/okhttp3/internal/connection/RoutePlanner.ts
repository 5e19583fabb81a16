import type { Awaitable } from '@okhttp-ts/okio';
import type { Address } from '../../Address';
import type { HttpUrl } from '../../HttpUrl';
import type { RealConnection } from './RealConnection';

/**
 * Proposes ways to get a connection, best first: the one that the call already has, a pooled one,
 * a deferred plan, and then each route in turn.
 */
export interface RoutePlanner {
  readonly address: Address;
  /** Plans that lost a race, or that follow from a failed one. */
  readonly deferredPlans: RoutePlanner.Plan[];

  isCanceled(): boolean;
  plan(): Awaitable<RoutePlanner.Plan>;
  /** @param failedConnection a connection whose route may deserve a second attempt. */
  hasNext(failedConnection?: RealConnection | null): boolean;
  sameHostAndPort(url: HttpUrl): boolean;
}

export namespace RoutePlanner {
  /** A connection that is ready, or the steps to make one. */
  export interface Plan {
    readonly isReady: boolean;
    connectTcp(): Awaitable<ConnectResult>;
    connectTlsEtc(): Awaitable<ConnectResult>;
    handleSuccess(): RealConnection;
    cancel(): void;
    /** A fresh copy, for trying again after `cancel`. */
    retry(): Plan | null;
  }

  /** The outcome of a step: success, a failure, a plan to try next, or both of those. */
  export class ConnectResult {
    constructor(
      readonly plan: Plan,
      readonly nextPlan: Plan | null = null,
      readonly throwable: unknown = null,
    ) {}

    get isSuccess(): boolean {
      return this.nextPlan === null && this.throwable === null;
    }
  }
}
