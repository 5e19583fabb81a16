import type { MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { EventSources } from '@okhttp-ts/okhttp/sse';
import { EventRecorder } from '../../../../support/EventRecorder';
import { EventSourceRecorder } from '../../../../support/EventSourceRecorder';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { assertHey, hey, NO_CREDENTIALS, unauthorized } from './fixture';

const rule = new OkHttpClientTestRule();

describe('okhttp3.sse.internal.EventSourceHttpTest', () => {
  let server: MockWebServer;
  let listener: EventSourceRecorder;
  let eventRecorder: EventRecorder;
  let client: OkHttpClient.Builder;

  beforeEach(async () => {
    server = await rule.newServer();
    listener = new EventSourceRecorder();
    eventRecorder = new EventRecorder();
    client = rule.newClientBuilder().eventListener(eventRecorder.eventListener);
  });
  afterEach(() => listener.assertExhausted());

  function open(accept?: string) {
    const request = new Request.Builder().url(server.url('/'));
    if (accept !== undefined) request.header('Accept', accept);
    const source = EventSources.createFactory(client.build()).newEventSource(request.build(), listener);
    expect(source.request().url.encodedPath).toBe('/');
  }

  test('event', async () => {
    server.enqueue(hey().build());
    open();
    await assertHey(listener);
  });

  test('cancelInEventShortCircuits', async () => {
    server.enqueue(hey().build());
    listener.enqueueCancel();
    open();
    await listener.assertOpen();
    await listener.assertFailure('canceled');
  });

  test('badContentType', async () => {
    server.enqueue(hey().setHeader('content-type', 'text/plain').build());
    open();
    await listener.assertFailure('Invalid content-type: text/plain');
  });

  test('badResponseCode', async () => {
    server.enqueue(hey().code(401).build());
    open();
    await listener.assertFailure(null);
  });

  test('fullCallTimeoutDoesNotApplyOnceConnected', async () => {
    // Four times upstream's durations, so that a busy machine connects in time.
    client.callTimeout(1_000);
    server.enqueue(hey().bodyDelay(2_000).build());
    open();
    await assertHey(listener);
  });

  test('fullCallTimeoutAppliesToSetup', async () => {
    client.callTimeout(250);
    server.enqueue(hey().headersDelay(500).build());
    open();
    await listener.assertFailure('timeout');
  });

  test('retainsAccept', async () => {
    server.enqueue(hey().build());
    open('text/plain');
    await assertHey(listener);
    expect((await server.takeRequest()).headers.get('Accept')).toBe('text/plain');
  });

  test('setsMissingAccept', async () => {
    server.enqueue(hey().build());
    open();
    await assertHey(listener);
    expect((await server.takeRequest()).headers.get('Accept')).toBe('text/event-stream');
  });

  test('eventListenerEvents', async () => {
    server.enqueue(hey().build());
    open();
    await assertHey(listener);
    expect(eventRecorder.recordedEventTypes()).toEqual([
      ...['CallStart', 'ProxySelectStart', 'ProxySelectEnd', 'DnsStart', 'DnsEnd', 'ConnectStart', 'ConnectEnd'],
      ...['ConnectionAcquired', 'RequestHeadersStart', 'RequestHeadersEnd', 'ResponseHeadersStart'],
      ...['ResponseHeadersEnd', 'FollowUpDecision', 'ResponseBodyStart', 'ResponseBodyEnd', 'ConnectionReleased'],
      'CallEnd',
    ]);
  });

  test('sseReauths', async () => {
    client.authenticator((_route, response) => response.request.newBuilder().header('Authorization', 'XYZ').build());
    server.enqueue(unauthorized());
    server.enqueue(hey().build());
    open();
    await assertHey(listener);
  });

  test('sseWithoutAuthenticator', async () => {
    server.enqueue(unauthorized());
    open();
    await listener.assertFailure(NO_CREDENTIALS, 401);
  });
});
