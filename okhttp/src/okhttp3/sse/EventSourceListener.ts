import type { Awaitable } from '@okhttp-ts/okio';
import type { Response } from '../Response';
import type { EventSource } from './EventSource';

/**
 * Receives the events of an event source. Extend this, or pass a plain object with any of its methods.
 *
 * Nothing more is read until a promise from `onOpen` or `onEvent` settles. If either throws or
 * rejects, the event source fails with that error.
 */
export abstract class EventSourceListener {
  /** The server has accepted the request. The body of `response` cannot be read. */
  onOpen(_eventSource: EventSource, _response: Response): Awaitable<void> {}

  /** `id` carries over from earlier events. `type` is null if the event names none. */
  onEvent(_eventSource: EventSource, _id: string | null, _type: string | null, _data: string): Awaitable<void> {}

  /** The server has ended the stream. This is the last event. */
  onClosed(_eventSource: EventSource): Awaitable<void> {}

  /**
   * The stream was refused, broke or was canceled. This is the last event. For an unsuccessful
   * status `error` is null, and `response` is readable until this call finishes.
   */
  onFailure(_eventSource: EventSource, _error: Error | null, _response: Response | null): Awaitable<void> {}
}

export namespace EventSourceListener {
  /** A subclass, or a plain object with any of the methods. A result that is no promise is ignored. */
  export type Like = {
    readonly [K in keyof EventSourceListener]?: (...args: Parameters<EventSourceListener[K]>) => unknown;
  };
}
