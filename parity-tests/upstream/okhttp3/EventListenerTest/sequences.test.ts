import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { InetAddress, IOException, Protocol, RequestBody, Response, ResponseBody } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import {
  CONNECT,
  EMPTY_EXCHANGE,
  END,
  EXCHANGE,
  HEADERS,
  REQUEST_BODY,
  REQUEST_HEADERS,
  RESPONSE_BODY,
} from '../../../support/eventSequences';
import {
  assertCall,
  clientTestRule,
  configure,
  enqueue,
  eventTest,
  mock,
  newCall,
  next,
  recorder,
  server,
  succeed,
  useTls,
} from './fixture';

const closeSocket = new SocketEffect.CloseSocket();

describe('okhttp3.EventListenerTest', () => {
  eventTest('successfulCallEventSequence', async () => {
    enqueue({ body: 'abc' });
    await succeed(newCall(), 'abc');
    assertCall(CONNECT, EXCHANGE, END);
  });

  eventTest('successfulCallEventSequenceForIpAddress', async () => {
    enqueue({ body: 'abc' });
    const url = server.url('/').newBuilder().host(InetAddress.getLoopbackAddress().hostAddress).build();
    await succeed(newCall({ url }), 'abc');
    assertCall('ProxySelectStart', 'ProxySelectEnd', 'ConnectStart', 'ConnectEnd', 'ConnectionAcquired', EXCHANGE, END);
  });

  eventTest('successfulCallEventSequenceForEnqueue', async () => {
    enqueue({ body: 'abc' });
    await new Promise((resolve, reject) =>
      newCall().enqueue({ onFailure: (_, e) => reject(e), onResponse: (_, response) => resolve(response.close()) }),
    );
    assertCall(CONNECT, EXCHANGE, END);
  });

  eventTest('failedCallEventSequence', async () => {
    enqueue(mock().headersDelay(20_000));
    configure((it) => it.readTimeout(250));
    await assertFails(IOException, () => newCall().execute(), 'timeout');
    assertCall(CONNECT, REQUEST_HEADERS, 'ResponseFailed', 'RetryDecision', 'ConnectionReleased', 'CallFailed');
    expect(recorder.findEvent('RetryDecision').retry).toBe(false);
  });

  eventTest('failedDribbledCallEventSequence', async () => {
    enqueue(mock().body('0123456789').throttleBody(2, 100).onResponseBody(closeSocket));
    configure((it) => it.protocols([Protocol.HTTP_1_1]));
    const response = await newCall().execute();
    await assertFails(IOException, () => response.body.string(), 'unexpected end of stream');
    assertCall(
      CONNECT,
      HEADERS,
      'FollowUpDecision',
      'ResponseBodyStart',
      'ResponseFailed',
      'ConnectionReleased',
      'CallFailed',
    );
    expect((await next('ResponseFailed')).ioe.message).toBe('unexpected end of stream');
  });

  eventTest('canceledCallEventSequence', async () => {
    const call = newCall();
    call.cancel();
    await assertFails(IOException, () => call.execute(), 'Canceled');
    expect(recorder.recordedEventTypes()).toEqual(['Canceled', 'CallStart', 'CallFailed']);
  });

  eventTest('cancelAsyncCall', () => {
    enqueue({ body: 'abc' });
    const call = newCall();
    call.enqueue({ onFailure() {}, onResponse: (_, response) => response.close() });
    call.cancel();
    expect(recorder.recordedEventTypes()).toContain('Canceled');
  });

  eventTest('multipleCancelsEmitsOnlyOneEvent', () => {
    const call = newCall();
    call.cancel();
    call.cancel();
    expect(recorder.recordedEventTypes()).toEqual(['Canceled']);
  });

  eventTest('secondCallEventSequence', async () => {
    useTls();
    enqueue({}, {});
    await succeed();
    await next('CallEnd');
    await succeed();
    assertCall('ConnectionAcquired', EMPTY_EXCHANGE, END);
  });

  eventTest('emptyResponseBody', async () => {
    enqueue(mock().body('').bodyDelay(1000).onResponseBody(closeSocket));
    await succeed();
    assertCall(CONNECT, EMPTY_EXCHANGE, END);
  });

  eventTest('emptyResponseBodyConnectionClose', async () => {
    enqueue({ headers: { Connection: 'close' } });
    await succeed();
    assertCall(CONNECT, EMPTY_EXCHANGE, END);
  });

  eventTest('responseBodyClosedClosedWithoutReadingAllData', async () => {
    enqueue(mock().body('abc').bodyDelay(20_000).onResponseBody(closeSocket));
    await succeed();
    assertCall(CONNECT, EXCHANGE, END);
  });

  eventTest('redirectUsingSameConnectionEventSequence', async () => {
    enqueue({ code: 302, headers: { Location: '/foo' } }, {});
    await newCall().execute();
    assertCall(CONNECT, EMPTY_EXCHANGE, EMPTY_EXCHANGE, END);
    expect(recorder.findEvent('FollowUpDecision').nextRequest).not.toBeNull();
  });

  eventTest('redirectUsingNewConnectionEventSequence', async () => {
    const other = await clientTestRule.newServer();
    enqueue(mock().code(302).addHeader('Location', other.url('/foo')));
    other.enqueue(new MockResponse());
    await newCall().execute();
    assertCall(CONNECT, EMPTY_EXCHANGE, 'ConnectionReleased', CONNECT, EMPTY_EXCHANGE, END);
    expect(recorder.findEvent('FollowUpDecision').nextRequest).not.toBeNull();
  });

  eventTest('applicationInterceptorProceedsMultipleTimes', async () => {
    enqueue({ body: 'a' }, { body: 'b' });
    configure((it) =>
      it.addInterceptor(async (chain) => {
        expect(await (await chain.proceed(chain.request())).body.string()).toBe('a');
        return chain.proceed(chain.request());
      }),
    );
    await succeed(newCall(), 'b');
    assertCall(CONNECT, EXCHANGE, EXCHANGE, END);
    for (const index of [0, 1]) expect((await server.takeRequest()).exchangeIndex).toBe(index);
  });

  eventTest('applicationInterceptorShortCircuit', async () => {
    const canned = new Response.Builder()
      .protocol(Protocol.HTTP_1_1)
      .code(200)
      .message('OK')
      .body(ResponseBody.create('a'));
    configure((it) => it.addInterceptor((chain) => canned.request(chain.request()).build()));
    await succeed(newCall(), 'a');
    assertCall('CallEnd');
  });

  eventTest('expectContinueStartsResponseHeadersEarly', async () => {
    enqueue(mock().add100Continue());
    await newCall({ headers: { Expect: '100-continue' }, body: RequestBody.create('abc', 'text/plain') }).execute();
    assertCall(
      CONNECT,
      REQUEST_HEADERS,
      'ResponseHeadersStart',
      REQUEST_BODY,
      'ResponseHeadersEnd',
      RESPONSE_BODY,
      'FollowUpDecision',
      END,
    );
  });
});
