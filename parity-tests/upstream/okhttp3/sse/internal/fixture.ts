import { MockResponse } from '@okhttp-ts/mockwebserver';
import type { EventSourceRecorder } from '../../../../support/EventSourceRecorder';

export const NO_CREDENTIALS = '{"error":{"message":"No auth credentials found","code":401}}';

export const unauthorized = () =>
  new MockResponse.Builder().code(401).body(NO_CREDENTIALS).setHeader('content-type', 'application/json').build();

/** A stream of one event. */
export const hey = () =>
  new MockResponse.Builder().body('data: hey\n\n').setHeader('content-type', 'text/event-stream');

export async function assertHey(listener: EventSourceRecorder) {
  await listener.assertOpen();
  await listener.assertEvent(null, null, 'hey');
  await listener.assertClose();
}
