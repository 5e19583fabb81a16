import { IllegalArgumentException } from '@okhttp-ts/okio';
import { requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import type { Call } from '../Call';
import { checkInstance } from '../internal/settingChecks';
import { Request } from '../Request';
import { Response } from '../Response';
import type { EventSource } from './EventSource';
import type { EventSourceListener } from './EventSourceListener';
import { RealEventSource } from './internal/RealEventSource';
import { DEFAULT_MAX_EVENT_SIZE } from './internal/ServerSentEventReader';

/** The ways to read server-sent events. */
export const EventSources = {
  /** Opens event sources through `callFactory`, usually an `OkHttpClient`. Its read timeout applies between events. */
  createFactory(callFactory: Call.Factory, options?: EventSources.Options): EventSource.Factory {
    if (typeof callFactory?.newCall !== 'function') throw wrongType('callFactory', 'a Call.Factory', callFactory);
    const maxEventSize = maxEventSizeOf(options);
    return {
      newEventSource(request, listener) {
        checkInstance('request', request, Request, 'Request');
        const actualRequest =
          request.header('Accept') === null
            ? request.newBuilder().addHeader('Accept', 'text/event-stream').build()
            : request;

        const eventSource = new RealEventSource(actualRequest, listener, maxEventSize);
        eventSource.connect(callFactory);
        return eventSource;
      },
    };
  },

  /** Reads the events of a response that you already have, and closes it. Resolves after the listener's last event. */
  async processResponse(
    response: Response,
    listener: EventSourceListener.Like,
    options?: EventSources.Options,
  ): Promise<void> {
    checkInstance('response', response, Response, 'Response');
    await new RealEventSource(response.request, listener, maxEventSizeOf(options)).processResponse(response);
  },
};

export declare namespace EventSources {
  export interface Options {
    /**
     * The most bytes, after decompression, in the data of one event or in any other field. Past it
     * the event source fails with a `ProtocolException`. The default is 100 MiB.
     */
    readonly maxEventSize?: number;
  }
}

function maxEventSizeOf(options: EventSources.Options = {}): number {
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  const { maxEventSize = DEFAULT_MAX_EVENT_SIZE } = options;
  requireNumber('maxEventSize', maxEventSize);
  if (maxEventSize < 1) throw new IllegalArgumentException(`maxEventSize must be positive: ${maxEventSize}`);
  return maxEventSize;
}
