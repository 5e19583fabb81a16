import { Headers, MultipartBody, RequestBody } from '@okhttp-ts/okhttp';
import {
  Buffer,
  ByteString,
  ForwardingSink,
  IllegalArgumentException,
  IllegalStateException,
  Okio,
} from '@okhttp-ts/okio';
import { GzipRequestBody } from '../../../okhttp/src/okhttp3/internal/http/GzipRequestBody';
import { assertThrows } from '../../support/assertions';
import { bodyOf, contentOf } from '../../support/requestBodies';

const text = (content: string, type?: string) => RequestBody.create(content, type);
const form = () => new MultipartBody.Builder('AaB03x').setType(MultipartBody.FORM);
const mixed = (...parts: RequestBody[]) =>
  parts.reduce((it, part) => it.addPart(part), new MultipartBody.Builder('123')).build();

/** The wire form of parts that are each given as header lines and then the content. */
function wire(boundary: string, ...parts: string[][]) {
  const encoded = parts.map((part) => [`--${boundary}`, ...part.slice(0, -1), '', part.at(-1), ''].join('\r\n'));
  return `${encoded.join('')}--${boundary}--\r\n`;
}

const field = (name: string) => `Content-Disposition: form-data; name="${name}"`;
const PLAIN = 'Content-Type: text/plain; charset=utf-8';
const HELLO = wire('123', ['Hello, World!']);
const FOX = wire('123', ['Quick'], ['Brown'], ['Fox']);

async function expectContent(body: MultipartBody, expected: string, length = ByteString.encodeUtf8(expected).size) {
  expect(await body.contentLength()).toBe(length);
  expect((await contentOf(body)).readUtf8()).toBe(expected);
}

function expectShape(body: MultipartBody, type: string, boundary: string, partCount: number) {
  expect(body.boundary).toBe(boundary);
  expect(body.type.toString()).toBe(type);
  expect(body.contentType().toString()).toBe(`${type}; boundary=${boundary}`);
  expect(body.parts).toHaveLength(partCount);
  return body;
}

/** Closing a `Buffer` does nothing, so this writes through a sink that can be closed. */
async function writeThroughRealSink(body: MultipartBody) {
  const buffer = new Buffer();
  await Okio.use(Okio.buffer(new (class extends ForwardingSink {})(buffer)), (sink) => body.writeTo(sink));
  return buffer;
}

describe('okhttp3.MultipartBodyTest', () => {
  test('onePartRequired', () => {
    assertThrows(IllegalStateException, () => mixed(), 'Multipart body must have at least one part.');
  });

  test('singlePart', () =>
    expectContent(expectShape(mixed(text('Hello, World!')), 'multipart/mixed', '123', 1), HELLO, 33));

  test('threeParts', () => {
    return expectContent(
      expectShape(mixed(text('Quick'), text('Brown'), text('Fox')), 'multipart/mixed', '123', 3),
      FOX,
      55,
    );
  });

  test('fieldAndTwoFiles', () => {
    const file = (name: string) => `Content-Disposition: file; filename="${name}"`;
    const headers = (...lines: string[]) => lines.reduce((it, line) => it.add(line), new Headers.Builder()).build();
    const [txt, gif] = ['... contents of file1.txt ...', '... contents of file2.gif ...'];
    const gifHeaders = [file('file2.gif'), 'Content-Transfer-Encoding: binary'];

    const files = new MultipartBody.Builder('BbC04y')
      .addPart(headers(file('file1.txt')), text(txt, 'text/plain'))
      .addPart(headers(...gifHeaders), RequestBody.create(new TextEncoder().encode(gif), 'image/gif'))
      .build();
    const body = form().addFormDataPart('submit-name', 'Larry').addFormDataPart('files', null, files).build();

    const inner = wire('BbC04y', [file('file1.txt'), PLAIN, txt], [...gifHeaders, 'Content-Type: image/gif', gif]);
    const outer = wire(
      'AaB03x',
      [field('submit-name'), 'Larry'],
      [field('files'), 'Content-Type: multipart/mixed; boundary=BbC04y', inner],
    );
    return expectContent(expectShape(body, 'multipart/form-data', 'AaB03x', 2), outer, 488);
  });

  test('stringEscapingIsWeird', () => {
    const body = form()
      .addFormDataPart('field with spaces', 'filename with spaces.txt', text('okay', 'text/plain; charset=utf-8'))
      .addFormDataPart('field with "', '"')
      .addFormDataPart('field with %22', '%22')
      .addFormDataPart('field with ~', 'Alpha');
    const expected = wire(
      'AaB03x',
      [`${field('field with spaces')}; filename="filename with spaces.txt"`, PLAIN, 'okay'],
      [field('field with %22'), '"'],
      [field('field with %22'), '%22'],
      [field('field with ~'), 'Alpha'],
    );
    return expectContent(body.build(), expected);
  });

  test('streamingPartHasNoLength', () => {
    const streaming = bodyOf((sink) => sink.writeUtf8('Brown'));
    return expectContent(
      expectShape(mixed(text('Quick'), streaming, text('Fox')), 'multipart/mixed', '123', 3),
      FOX,
      -1,
    );
  });

  test('partThatClosesTheSink', async () => {
    const closing = bodyOf((sink) => sink.writeUtf8('hello').close());
    expect((await writeThroughRealSink(mixed(closing, text('world')))).readUtf8()).toBe(
      wire('123', ['hello'], ['world']),
    );
  });

  test('gzippedParts', async () => {
    const parts = ['part1', 'part2'].map((it) => new GzipRequestBody(text(it)));
    const latin1 = (buffer: Buffer) => String.fromCharCode(...buffer.readByteArray());
    const compressed = await Promise.all(parts.map(async (part) => [latin1(await contentOf(part))]));
    expect(latin1(await writeThroughRealSink(mixed(...parts)))).toBe(wire('123', ...compressed));
  });

  test.each([
    ['contentTypeHeaderIsForbidden', 'Content-Type', 'text/plain'],
    ['contentLengthHeaderIsForbidden', 'Content-Length', '13'],
  ])('%s', (_, name, value) => {
    const add = () => new MultipartBody.Builder().addPart(Headers.of(name, value), text('Hello, World!'));
    assertThrows(IllegalArgumentException, add, `Unexpected header: ${name}`);
  });

  test('partAccessors', async () => {
    const body = new MultipartBody.Builder().addPart(Headers.of('Foo', 'Bar'), text('Baz')).build();
    expect(body.size).toBe(1);
    expect(body.part(0).headers).toEqual(Headers.of('Foo', 'Bar'));
    expect((await contentOf(body.part(0).body)).readUtf8()).toBe('Baz');
  });

  test('nonAsciiFilename', () => {
    const body = form().addFormDataPart('attachment', 'resumé.pdf', text('Jesse’s Resumé', 'application/pdf')).build();
    const headers = [`${field('attachment')}; filename="resumé.pdf"`, 'Content-Type: application/pdf; charset=utf-8'];
    return expectContent(body, wire('AaB03x', [...headers, 'Jesse’s Resumé']));
  });

  test('writeTwice', async () => {
    const body = mixed(text('Hello, World!'));
    expect(body.isOneShot()).toBe(false);
    await expectContent(body, HELLO);
    await expectContent(body, HELLO);
  });

  test('writeTwiceWithOneShot', () => {
    const body = mixed(bodyOf((sink) => sink.writeUtf8('Hello, World!'), { length: 13, oneShot: true }));
    expect(body.isOneShot()).toBe(true);
    return expectContent(body, HELLO);
  });
});
