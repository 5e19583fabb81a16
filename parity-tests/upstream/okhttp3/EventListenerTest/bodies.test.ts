import { type MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { IOException, Protocol, RequestBody } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import {
  CONNECT,
  EMPTY_EXCHANGE,
  END,
  EXCHANGE,
  REQUEST_HEADERS,
  SECURE_CONNECT,
} from '../../../support/eventSequences';
import { bodyOf } from '../../../support/requestBodies';
import { sleep } from '../../../support/waiting';
import { assertAbsent, assertCall, enqueue, eventTest, mock, newCall, next, server, succeed, useTls } from './fixture';

const { HTTP_1_1, HTTP_2 } = Protocol;
const MIB = 1024 * 1024;
const closeSocket = new SocketEffect.CloseSocket();

/** Gets `response` over TLS, checks the events, and returns the response's sizes as they reported them. */
async function sizesOf(response: MockResponse.Builder, protocol: Protocol, exchange = EXCHANGE) {
  useTls(protocol);
  enqueue(response);
  await using actual = await newCall().execute();
  expect(actual.code).toBe(200);
  expect(actual.protocol).toBe(protocol);
  await actual.body.string();
  assertCall(SECURE_CONNECT, exchange, END);

  expect((await next('RequestHeadersEnd')).headerLength).toBeGreaterThan(0);
  assertAbsent('RequestBodyEnd');
  return { headers: (await next('ResponseHeadersEnd')).headerLength, body: (await next('ResponseBodyEnd')).bytesRead };
}

async function requestBodySuccess(body: RequestBody, bytesWritten: number): Promise<void> {
  enqueue({ body: 'World!' });
  await succeed(newCall({ body }), 'World!');
  expect((await next('RequestHeadersEnd')).headerLength).toBeGreaterThan(0);
  expect((await next('RequestBodyEnd')).bytesWritten).toBe(bytesWritten);
  expect((await next('ResponseHeadersEnd')).headerLength).toBe(19);
  expect((await next('ResponseBodyEnd')).bytesRead).toBe(6);
}

describe('okhttp3.EventListenerTest', () => {
  const chunked = () => mock().bodyDelay(100).chunkedBody('Hello!', 2);

  eventTest('successfulEmptyH2CallEventSequence', async () => {
    const { headers, body } = await sizesOf(mock(), HTTP_2, EMPTY_EXCHANGE);
    expect(headers).toBeGreaterThan(0);
    expect(body).toBe(0);
  });

  eventTest('successfulEmptyHttpsCallEventSequence', async () => {
    const { headers, body } = await sizesOf(mock().body('abc'), HTTP_1_1);
    expect(headers).toBeGreaterThan(0);
    expect(body).toBe(3);
  });

  eventTest('successfulChunkedHttpsCallEventSequence', async () => {
    const { headers, body } = await sizesOf(chunked(), HTTP_1_1);
    expect(headers).toBeGreaterThan(0);
    expect(body).toBe(6);
  });

  // HTTP/2 has no chunks, so their framing arrives as content.
  eventTest('successfulChunkedH2CallEventSequence', async () => {
    const { headers, body } = await sizesOf(chunked(), HTTP_2);
    expect(headers).toBe(0);
    expect(body).toBeGreaterThan(6);
  });

  for (const [transport, protocol] of [
    ['Http1OverHttps', HTTP_1_1],
    ['Http2OverHttps', HTTP_2],
    ['Http', HTTP_1_1],
  ] as const) {
    const setUp = () => transport !== 'Http' && useTls(protocol);

    eventTest(`responseBodyFail${transport}`, async () => {
      setUp();
      enqueue(
        mock()
          .body(new Uint8Array(2 * MIB))
          .onResponseBody(closeSocket),
      );
      const response = await newCall().execute();
      expect(response.protocol).toBe(protocol);
      await assertFails(IOException, () => response.body.string());
      expect((await next('CallFailed')).ioe).toBeInstanceOf(IOException);
    });

    eventTest(`requestBodyFail${transport}`, async () => {
      setUp();
      enqueue(mock().onRequestBody(closeSocket));
      let swallowed: unknown;
      const body = bodyOf(
        async (sink) => {
          try {
            for (let i = 0; i < 8; i++) {
              await sink.write(new Uint8Array(MIB));
              await sink.flush();
              await sleep(100);
            }
          } catch (e) {
            swallowed = e;
          }
        },
        { type: 'text/plain', length: 8 * MIB },
      );
      await assertFails(IOException, () => newCall({ body }).execute());

      expect((await next('ConnectionAcquired')).connection.protocol()).toBe(protocol);
      expect((await next('CallFailed')).ioe).toBeInstanceOf(IOException);
      expect(swallowed).toBeInstanceOf(IOException);
    });

    eventTest(`requestBodySuccess${transport}`, () => {
      setUp();
      return requestBodySuccess(RequestBody.create('Hello', 'text/plain'), 5);
    });
  }

  eventTest('requestBodyMultipleFailuresReportedOnlyOnce', async () => {
    const piece = new Uint8Array(MIB / 4);
    let failureCount = 0;
    server.bodyLimit = 0;
    const body = bodyOf(
      async (sink) => {
        for (let i = 0; i < 1024; i++) {
          try {
            await sink.write(piece);
            await sink.flush();
          } catch (e) {
            if (++failureCount === 3) throw e;
          }
        }
      },
      { type: 'text/plain', length: 256 * MIB },
    );
    enqueue(mock().onRequestBody(closeSocket));
    await assertFails(IOException, () => newCall({ body }).execute());

    expect(failureCount).toBe(3);
    assertCall(
      CONNECT,
      REQUEST_HEADERS,
      'RequestBodyStart',
      'RequestFailed',
      'ResponseFailed',
      'RetryDecision',
      'ConnectionReleased',
      'CallFailed',
    );
  });

  eventTest('requestBodySuccessStreaming', () => {
    const body = bodyOf(
      async (sink) => {
        await sink.write(new Uint8Array(8192));
        await sink.flush();
      },
      { type: 'text/plain' },
    );
    return requestBodySuccess(body, 8192);
  });

  eventTest('requestBodySuccessEmpty', () => requestBodySuccess(RequestBody.create('', 'text/plain'), 0));
});
