import { FormBody, Headers, HttpUrl, MultipartBody, MultipartReader, RequestBody } from '@okhttp-ts/okhttp';
import { Buffer, type BufferedSource, ByteString, EOFException, Okio, Timeout } from '@okhttp-ts/okio';
import fc from 'fast-check';
import { bodyOf, contentOf } from '../../../parity-tests/support/requestBodies';

const SEEDED = { seed: 3, numRuns: 150 };
const pieces = (...choices: string[]) => fc.array(fc.constantFrom(...choices)).map((it) => it.join(''));
const text = fc.oneof(fc.string({ unit: 'binary' }), pieces(...'%41+ &=#?/\\@:.\r\n\t"é🍩'));

describe('URLs', () => {
  const parts = fc.record({
    scheme: fc.constantFrom('http', 'https'),
    username: text,
    password: text,
    host: fc.oneof(fc.domain(), fc.ipV4(), fc.ipV6(), fc.constant('☃.net')),
    port: fc.oneof(fc.constantFrom(80, 443), fc.integer({ min: 1, max: 65535 })),
    pathSegments: fc.array(
      text.filter((it) => !/^\.{0,2}$/.test(it)),
      { minLength: 1, maxLength: 4 },
    ),
    query: fc.array(fc.tuple(text, fc.option(text)), { maxLength: 4 }),
    fragment: fc.option(text.map((it) => `${it}.`)),
  });

  test('what is composed comes back from parsing', () => {
    const property = fc.property(parts, ({ host, query, ...expected }) => {
      const builder = new HttpUrl.Builder().scheme(expected.scheme).host(host).port(expected.port);
      builder.username(expected.username).password(expected.password).fragment(expected.fragment);
      for (const segment of expected.pathSegments) builder.addPathSegment(segment);
      for (const [name, value] of query) builder.addQueryParameter(name, value);

      const url = HttpUrl.get(builder.build().toString());
      expect(url).toEqual(builder.build());
      expect(url.newBuilder().build()).toEqual(url);
      for (const [name, value] of Object.entries(expected)) expect(url[name as keyof HttpUrl]).toEqual(value);
      expect(
        Array.from({ length: url.querySize }, (_, i) => [url.queryParameterName(i), url.queryParameterValue(i)]),
      ).toEqual(query);
    });
    fc.assert(property, SEEDED);
  });

  test('the fast path agrees with the full parser', () => {
    const authority = fc.constantFrom(
      'a',
      'a.b.',
      'a..b',
      'a:80',
      'a:443',
      'a:08',
      'a:65536',
      'xn--a-b',
      'A',
      'a'.repeat(64),
    );
    const rest = fc.oneof(fc.string({ maxLength: 4 }), pieces(...'/./a?&=', '%2e', '%2E'));
    const partsOf = (url: HttpUrl | null) => url && [`${url}`, url.host, url.port, url.encodedPath, url.encodedQuery];
    const property = fc.property(fc.constantFrom('http', 'https'), authority, rest, (scheme, host, path) => {
      const url = `${scheme}://${host}/${path}`;
      // Leading space is trimmed, and rules out the fast path.
      expect(partsOf(HttpUrl.parse(url))).toEqual(partsOf(HttpUrl.parse(` ${url}`)));
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });
});

test("a form's fields come back from another parser", async () => {
  const property = fc.asyncProperty(fc.array(fc.tuple(text, text)), async (fields) => {
    const form = fields.reduce((builder, [name, value]) => builder.add(name, value), new FormBody.Builder()).build();
    const content = (await contentOf(form)).readUtf8();
    expect([...new URLSearchParams(content)]).toEqual(fields);
    expect(form.contentLength()).toBe(content.length);
  });
  await fc.assert(property, SEEDED);
});

describe('multipart', () => {
  /** A source that delivers each chunk in a read of its own. */
  function arriving(chunks: ByteString[], close = () => {}): BufferedSource {
    const waiting = chunks.filter((it) => it.size > 0);
    const pending = new Buffer();
    const read = async (sink: Buffer, byteCount: number) => {
      if (pending.size === 0 && waiting.length > 0) pending.write(waiting.shift()!);
      return pending.read(sink, byteCount);
    };
    return Okio.buffer({ read, close, timeout: () => Timeout.NONE });
  }

  async function readAll(source: BufferedSource, boundary: string) {
    const parts = [];
    for await (const part of new MultipartReader(source, boundary)) {
      parts.push([part.headers.get('Id'), await part.body.readUtf8()]);
    }
    return parts;
  }

  test('parts come back as they were written, however the bytes arrive', async () => {
    const nearMisses = pieces('\r\n', '\r', '\n', '--', '-', 'b', 'é', '\r\n--b', 'x'.repeat(5000));
    const contents = fc.array(nearMisses, { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(contents, fc.integer({ min: 100, max: 9000 }), async (texts, chunkSize) => {
      const builder = new MultipartBody.Builder('bound');
      texts.forEach((content, i) => {
        const length = Promise.resolve(ByteString.encodeUtf8(content).size);
        const body = i % 2 ? bodyOf((sink) => sink.writeUtf8(content), { length }) : RequestBody.create(content);
        builder.addPart(Headers.of('Id', `${i}`), body);
      });
      const wire = await contentOf(builder.build());
      expect(await builder.build().contentLength()).toBe(wire.size);

      const chunks = [];
      while (wire.size > 0) chunks.push(wire.readByteString(Math.min(chunkSize, wire.size)));
      expect(await readAll(arriving(chunks), 'bound')).toEqual(texts.map((content, i) => [`${i}`, content]));
    });
    await fc.assert(property, { ...SEEDED, numRuns: 40 });
  });

  const MESSAGE = ByteString.encodeUtf8(
    'pre\r\n--ab \t\r\nId: é\r\n\r\n\r\n--a\r\r\n--ab\r\n\r\n\r\n--ab\r\n\r\n--ab\r\n--ab--',
  );
  const PARTS = [
    ['é', '\r\n--a\r'],
    [null, ''],
    [null, '--ab'],
  ];

  test('the reader gives the same parts at every split', async () => {
    for (let i = 0; i <= MESSAGE.size; i++) {
      expect(await readAll(arriving([MESSAGE.substring(0, i), MESSAGE.substring(i)]), 'ab')).toEqual(PARTS);
    }
    const bytes = Array.from(MESSAGE.toByteArray(), (byte) => ByteString.of(byte));
    expect(await readAll(arriving(bytes), 'ab')).toEqual(PARTS);
  });

  test('a message that is cut anywhere fails, and the loop closes its source', async () => {
    for (let size = 0; size < MESSAGE.size; size++) {
      const close = jest.fn();
      const failure = await readAll(arriving([MESSAGE.substring(0, size)], close), 'ab').catch((e) => e);
      expect(failure instanceof EOFException || failure.message === 'unexpected characters after boundary').toBe(true);
      expect(close).toHaveBeenCalledTimes(1);
    }
  });
});
