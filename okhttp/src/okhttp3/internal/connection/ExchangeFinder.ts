import type { Awaitable } from '@okhttp-ts/okio';
import type { RealConnection } from './RealConnection';
import type { RoutePlanner } from './RoutePlanner';

/** Tries a planner's plans until one gives a connection. */
export interface ExchangeFinder {
  readonly routePlanner: RoutePlanner;
  find(): Awaitable<RealConnection>;
}
