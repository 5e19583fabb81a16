import type { Timeout } from '@okhttp-ts/okio';
import type { Callback } from './Callback';
import type { EventListener } from './EventListener';
import type { TagType, TagValue } from './internal/Tags';
import type { Request } from './Request';
import type { Response } from './Response';

/** One request on its way to a response, with all its retries and redirects. It runs once. */
export interface Call {
  /** The request that this call began with. */
  request(): Request;

  /**
   * Starts the call at once, regardless of the dispatcher's limits, and resolves when the response
   * headers have arrived. Any status resolves; a failure to get one rejects with an `IOException`.
   *
   * Read the body to its end or close the response, or its connection leaks.
   */
  execute(options?: Call.Options): Promise<Response>;

  /** Starts the call when the dispatcher's limits allow. It holds its slot until the callback has finished. */
  enqueue(responseCallback: Callback, options?: Call.Options): void;

  /** Fails the call, or the reading of its body. A queued call fails when its turn comes. */
  cancel(): void;

  /** True once `execute` or `enqueue` has been called. */
  isExecuted(): boolean;

  /** True after `cancel()`, an abort signal or the call timeout. */
  isCanceled(): boolean;

  /** The timeout for the whole call, from leaving the queue to the end of the body. */
  timeout(): Timeout;

  /** Adds a listener for this call's remaining events. */
  addEventListener(eventListener: EventListener.Like): void;

  /** The tag stored under `type`, on this call or its request. */
  tag<T>(type: TagType<T>): TagValue<T> | null;
  /** The tag stored under `type`, which is computed and stored if there is none. */
  tag<T>(type: TagType<T>, computeIfAbsent: () => TagValue<T>): TagValue<T>;

  /** A new call for the same request. */
  clone(): Call;
}

export namespace Call {
  export interface Options {
    /**
     * Aborts the call wherever it is: queued, looking up a name, in an interceptor or in its body.
     * It then fails with an `IOException` whose `cause` is the signal's reason, and which is an
     * `InterruptedIOException` if the signal timed out.
     */
    signal?: AbortSignal | null;
  }

  /** Makes calls. `OkHttpClient` is one. */
  export interface Factory {
    newCall(request: Request): Call;
  }
}
