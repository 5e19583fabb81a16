import { Headers, MultipartBody, MultipartReader, RequestBody, ResponseBody } from '@okhttp-ts/okhttp';
import { Buffer, EOFException, IllegalStateException, ProtocolException } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { bodyOf, contentOf } from '../../support/requestBodies';

const BOUNDARY = 'simple boundary';
const OPEN = `--${BOUNDARY}`;
const CLOSE = `${OPEN}--`;
const PLAIN = 'text/plain; charset=utf-8';
const ONE_PART = [OPEN, '', 'abcd', CLOSE];
const TWO_PARTS = [OPEN, '', 'abcd', 'efgh', 'ijkl', OPEN, '', 'mnop', CLOSE];
const BAD_BOUNDARY = 'unexpected characters after boundary';

const readerOf = (lines: string[], boundary = BOUNDARY) =>
  new MultipartReader(new Buffer().writeUtf8(lines.join('\r\n')), boundary);

/** The rest of `reader` must be exactly `parts`. */
async function expectParts(reader: MultipartReader, ...parts: [content: string, headers?: Record<string, string>][]) {
  for (const [content, headers = {}] of parts) {
    const part = (await reader.nextPart())!;
    expect(part.headers).toEqual(Headers.of(headers));
    expect(await part.body.readUtf8()).toBe(content);
  }
  expect(await reader.nextPart()).toBeNull();
}

describe('okhttp3.MultipartReaderTest', () => {
  test('parse multipart', () => {
    const head = (id: string) => [OPEN, `Content-Type: ${PLAIN}`, `Content-ID: ${id}`, ''];
    const reader = readerOf([...head('abc'), 'abcd', 'efgh', ...head('ijk'), 'ijkl', 'mnop', '', CLOSE]);
    expect(reader.boundary).toBe(BOUNDARY);
    return expectParts(
      reader,
      ['abcd\r\nefgh', { 'Content-Type': PLAIN, 'Content-ID': 'abc' }],
      ['ijkl\r\nmnop\r\n', { 'Content-Type': PLAIN, 'Content-ID': 'ijk' }],
    );
  });

  test('parse from response body', () => {
    const body = ResponseBody.create(ONE_PART.join('\r\n'), `application/multipart; boundary="${BOUNDARY}"`);
    const reader = new MultipartReader(body);
    expect(reader.boundary).toBe(BOUNDARY);
    return expectParts(reader, ['abcd']);
  });

  test('truncated multipart', async () => {
    const reader = readerOf([OPEN, '', 'abcd', 'efgh', '']);
    const part = (await reader.nextPart())!;
    await assertFails(EOFException, () => part.body.readUtf8());
    await assertFails(EOFException, () => reader.nextPart());
  });

  test('malformed headers', () => assertFails(EOFException, () => readerOf([OPEN, 'abcd', '']).nextPart()));

  test('lf instead of crlf boundary is not honored', () => {
    const content = `abcd\n${OPEN}\r\n\r\nefgh`;
    return expectParts(readerOf([OPEN, '', content, CLOSE]), [content]);
  });

  test('partial boundary is not honored', () => {
    const content = `abcd\r\n${OPEN.slice(0, -1)}\r\n\r\nefgh`;
    return expectParts(readerOf([OPEN, '', content, CLOSE]), [content]);
  });

  test('do not need to read entire part', async () => {
    const reader = readerOf(TWO_PARTS);
    expect(await reader.nextPart()).not.toBeNull();
    await expectParts(reader, ['mnop']);
  });

  test('cannot read part after calling nextPart', async () => {
    const reader = readerOf(TWO_PARTS);
    const first = (await reader.nextPart())!;
    const second = (await reader.nextPart())!;
    await assertFails(IllegalStateException, () => first.body.request(20), 'closed');
    expect(await second.body.readUtf8()).toBe('mnop');
    await expectParts(reader);
  });

  test('cannot read part after calling close', async () => {
    const reader = readerOf(ONE_PART);
    const part = (await reader.nextPart())!;
    await reader.close();
    await assertFails(IllegalStateException, () => part.body.request(10), 'closed');
  });

  test('cannot call nextPart after calling close', async () => {
    const reader = readerOf([]);
    await reader.close();
    await assertFails(IllegalStateException, () => reader.nextPart(), 'closed');
  });

  test('zero parts', () =>
    assertFails(ProtocolException, () => readerOf([CLOSE]).nextPart(), 'expected at least 1 part'));
  test('skip preamble', () => expectParts(readerOf(['a preamble, which nobody sees', '', ...ONE_PART]), ['abcd']));
  test('skip epilogue', () => expectParts(readerOf([...ONE_PART, 'an epilogue, which nobody sees', '']), ['abcd']));
  test('skip whitespace after boundary', () => expectParts(readerOf(ONE_PART.with(0, `${OPEN} \t \t`)), ['abcd']));
  test('skip whitespace after close delimiter', () =>
    expectParts(readerOf(ONE_PART.with(3, `${CLOSE} \t \t`)), ['abcd']));

  test('other characters after boundary', () => {
    return assertFails(ProtocolException, () => readerOf([`${OPEN} hi`]).nextPart(), BAD_BOUNDARY);
  });

  test('whitespace before close delimiter', async () => {
    const reader = readerOf(ONE_PART.with(3, `${OPEN}  --`));
    await reader.nextPart();
    await assertFails(ProtocolException, () => reader.nextPart(), BAD_BOUNDARY);
  });

  test('dash boundary', () => {
    const reader = readerOf(['---', 'Content-ID: abc', '', 'abcd', '---', 'Content-ID: efg', '', 'efgh', '-----'], '-');
    return expectParts(reader, ['abcd', { 'Content-ID': 'abc' }], ['efgh', { 'Content-ID': 'efg' }]);
  });

  test('no more parts is idempotent', async () => {
    const reader = readerOf([...ONE_PART, '', 'efgh', CLOSE]);
    await expectParts(reader, ['abcd']);
    await expectParts(reader);
  });

  test('empty source', () => assertFails(EOFException, () => readerOf([]).nextPart()));

  test('multipart round trip', async () => {
    const body = new MultipartBody.Builder('boundary')
      .setType(MultipartBody.PARALLEL)
      .addPart(RequestBody.create('Quick', 'text/plain'))
      .addFormDataPart('color', 'Brown')
      .addFormDataPart('animal', 'fox.txt', RequestBody.create('Fox'));
    await expectParts(
      new MultipartReader(await contentOf(body.build()), 'boundary'),
      ['Quick', { 'Content-Type': PLAIN }],
      ['Brown', { 'Content-Disposition': 'form-data; name="color"' }],
      ['Fox', { 'Content-Disposition': 'form-data; name="animal"; filename="fox.txt"' }],
    );
  });

  test('reading a large part with small byteCount', async () => {
    const mebibyte = 'a'.repeat(1024 * 1024);
    const options = { type: 'application/octet-stream', length: 100 * mebibyte.length };
    const large = bodyOf((sink) => Array.from({ length: 100 }, () => sink.writeUtf8(mebibyte)), options);
    const body = new MultipartBody.Builder('foo').addPart(Headers.of('header-name', 'header-value'), large).build();

    const reader = new MultipartReader(await contentOf(body), 'foo');
    const part = (await reader.nextPart())!;
    expect(part.headers).toEqual(Headers.of('header-name', 'header-value', 'Content-Type', options.type));

    const chunk = new Buffer();
    let matching = 0;
    for (let count; (count = await part.body.read(chunk, 1024)) !== -1;) {
      matching += chunk.readUtf8() === mebibyte.slice(0, count) ? count : NaN;
    }
    expect(matching).toBe(options.length);
    await expectParts(reader);
  });
});
