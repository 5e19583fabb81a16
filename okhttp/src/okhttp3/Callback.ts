import type { Awaitable, IOException } from '@okhttp-ts/okio';
import type { Call } from './Call';
import type { Response } from './Response';

/** Receives the outcome of an enqueued call. Exactly one method is called, and what it throws is logged. */
export interface Callback {
  /** No response arrived. The server may have received the request all the same. */
  onFailure(call: Call, e: IOException): Awaitable<unknown>;

  /** The response headers arrived, with whatever status. Read or close the body. */
  onResponse(call: Call, response: Response): Awaitable<unknown>;
}
