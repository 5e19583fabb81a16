import { AutoCloseable, type Awaitable } from '@okhttp-ts/okio';
import { MockResponse } from './MockResponse';
import type { RecordedRequest } from './RecordedRequest';

let emptyResponse: MockResponse | undefined;

/** Chooses the response to each request. */
export abstract class Dispatcher extends AutoCloseable {
  /** The client waits for as long as a returned promise does. */
  abstract dispatch(request: RecordedRequest): Awaitable<MockResponse>;

  /**
   * A guess at the next response, asked for before its request has been read. It decides how that
   * request is received: tunnels, handshake failures, informational responses and early effects.
   */
  peek(): Awaitable<MockResponse> {
    return (emptyResponse ??= new MockResponse());
  }

  /** Called when the server closes, after its sockets have. Release any pending `dispatch` here. */
  close(): Awaitable<void> {}
}

export namespace Dispatcher {
  /** What a server accepts as its dispatcher: a subclass, a plain object, or `dispatch` alone. */
  export type Like =
    Dispatcher['dispatch'] | (Pick<Dispatcher, 'dispatch'> & Partial<Pick<Dispatcher, 'peek' | 'close'>>);
}
