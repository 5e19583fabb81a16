import { implementing } from '@okhttp-ts/okhttp/internal';
import type { Awaitable } from '@okhttp-ts/okio';
import { Dispatcher } from '../Dispatcher';
import type { MockResponse } from '../MockResponse';
import type { RecordedRequest } from '../RecordedRequest';

type PlainDispatcher = Exclude<Dispatcher.Like, Dispatcher['dispatch']>;

/** Gives a function or a plain object the methods that it leaves out. */
export function asDispatcher(value: Dispatcher.Like): Dispatcher {
  if (value instanceof Dispatcher) return value;
  return new CompletedDispatcher(implementing<PlainDispatcher, 'dispatch'>('dispatcher', 'dispatch', value));
}

class CompletedDispatcher extends Dispatcher {
  constructor(private readonly delegate: PlainDispatcher) {
    super();
  }

  dispatch(request: RecordedRequest): Awaitable<MockResponse> {
    return this.delegate.dispatch(request);
  }

  override peek(): Awaitable<MockResponse> {
    return this.delegate.peek?.() ?? super.peek();
  }

  override close(): Awaitable<void> {
    return this.delegate.close?.();
  }
}
