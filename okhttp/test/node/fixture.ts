import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Call, Logger, type OkHttpClient, Protocol, type Response } from '@okhttp-ts/okhttp';
import type { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

// These tests drop connections on purpose, which a server would warn of each time.
Logger.getLogger('mockwebserver3.MockWebServer').addHandler(() => {});

export const PROTOCOLS = ['h1', 'h2'] as const;

/** A server, and a client that speaks `protocol` to it in cleartext. */
export async function connect(
  rule: OkHttpClientTestRule,
  protocol: 'h1' | 'h2' = 'h1',
): Promise<{ server: MockWebServer; client: OkHttpClient }> {
  const server = await rule.newServer();
  server.protocols = [protocol === 'h2' ? Protocol.H2_PRIOR_KNOWLEDGE : Protocol.HTTP_1_1];
  return { server, client: rule.newClientBuilder().protocols(server.protocols).build() };
}

export const STALL = new MockResponse.Builder().headersDelay(60_000).build();

/** Sends `first` at once, and as many bytes again when `rest` resolves. */
export function inTwoParts(first: string, rest: Promise<string> = never()): MockResponse {
  return new MockResponse.Builder()
    .body({
      contentLength: first.length * 2,
      async writeTo(sink) {
        await sink.writeUtf8(first).flush();
        sink.writeUtf8(await Promise.race([rest, testEnded.promise]));
      },
    })
    .build();
}

let testEnded = deferred<string>();

/** Call this in the outermost `describe`, so that a server's unfinished bodies end before it closes. */
export function endBodiesAfterEach(): void {
  afterEach(() => {
    testEnded.resolve('');
    testEnded = deferred();
  });
}

export function never<T = never>(): Promise<T> {
  return new Promise(() => {});
}

export function deferred<T = void>(): { promise: Promise<T>; resolve: (value: T) => void } {
  let resolve!: (value: T) => void;
  return { promise: new Promise<T>((it) => (resolve = it)), resolve };
}

export function enqueued(call: Call, options?: Call.Options): Promise<Response> {
  return new Promise((resolve, reject) =>
    call.enqueue({ onResponse: (_, response) => resolve(response), onFailure: (_, e) => reject(e) }, options),
  );
}

export async function failureOf(promise: Promise<unknown>): Promise<Error & { code?: string }> {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure')),
    (e) => e,
  );
}
