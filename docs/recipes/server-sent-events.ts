// Listens to an event stream until the server ends it.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { EventSources } from '@okhttp-ts/okhttp/sse';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  const body = 'id: 1\nevent: price\ndata: 3\n\nid: 2\nevent: price\ndata: 4\n\n';
  server.enqueue(new MockResponse({ headers: { 'Content-Type': 'text/event-stream' }, body }));

  // The read timeout applies between events too, so allow for the longest silence.
  const client = new OkHttpClient.Builder().readTimeout(60_000).build();
  const events: string[] = [];
  await new Promise<void>((resolve, reject) => {
    EventSources.createFactory(client).newEventSource(new Request({ url: server.url('/prices') }), {
      onEvent: (_source, id, type, data) => events.push(`${id}: ${type} ${data}`),
      onClosed: () => resolve(),
      onFailure: (_source, error, response) => reject(error ?? new Error(`HTTP ${response?.code}`)),
    });
  });

  console.log(events);
  assert.deepEqual(events, ['1: price 3', '2: price 4']);
}

void main();
