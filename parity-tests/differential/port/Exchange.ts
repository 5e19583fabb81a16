import type { Call, OkHttpClient, Response } from '@okhttp-ts/okhttp';
import type { Call as CallSpec } from '../Scenario';
import { eventListener } from './events';
import { buildRequest } from './requests';
import * as show from './show';
import { until } from './until';

/** One call, from its request to the end of its response body. */
export class Exchange {
  private readonly call: Call;
  private readonly events: string[] = [];
  private readonly enqueued?: Promise<Response>;

  constructor(
    client: OkHttpClient,
    private readonly spec: CallSpec,
  ) {
    this.call = client.newCall(buildRequest(spec));
    this.call.addEventListener(eventListener(this.events, spec.cancelAt));
    if (spec.cancelAt === 'beforeStart') this.call.cancel();
    if (spec.enqueue || spec.background) {
      this.enqueued = new Promise((resolve, reject) => {
        this.call.enqueue({ onResponse: (_, response) => resolve(response), onFailure: (_, e) => reject(e) });
      });
      this.enqueued.catch(() => {}); // `finish` reports it.
    }
  }

  untilQueuedOrSent(): Promise<void> {
    const started = (event: string): boolean => event === 'dispatcherQueueStart' || event === 'requestHeadersEnd';
    return until('the call to start', () => this.events.some(started));
  }

  cancel(): void {
    this.call.cancel();
  }

  async finish(): Promise<string[]> {
    const lines: string[] = [];
    try {
      await using response = await (this.enqueued ?? this.call.execute());
      lines.push(...show.chain(response));
      await this.read(response, lines);
    } catch (e) {
      lines.push(show.failure(e));
    }
    return [...lines, `events ${this.events.join(' | ')}`];
  }

  private async read(response: Response, lines: string[]): Promise<void> {
    const body = response.body;
    lines.push(`content ${body.contentLength()} ${body.contentType()}`);
    if (this.spec.cancelAt === 'beforeBody') this.call.cancel();
    if (this.spec.bodyTimeout) body.source().timeout().timeout(this.spec.bodyTimeout);

    switch (this.spec.read) {
      case 'nothing':
        break;
      case 'firstByte':
        lines.push(`first byte ${await body.source().readByte()}`);
        break;
      case 'string':
        lines.push(`string ${show.text(await body.string())}`);
        break;
      case 'trailers':
        lines.push(`trailers${show.headers(await response.trailers())}`);
        break;
      case 'peek':
        lines.push(`peek ${show.bytes(await (await response.peekBody(3)).byteString())}`);
        lines.push(`body ${show.bytes(await body.byteString())}`);
        break;
      default: {
        lines.push(`body ${show.bytes(await body.source().readByteString())}`);
        const trailers = await response.trailers();
        if (trailers.size > 0) lines.push(`trailers${show.headers(trailers)}`);
      }
    }
  }
}
