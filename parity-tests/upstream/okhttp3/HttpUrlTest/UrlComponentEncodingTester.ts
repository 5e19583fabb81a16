import { HttpUrl } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { from, parse } from './fixture';

export type Encoding = 'identity' | 'percent' | 'forbidden' | 'punycode' | 'skip';

export const NON_PRINTABLE_ASCII = [...Array(0x20).keys(), 0x7f]
  .map((code) => String.fromCharCode(code))
  .join('')
  .replace(/[\t\n\f\r]/g, '');

/** Characters of two, three and four bytes. */
export const NON_ASCII = '\u01a5\u2202\u{1d11e}';

interface Component {
  urlString(value: string): string;
  encodedValue(url: HttpUrl): string;
  set(builder: HttpUrl.Builder, value: string): HttpUrl.Builder;
  get(url: HttpUrl): string;
  canonicalize?(value: string): string;
  /** What `toUri` escapes in addition. */
  escapeForUri: string;
}

const inner = (text: string | null, start = 1, end = -1) => text!.slice(start, end);

export const COMPONENTS = {
  user: {
    urlString: (value) => `http://${value}@example.com/`,
    encodedValue: (url) => url.encodedUsername,
    set: (builder, value) => builder.username(value),
    get: (url) => url.username,
    escapeForUri: '',
  },
  password: {
    urlString: (value) => `http://:${value}@example.com/`,
    encodedValue: (url) => url.encodedPassword,
    set: (builder, value) => builder.password(value),
    get: (url) => url.password,
    escapeForUri: '',
  },
  host: {
    urlString: (value) => `http://a${value}z.com/`,
    encodedValue: (url) => inner(url.host, 1, -5),
    set: (builder, value) => builder.host(`a${value}z.com`),
    get: (url) => inner(url.host, 1, -5),
    canonicalize: (value) => value.toLowerCase(),
    escapeForUri: '',
  },
  path: {
    urlString: (value) => `http://example.com/a${value}z/`,
    encodedValue: (url) => inner(url.encodedPath, 2, -2),
    set: (builder, value) => builder.addPathSegment(`a${value}z`),
    get: (url) => inner(url.pathSegments[0]),
    escapeForUri: '[]',
  },
  query: {
    urlString: (value) => `http://example.com/?a${value}z`,
    encodedValue: (url) => inner(url.encodedQuery),
    set: (builder, value) => builder.query(`a${value}z`),
    get: (url) => inner(url.query),
    escapeForUri: '\\^`{|}',
  },
  queryValue: {
    urlString: (value) => `http://example.com/?q=a${value}z`,
    encodedValue: (url) => inner(url.encodedQuery, 3),
    set: (builder, value) => builder.addQueryParameter('q', `a${value}z`),
    get: (url) => inner(url.queryParameter('q')),
    escapeForUri: '\\^`{|}',
  },
  fragment: {
    urlString: (value) => `http://example.com/#a${value}z`,
    encodedValue: (url) => inner(url.encodedFragment),
    set: (builder, value) => builder.fragment(`a${value}z`),
    get: (url) => inner(url.fragment),
    escapeForUri: ' "#<>\\^`{|}',
  },
} satisfies Record<string, Component>;

/** Checks how one part of a URL treats every ASCII character and a few others. `overrides` lists the unusual ones. */
export function testComponent(component: Component, overrides: Partial<Record<Encoding, string>>) {
  const usual = {
    identity: String.fromCharCode(...Array(0x80).keys()),
    percent: `${NON_PRINTABLE_ASCII} "#<>?\`${NON_ASCII}`,
    skip: '\t\n\f\r',
  };
  const encodings = new Map<string, string>();
  for (const [encoding, chars] of [...Object.entries(usual), ...Object.entries(overrides)]) {
    for (const char of chars) encodings.set(char, encoding);
  }
  for (const [char, encoding] of encodings) testCharacter(component, char, encoding as Encoding);
}

function testCharacter(component: Component, char: string, encoding: Encoding) {
  const compose = () => component.set(from(), char).build();
  if (encoding === 'forbidden') return expect(compose).toThrow(IllegalArgumentException);
  if (encoding === 'punycode') return expect(compose().host).toMatch(/^xn--/);

  const canonical = component.canonicalize ?? ((value) => value);
  expect(component.get(compose())).toBe(canonical(char));
  if (encoding === 'skip') return;

  const encoded = encoding === 'percent' ? Buffer.from(char).toString('hex').toUpperCase().replace(/../g, '%$&') : char;
  const url = parse(component.urlString(encoded));
  expect(component.encodedValue(url)).toBe(canonical(encoded));
  expect(component.encodedValue(parse(component.urlString(char)))).toBe(canonical(encoded));

  // A WHATWG URL escapes more of a fragment than java.net.URL does, so there the decoded values are compared.
  const viaUrl = HttpUrl.get(url.toUrl())!;
  if (component === COMPONENTS.fragment) expect(viaUrl.fragment).toBe(url.fragment);
  else expect(viaUrl).toEqual(url);

  if (char === '%') return;
  expect(component.get(HttpUrl.get(url.toUri())!)).toBe(component.get(url));
  if (component.escapeForUri.includes(char)) expect(url.toUriString()).not.toBe(url.toString());
  else expect(url.toUriString()).toBe(url.toString());
}
