import type { Response } from '@okhttp-ts/okhttp';
import { type EventSource, EventSourceListener } from '@okhttp-ts/okhttp/sse';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';

type Heard =
  | { kind: 'open'; eventSource: EventSource }
  | { kind: 'event'; id: string | null; type: string | null; data: string }
  | { kind: 'closed' }
  | { kind: 'failure'; error: Error | null; response: Response | null; message: string | undefined };

/** Queues what an event source reports, for a test to take in order. */
export class EventSourceRecorder extends EventSourceListener {
  private readonly heard = new LinkedBlockingQueue<Heard>();
  private cancelNext = false;

  /** Cancels the event source from within its next callback. */
  enqueueCancel(): void {
    this.cancelNext = true;
  }

  override onOpen(eventSource: EventSource): void {
    this.record(eventSource, { kind: 'open', eventSource });
  }

  override onEvent(eventSource: EventSource, id: string | null, type: string | null, data: string): void {
    this.record(eventSource, { kind: 'event', id, type, data });
  }

  override onClosed(eventSource: EventSource): void {
    this.record(eventSource, { kind: 'closed' });
  }

  override async onFailure(eventSource: EventSource, error: Error | null, response: Response | null): Promise<void> {
    const message = error?.message ?? (await response?.body.string());
    this.record(eventSource, { kind: 'failure', error, response, message });
  }

  private record(eventSource: EventSource, heard: Heard): void {
    this.heard.add(heard);
    if (!this.cancelNext) return;
    this.cancelNext = false;
    eventSource.cancel();
  }

  async take<K extends Heard['kind']>(kind: K): Promise<Extract<Heard, { kind: K }>> {
    const next = await this.heard.poll(10_000);
    expect(next).toMatchObject({ kind });
    return next as Extract<Heard, { kind: K }>;
  }

  assertExhausted(): void {
    expect(this.heard.peek()).toBeNull();
  }

  async assertEvent(id: string | null, type: string | null, data: string): Promise<void> {
    expect(await this.take('event')).toEqual({ kind: 'event', id, type, data });
  }

  async assertOpen(): Promise<EventSource> {
    return (await this.take('open')).eventSource;
  }

  async assertClose(): Promise<void> {
    await this.take('closed');
  }

  /** @param message the error's, or else the response's body. Null asserts that there was no error. */
  async assertFailure(message: string | null, code?: number): Promise<void> {
    const failure = await this.take('failure');
    if (code !== undefined) expect(failure.response?.code).toBe(code);
    expect(message === null ? failure.error : failure.message).toBe(message);
  }
}
