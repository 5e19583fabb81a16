import { Charset, FormBody } from '@okhttp-ts/okhttp';
import { contentOf } from '../../support/requestBodies';

const form = () => new FormBody.Builder();

async function expectContent(builder: FormBody.Builder, expected: string) {
  const body = builder.build();
  expect(body.contentLength()).toBe(expected.length);
  expect((await contentOf(body)).readUtf8()).toBe(expected);
}

describe('okhttp3.FormBodyTest', () => {
  test('urlEncoding', async () => {
    const fields = [
      ['a+=& b', 'c+=& d', 'a%2B%3D%26+b', 'c%2B%3D%26+d'],
      ['space, the', 'final frontier', 'space%2C+the', 'final+frontier'],
      ['%25', '%25', '%2525', '%2525'],
    ];
    const builder = fields.reduce((result, [name, value]) => result.add(name, value), form());
    const body = builder.build();
    expect(body.size).toBe(3);
    fields.forEach((field, i) => {
      (['name', 'value', 'encodedName', 'encodedValue'] as const).forEach((it, j) =>
        expect(body[it](i)).toBe(field[j]),
      );
    });
    expect(body.contentType().toString()).toBe('application/x-www-form-urlencoded');
    await expectContent(builder, fields.map((field) => field.slice(2).join('=')).join('&'));
  });

  test('addEncoded', () => {
    const builder = form().addEncoded('a+=& b', 'c+=& d').addEncoded('e+=& f', 'g+=& h').addEncoded('%25', '%25');
    return expectContent(builder, 'a+%3D%26+b=c+%3D%26+d&e+%3D%26+f=g+%3D%26+h&%25=%25');
  });

  test('encodedPair', () => expectContent(form().add('sim', 'ple'), 'sim=ple'));

  test('encodeMultiplePairs', () => {
    return expectContent(form().add('sim', 'ple').add('hey', 'there').add('help', 'me'), 'sim=ple&hey=there&help=me');
  });

  test('buildEmptyForm', () => expectContent(form(), ''));

  test('characterEncoding', async () => {
    const special: Record<string, string> = { ' ': '+', '\x80': '%C2%80', '\xff': '%C3%BF' };
    for (const code of [...Array(129).keys(), 255]) {
      const char = String.fromCharCode(code);
      const escaped = /[\w*.-]/.test(char) ? char : `%${code.toString(16).toUpperCase().padStart(2, '0')}`;
      await expectContent(form().add('a', `b${char}c`), `a=b${special[char] ?? escaped}c`);
    }
  });

  test('manualCharset', () =>
    expectContent(new FormBody.Builder(Charset.ISO_8859_1).add('name', 'Nicolás'), 'name=Nicol%E1s'));
});
