import { Headers, Protocol, Request, Response, ResponseBody } from '@okhttp-ts/okhttp';
import { Buffer, ByteString, ForwardingSource, IllegalStateException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';

function ok() {
  const request = new Request({ url: 'https://example.com/' });
  return new Response.Builder().request(request).protocol(Protocol.HTTP_1_1).code(200).message('OK');
}

/** Unlike a `Buffer`, this body cannot be read once it is closed. */
function streaming(content: string) {
  const source = new (class extends ForwardingSource {})(new Buffer().writeUtf8(content));
  return ok().body(ResponseBody.create(Okio.buffer(source)));
}

/** Takes each peek before anything is read. */
async function expectPeeks(content: string, peeks: [byteCount: number, text: string][]) {
  const response = streaming(content).build();
  const bodies = [];
  for (const [byteCount] of peeks) bodies.push(await response.peekBody(byteCount));
  expect(await response.body.string()).toBe(content);
  for (const [i, body] of bodies.entries()) expect(await body.string()).toBe(peeks[i][1]);
}

describe('okhttp3.ResponseCommonTest', () => {
  test('peekShorterThanResponse', () => expectPeeks('abcdef', [[3, 'abc']]));
  test('peekLongerThanResponse', () => expectPeeks('abc', [[6, 'abc']]));

  test('eachPeakIsIndependent', () =>
    expectPeeks('abcdef', [
      [4, 'abcd'],
      [2, 'ab'],
    ]));

  test('negativeStatusCodeThrowsIllegalStateException', () =>
    expect(() => ok().code(-1).build()).toThrow(IllegalStateException));
  test('zeroStatusCodeIsValid', () => expect(ok().code(0).build().code).toBe(0));

  test('defaultResponseBodyIsEmpty', async () => {
    const { body } = ok().build();
    expect(body.contentType()).toBeNull();
    expect(body.contentLength()).toBe(0);
    expect(await body.byteString()).toEqual(ByteString.EMPTY);
  });
});

describe('okhttp3.ResponseJvmTest', () => {
  test('testEmptyByDefaultIfTrailersNotSet', async () => expect((await streaming('').build().trailers()).size).toBe(0));

  test('worksIfTrailersSet', async () => {
    const response = streaming('')
      .trailers(() => Headers.of('a', 'b'))
      .build();
    expect((await response.trailers()).get('a')).toBe('b');
  });

  test('peekAfterReadingResponse', async () => {
    const response = streaming('abc').build();
    expect(await response.body.string()).toBe('abc');
    await assertFails(IllegalStateException, () => response.peekBody(3));
  });
});
