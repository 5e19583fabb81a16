import type { MockWebServer } from '@okhttp-ts/mockwebserver';
import { Request } from '@okhttp-ts/okhttp';
import { EventSources } from '@okhttp-ts/okhttp/sse';
import { EventSourceRecorder } from '../../../../support/EventSourceRecorder';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { assertHey, hey, NO_CREDENTIALS, unauthorized } from './fixture';

const rule = new OkHttpClientTestRule();

describe('okhttp3.sse.internal.EventSourcesHttpTest', () => {
  let server: MockWebServer;
  let listener: EventSourceRecorder;
  const request = () => new Request.Builder().url(server.url('/'));
  const execute = (builder = request()) => rule.newClient().newCall(builder.build()).execute();

  beforeEach(async () => {
    server = await rule.newServer();
    listener = new EventSourceRecorder();
  });
  afterEach(() => listener.assertExhausted());

  test('processResponse', async () => {
    server.enqueue(hey().build());
    await EventSources.processResponse(await execute(), listener);
    await assertHey(listener);
  });

  test('cancelShortCircuits', async () => {
    server.enqueue(hey().build());
    listener.enqueueCancel();
    await EventSources.processResponse(await execute(), listener);
    await listener.assertOpen();
    await listener.assertFailure('canceled');
  });

  test('failureWith401IsReadable', async () => {
    server.enqueue(unauthorized());
    server.enqueue(hey().build());

    const refusal = await execute();
    expect(refusal.code).toBe(401);
    expect(await refusal.body.string()).toBe(NO_CREDENTIALS);

    await EventSources.processResponse(await execute(request().header('Authorization', 'XYZ')), listener);
    await assertHey(listener);
  });
});
