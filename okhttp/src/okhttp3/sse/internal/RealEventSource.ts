import { type Awaitable, IllegalStateException, IOException, RuntimeException } from '@okhttp-ts/okio';
import { INSPECT, KeepAlive } from '@okhttp-ts/okio/internal';
import type { Call } from '../../Call';
import type { Callback } from '../../Callback';
import { checkMethods } from '../../internal/checkMethods';
import { stripBody } from '../../internal/UnreadableResponseBody';
import { closeQuietly } from '../../internal/UtilCommon';
import type { Request } from '../../Request';
import type { Response } from '../../Response';
import type { ResponseBody } from '../../ResponseBody';
import type { EventSource } from '../EventSource';
import type { EventSourceListener } from '../EventSourceListener';
import { ServerSentEventReader } from './ServerSentEventReader';

const LISTENER_METHODS = ['onOpen', 'onEvent', 'onClosed', 'onFailure'] as const;

export class RealEventSource implements EventSource, ServerSentEventReader.Callback, Callback {
  private call: Call | null = null;
  private canceled = false;
  /** The response that is being waited on, as opposed to the listener. */
  private reading: Response | null = null;
  private holdsProcess = false;

  constructor(
    private readonly originalRequest: Request,
    private readonly listener: EventSourceListener.Like,
    private readonly maxEventSize: number,
  ) {
    checkMethods('listener', listener, 'an EventSourceListener', LISTENER_METHODS);
  }

  connect(callFactory: Call.Factory): void {
    this.call = callFactory.newCall(this.originalRequest);
    this.call.enqueue(this);
  }

  onResponse(_call: Call, response: Response): Promise<void> {
    return this.processResponse(response);
  }

  async processResponse(response: Response): Promise<void> {
    const { listener } = this;
    const { body } = response;
    try {
      if (!response.isSuccessful) {
        await listener.onFailure?.(this, null, response);
        return;
      }
      if (!isEventStream(body)) {
        const failure = new IllegalStateException(`Invalid content-type: ${String(body.contentType())}`);
        await listener.onFailure?.(this, failure, response);
        return;
      }

      // The call timeout covers only the opening: a stream has no set end.
      this.call?.timeout().cancel();

      const stripped = stripBody(response);
      const failure = await this.readEvents(body, stripped);
      await (failure === null ? listener.onClosed?.(this) : listener.onFailure?.(this, failure, stripped));
    } finally {
      await closeQuietly(response);
    }
  }

  /** Returns what ended the stream, or null if the server did. */
  private async readEvents(body: ResponseBody, stripped: Response): Promise<Error | null> {
    const reader = new ServerSentEventReader(body.source(), this, this.maxEventSize);
    this.holdProcess(true);
    try {
      if (!this.canceled) await this.listener.onOpen?.(this, stripped);
      do this.reading = stripped;
      while (!this.canceled && (await reader.processNextEvent()));
      return this.canceled ? new IOException('canceled') : null;
    } catch (e) {
      if (this.canceled) return new IOException('canceled', e);
      return typeof e === 'object' && e !== null ? (e as Error) : new RuntimeException(String(e), e);
    } finally {
      this.reading = null;
      this.holdProcess(false);
    }
  }

  onFailure(_call: Call, e: IOException): Awaitable<unknown> {
    return this.listener.onFailure?.(this, e, null);
  }

  request(): Request {
    return this.originalRequest;
  }

  cancel(): void {
    this.canceled = true;
    this.holdProcess(false);
    // With someone else's call, only a read that is waiting needs to be interrupted.
    (this.call ?? this.reading?.exchange?.call)?.cancel();
  }

  onEvent(id: string | null, type: string | null, data: string): Awaitable<unknown> {
    this.reading = null;
    return this.canceled ? undefined : this.listener.onEvent?.(this, id, type, data);
  }

  onRetryChange(_timeMs: number): void {
    // An event source never reconnects.
  }

  private holdProcess(hold: boolean): void {
    if (hold === this.holdsProcess) return;
    this.holdsProcess = hold;
    if (hold) KeepAlive.acquire();
    else KeepAlive.release();
  }

  [INSPECT](): string {
    return `EventSource{${this.originalRequest.url.redact()}}`;
  }
}

function isEventStream(body: ResponseBody): boolean {
  const contentType = body.contentType();
  return contentType?.type === 'text' && contentType.subtype === 'event-stream';
}
