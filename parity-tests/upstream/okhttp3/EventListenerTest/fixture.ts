import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  type Call,
  type EventListener,
  type HttpUrl,
  type OkHttpClient,
  Protocol,
  Request,
  type RequestBody,
  type Response,
} from '@okhttp-ts/okhttp';
import type { CallEventName } from '../../../support/CallEvent';
import { enableTls } from '../../../support/enableTls';
import { EventRecorder } from '../../../support/EventRecorder';
import { callOf } from '../../../support/eventSequences';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';

type InstalledOn = 'Client' | 'Call' | 'Relay';

export const clientTestRule = new OkHttpClientTestRule();
export let server: MockWebServer;
export let client: OkHttpClient;
export let recorder: EventRecorder;
let installedOn: InstalledOn;

/** Runs a test once for each way to install a listener. */
export function eventTest(
  name: string,
  body: () => unknown,
  places: InstalledOn[] = ['Client', 'Call', 'Relay'],
): void {
  test.each(places)(`${name} [%s]`, async (place) => {
    installedOn = place;
    server = await clientTestRule.newServer();
    recorder = new EventRecorder();
    client = clientTestRule.newClient();
    if (place === 'Client') configure((it) => it.eventListenerFactory(() => recorder.eventListener));
    await body();
  });
}

export function configure(change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder): void {
  client = change(client.newBuilder()).build();
}

export function useTls(protocol = Protocol.HTTP_2): void {
  client = enableTls(client, [server]);
  if (protocol === Protocol.HTTP_1_1) server.protocols = [protocol];
}

export const mock = () => new MockResponse.Builder();

export function enqueue(...responses: (MockResponse.Builder | MockResponse.Options)[]): void {
  responses.forEach((it) => server.enqueue(it instanceof MockResponse.Builder ? it.build() : new MockResponse(it)));
}

export function newCall(
  options: { url?: string | HttpUrl; headers?: Record<string, string>; body?: RequestBody } = {},
): Call {
  return listenTo(client.newCall(new Request({ url: server.url('/'), ...options })));
}

export function listenTo(call: Call): Call {
  if (installedOn === 'Call') call.addEventListener(recorder.eventListener);
  if (installedOn === 'Relay') call.addEventListener(relay(call));
  return call;
}

/** Records one event and installs its own successor, which shows that a listener added in mid-call hears the next. */
function relay(call: Call): EventListener.Like {
  const target = recorder.eventListener;
  let spent = false;
  return new Proxy(
    {},
    {
      get:
        (_, event) =>
        (...args: unknown[]) => {
          if (spent) return;
          spent = true;
          Reflect.get(target, event).apply(target, args);
          call.addEventListener(relay(call));
        },
    },
  );
}

/** Executes `call` and expects a 200. Its body is read if `content` is given, and is then closed. */
export async function succeed(call = newCall(), content?: string): Promise<Call> {
  await using response: Response = await call.execute();
  expect(response.code).toBe(200);
  if (content !== undefined) expect(await response.body.string()).toBe(content);
  return call;
}

/** Checks every event not yet taken: `CallStart`, then `parts`. */
export function assertCall(...parts: Parameters<typeof callOf>): void {
  expect(recorder.recordedEventTypes()).toEqual(callOf(...parts));
}

/** Takes events up to the next one called `name`, which must have happened already, and to `call` if that is given. */
export async function next<N extends CallEventName>(name: N, call?: Call) {
  expect(recorder.recordedEventTypes()).toContain(name);
  const event = await recorder.removeUpToEvent(name);
  if (call !== undefined) expect(event.call).toBe(call);
  return event;
}

export function assertAbsent(...names: CallEventName[]): void {
  for (const name of names) expect(recorder.recordedEventTypes()).not.toContain(name);
}
