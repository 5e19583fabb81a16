// CR, LF and quotes in what a program passes in must not change the shape of what goes out.
import { FormBody, Headers, HttpUrl, MultipartBody, MultipartReader, Request, RequestBody } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { assertFails } from '../../../parity-tests/support/assertions';
import { contentOf } from '../../../parity-tests/support/requestBodies';

const SEEDED = { seed: 3, numRuns: 200 };
const BREAKS = ['\r', '\n', '\r\n'];
const QUOTES = ['"', "'", "'\\''", '\\', '`echo x`', '$(echo x)', '$HOME', '; echo x', '!', '*', '&', '=', '@', 'a'];
const mixOf = (pieces: string[]) => fc.array(fc.constantFrom(...pieces)).map((it) => it.join(''));
const hostile = mixOf([...BREAKS, ...QUOTES, ' ', '"; filename="x', '\r\nX: y', '--b']);
const post = (body: RequestBody) => new Request.Builder().url('http://localhost/').post(body);

describe.each(BREAKS.map((it) => [JSON.stringify(it), it]))('a line break %s', (_, lineBreak) => {
  const text = `a${lineBreak}X:y`;
  const type = `a/b; c="${lineBreak}X: y"`;

  test('is refused wherever a header can be made', () => {
    const builder = new Headers.Builder();
    const attempts = [
      () => builder.add(`Name: ${text}`),
      () => builder.addAll({ Name: text }),
      () => new Request({ url: 'http://localhost/', headers: { Name: text } }),
      () => new Request({ url: 'http://localhost/', method: text }),
      () => new MultipartBody.Builder(text),
      ...[builder.add, builder.set, builder.addUnsafeNonAscii, Headers.of].flatMap((method) => [
        () => Reflect.apply(method, builder, [text, 'value']),
        () => Reflect.apply(method, builder, ['Name', text]),
      ]),
    ];
    for (const attempt of attempts) expect(attempt).toThrow(IllegalArgumentException);
    expect(builder.build().size).toBe(0);
  });

  test("is refused in a part's headers, even if a peer sent them", async () => {
    const lenient = new Headers.Builder().addLenient('Name', text).build();
    expect(() => MultipartBody.Part.create(lenient, RequestBody.EMPTY)).toThrow(IllegalArgumentException);

    const body = new MultipartBody.Builder().addPart(RequestBody.create('', type)).build();
    await assertFails(IllegalArgumentException, () => body.contentLength());
    await assertFails(IllegalArgumentException, () => contentOf(body));
  });

  test('is refused in a header that toCurl would print', async () => {
    await assertFails(IllegalArgumentException, () => post(RequestBody.create('', type)).build().toCurl());
  });
});

test('a URL never holds a line break, nor a space before its fragment', () => {
  const property = fc.property(hostile, (it) => {
    const composed = HttpUrl.get('http://a/')
      .newBuilder()
      .username(it)
      .addEncodedPathSegments(it)
      .query(it)
      .fragment(it);
    for (const url of [composed.build(), HttpUrl.get(`http://a/${it}?${it}#${it}`)])
      expect(`${url}`).toMatch(/^[!-~]*(#[ -~]*)?$/);
  });
  fc.assert(property, SEEDED);
});

test('a form field stays one field', async () => {
  const property = fc.asyncProperty(hostile, hostile, async (name, value) => {
    const form = new FormBody.Builder().add(name, value).addEncoded(name, value).build();
    expect((await contentOf(form)).readUtf8()).toMatch(/^[\w%+*.-]*=[\w%+*.-]*&[\w%+*.-]*=[\w%+*.-]*$/);
  });
  await fc.assert(property, SEEDED);
});

test('a field name and a file name stay inside their quotes', async () => {
  const property = fc.asyncProperty(hostile, hostile, hostile, async (name, filename, content) => {
    const body = new MultipartBody.Builder().addFormDataPart(name, filename, RequestBody.create(content)).build();
    const reader = new MultipartReader(await contentOf(body), body.boundary);
    const part = (await reader.nextPart())!;
    expect(part.headers.size).toBe(1);
    const quoted = /^form-data; name="([^"]*)"; filename="([^"]*)"$/.exec(part.headers.value(0))!;
    expect(quoted.slice(1).map(decodeURIComponent)).toEqual([name, filename]);
    expect(await part.body.readUtf8()).toBe(content);
    expect(await reader.nextPart()).toBeNull();
  });
  await fc.assert(property, SEEDED);
});

(process.platform === 'win32' ? describe.skip : describe)('toCurl, run by a shell', () => {
  /** The arguments of each command. A shell function stands in for curl, so nothing is sent. */
  function run(commands: string[]): string[][] {
    const input = [`curl() { printf '%s\\0' "$@"; printf '\\1'; }`, ...commands, ''].join('\n');
    const calls = execFileSync('/bin/sh', { input, env: { PATH: '/nonexistent' }, encoding: 'utf8' }).split('\x01');
    expect(calls.pop()).toBe('');
    return calls.map((call) => call.split('\0').slice(0, -1));
  }

  test('passes every value as one argument, unchanged', async () => {
    const token = mixOf(QUOTES).map((it) => `X${it.replaceAll(' ', '')}`);
    const cases = fc.sample(fc.tuple(hostile, token, token, mixOf(QUOTES), hostile), SEEDED);
    const requests = cases.map(([path, method, name, value, content]) => {
      const body = RequestBody.create(content);
      return new Request({ url: `http://localhost/${path}#${path}`, method, headers: [[name, value]], body });
    });

    const expected = cases.map(([, method, name, value, content], i) => [
      ...[`${requests[i].url}`, '-X', method, '-H', `${name}: ${value}`],
      ...[content.startsWith('@') ? '--data-raw' : '--data', content],
    ]);
    expect(run(await Promise.all(requests.map((request) => request.toCurl())))).toEqual(expected);
  });

  test('does not turn a body into the name of a file to upload', async () => {
    const command = await post(RequestBody.create('@notes.txt')).build().toCurl();
    expect(run([command])).toEqual([['http://localhost/', '--data-raw', '@notes.txt']]);
  });
});
