import type { Response } from '@okhttp-ts/okhttp';
import { type EventSource, EventSourceListener } from '@okhttp-ts/okhttp/sse';
import * as show from './show';
import { until } from './until';

/** Notes each callback of an event source, and cancels it after a given number of events. */
export class Subscriber extends EventSourceListener {
  private readonly lines: string[] = [];
  private ended = false;

  constructor(private remaining = -1) {
    super();
  }

  async finish(): Promise<string[]> {
    await until('the event source to end', () => this.ended);
    return this.lines;
  }

  override onOpen(source: EventSource, response: Response): void {
    this.lines.push(`onOpen ${show.response(response)}`);
    if (this.remaining-- === 0) source.cancel();
  }

  override onEvent(source: EventSource, id: string | null, type: string | null, data: string): void {
    this.lines.push(`onEvent id ${id} type ${type} ${show.text(data)}`);
    if (this.remaining-- === 0) source.cancel();
  }

  override onClosed(): void {
    this.lines.push('onClosed');
    this.ended = true;
  }

  override onFailure(_source: EventSource, error: unknown, response: Response | null): void {
    this.lines.push(`onFailure ${show.exception(error)}${response ? ` | ${show.response(response)}` : ''}`);
    this.ended = true;
  }
}
