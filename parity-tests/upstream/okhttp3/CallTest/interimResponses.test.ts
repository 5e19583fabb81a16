import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { SocketTimeoutException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { CallFixture, mock, plainText } from './fixture';

const t = new CallFixture();
const post = () => t.request('/', { body: plainText('abc') });
const expectingContinue = (text = 'abc') =>
  t.request('/', { headers: { Expect: '100-continue' }, body: plainText(text) });

/** A test in which `interim` responses precede the 200 to an ordinary POST. */
function skipping(...interim: MockResponse.Options[]) {
  return async () => {
    const response = mock();
    for (const it of interim) {
      if (it.code === 100) response.add100Continue();
      else response.addInformationalResponse(new MockResponse(it));
    }
    t.serve(response);
    (await t.execute(post())).assertCode(200).assertSuccessful().assertHeader('Link');
    await t.assertReceived(/^POST /, 'abc', { Link: null });
  };
}

/** Connects first, so that a slow TLS handshake cannot be what times out. */
async function shortenReadTimeout() {
  t.serve({});
  await t.execute();
  await t.server.takeRequest();
  t.configure((it) => it.readTimeout(500));
}

async function postThenGet(first: MockResponse.Builder, secondExchangeIndex: number, readTimeout = 1_000) {
  t.serve(first, {});
  const impatient = t.client.newBuilder().readTimeout(readTimeout).build();
  await impatient
    .newCall(expectingContinue())
    .execute()
    .catch((e) => expect(e).toBeInstanceOf(SocketTimeoutException));
  (await t.execute()).assertCode(200);
  await t.assertExchangeIndexes(0, secondExchangeIndex);
}

describe('okhttp3.CallTest', () => {
  test('expect100ContinueNonEmptyRequestBody', async () => {
    t.serve(mock().add100Continue());
    (await t.execute(expectingContinue())).assertCode(200).assertSuccessful();
    await t.assertReceived(/^POST /, 'abc');
  });

  t.testBoth('expect100ContinueEmptyRequestBody', 'expect100ContinueEmptyRequestBody_HTTP2', async () => {
    t.serve({});
    (await t.execute(expectingContinue(''))).assertCode(200).assertSuccessful();
  });

  t.testBoth('expect100ContinueTimesOutWithoutContinue', 'expect100ContinueTimesOutWithoutContinue_HTTP2', async () => {
    await shortenReadTimeout();
    t.serve(mock().onResponseStart(SocketEffect.Stall));
    await assertFails(SocketTimeoutException, () => t.newCall(expectingContinue()).execute());
    expect((await t.server.takeRequest()).body?.size ?? 0).toBe(0);
  });

  const CONTINUE = { code: 100 };
  const PROCESSING = { code: 102 };
  const EARLY_HINTS = { code: 103, headers: { Link: '</style.css>; rel=preload; as=style' } };
  t.testBoth(
    'serverRespondsWithUnsolicited100Continue',
    'serverRespondsWithUnsolicited100Continue_HTTP2',
    skipping(CONTINUE),
  );
  t.testBoth('serverRespondsWithEarlyHints', 'serverRespondsWithEarlyHintsHttp2', skipping(EARLY_HINTS));
  t.testBoth(
    'serverReturnsMultiple100Continues',
    'serverReturnsMultiple100ContinuesHttp2',
    skipping(CONTINUE, CONTINUE, CONTINUE),
  );
  t.testBoth('serverRespondsWithProcessing', 'serverRespondsWithProcessingHttp2', skipping(PROCESSING));
  test('serverRespondsWithProcessingMultiple', skipping(...Array(10).fill(PROCESSING)));

  t.testBoth('serverRespondsWith100ContinueOnly', 'serverRespondsWith100ContinueOnly_HTTP2', async () => {
    await shortenReadTimeout();
    t.serve(CONTINUE);
    await assertFails(SocketTimeoutException, () => t.newCall(post()).execute());
    await t.assertReceived(/^POST /, 'abc');
  });

  t.testBoth(
    'successfulExpectContinuePermitsConnectionReuse',
    'successfulExpectContinuePermitsConnectionReuseWithHttp2',
    () => postThenGet(mock().add100Continue(), 1, 10_000),
  );

  // The server waits for a body that the client holds back, so these two last as long as the read timeout.
  test('unsuccessfulExpectContinuePreventsConnectionReuse', () => postThenGet(mock(), 0));

  t.testHttp2('unsuccessfulExpectContinuePermitsConnectionReuseWithHttp2', () => postThenGet(mock(), 1));
});
