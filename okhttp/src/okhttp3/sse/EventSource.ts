import type { Request } from '../Request';
import type { EventSourceListener } from './EventSourceListener';

/** A stream of server-sent events. It keeps the process alive while it is open, and never reconnects. */
export interface EventSource {
  /** The request that opened this stream. */
  request(): Request;

  /** Ends the stream at once, and the listener hears `onFailure`. Does nothing if it has ended already. */
  cancel(): void;
}

export namespace EventSource {
  export interface Factory {
    /** Starts to connect, and tells `listener` the outcome. Cancel the result when you are done with it. */
    newEventSource(request: Request, listener: EventSourceListener.Like): EventSource;
  }
}
