import { Level, Logger } from '@okhttp-ts/okhttp';
import { type BlockingQueue, LinkedBlockingQueue } from '@okhttp-ts/okhttp/internal';
import type { Awaitable } from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';
import { Dispatcher } from './Dispatcher';
import { MockResponse, requireMockResponse } from './MockResponse';
import type { RecordedRequest } from './RecordedRequest';

/** The default dispatcher. It serves enqueued responses in order, and waits when there are none. */
export class QueueDispatcher extends Dispatcher {
  protected readonly responseQueue: BlockingQueue<MockResponse> = new LinkedBlockingQueue();
  private failFastResponse: MockResponse | null = null;

  async dispatch(request: RecordedRequest): Promise<MockResponse> {
    // A browser asks for this unprompted, and must not use up the script.
    if (request.requestLine === 'GET /favicon.ico HTTP/1.1') {
      logger.log(Level.INFO, `served ${request.requestLine}`);
      return new MockResponse({ code: 404 });
    }
    if (this.failFastResponse !== null && this.responseQueue.size === 0) return this.failFastResponse;

    const result = await this.responseQueue.take();
    // Pass it on, so that every waiting request is released.
    if (result === DEAD_LETTER()) this.responseQueue.add(result);
    return result;
  }

  override peek(): Awaitable<MockResponse> {
    return this.responseQueue.peek() ?? this.failFastResponse ?? super.peek();
  }

  enqueue(response: MockResponse): void {
    requireMockResponse('response', response);
    this.responseQueue.add(response);
  }

  clear(): void {
    this.responseQueue.clear();
  }

  override close(): Awaitable<void> {
    this.responseQueue.add(DEAD_LETTER());
  }

  /** Answers at once when the queue is empty: with the given response, or with a 404 for `true`. */
  setFailFast(failFast: boolean | MockResponse | null): void {
    if (typeof failFast === 'boolean') failFast = failFast ? new MockResponse({ code: 404 }) : null;
    if (failFast !== null) requireMockResponse('failFast', failFast);
    this.failFastResponse = failFast;
  }
}

/** Releases the requests that are waiting at shutdown. Their sockets are closed, so it is never sent. */
const DEAD_LETTER = lazy(() => new MockResponse({ code: 503 }));

const logger = Logger.getLogger('mockwebserver3.QueueDispatcher');
