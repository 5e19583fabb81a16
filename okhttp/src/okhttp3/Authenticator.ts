import type { Awaitable } from '@okhttp-ts/okio';
import type { Request } from './Request';
import type { Response } from './Response';
import type { Route } from './Route';

/** Answers a server's 401 or a proxy's 407. For a tunnel, it is also asked before the first attempt. */
export interface Authenticator {
  /**
   * Returns a request with credentials, or null to give up. Give up when `response.request` already
   * carries the same credentials, or the call repeats until it reaches the limit of 20 follow-ups.
   */
  authenticate(route: Route | null, response: Response): Awaitable<Request | null>;
}

export const Authenticator: {
  /** Answers no challenge. This is the default. */
  readonly NONE: Authenticator;
} = {
  NONE: { authenticate: () => null },
};
