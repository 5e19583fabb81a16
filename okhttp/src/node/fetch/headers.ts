import { isUtf8 } from 'node:buffer';
import { ProtocolException } from '@okhttp-ts/okio';
import { lazy, NodeBuffer, wrongType } from '@okhttp-ts/okio/internal';
import { Headers as OkHeaders } from '../../okhttp3/Headers';

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NON_ASCII = /[^\0-\x7f]/;
const FRAMING_HEADERS = ['Transfer-Encoding', 'Keep-Alive', 'Upgrade', 'Expect'];

/** Checks and combines request headers by fetch's rules. An error names the header, but never shows its value. */
export function requestHeaders(init: RequestInit['headers']): OkHeaders.Builder {
  const result = new OkHeaders.Builder();
  if (init === undefined) return result;
  if (typeof init !== 'object' || init === null) throw wrongType('headers', 'Headers, an array or an object', init);

  for (const entry of Symbol.iterator in init ? (init as Iterable<Iterable<unknown>>) : Object.entries(init)) {
    const pair = typeof entry === 'object' && entry !== null ? [...entry] : [];
    if (pair.length !== 2) throw new TypeError('each of headers must be a name and a value');
    const name = String(pair[0]);
    if (!TOKEN.test(name)) throw new TypeError(`${JSON.stringify(name.split(':')[0])} is an invalid header name`);
    const value = trimWhitespace(String(pair[1]));
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) throw new TypeError(`The value of header ${name} is invalid`);

    const earlier = result.get(name);
    const separator = earlier !== null && name.toLowerCase() === 'cookie' ? '; ' : ', ';
    const text = fromByteString(value);
    result.removeAll(name).namesAndValues.push(name, earlier === null ? text : earlier + separator + text);
  }
  return result.removeAll('Host');
}

/** As in Node's fetch, how a message is framed is not the caller's to say. */
export function checkFraming(headers: OkHeaders.Builder): void {
  const refused = FRAMING_HEADERS.find((name) => headers.get(name) !== null);
  if (refused !== undefined) throw new ProtocolException(`invalid ${refused.toLowerCase()} header`);
  if (!/^(close|keep-alive)$/i.test(headers.get('Connection') ?? 'close')) {
    throw new ProtocolException('invalid connection header');
  }
}

/** The read-only `Headers` of a response. A field that `Headers` cannot hold is left out. */
export function responseHeaders(headers: Iterable<[string, string]>): Headers {
  const pairs: [string, string][] = [];
  for (const [name, value] of headers) {
    if (TOKEN.test(name) && !/[\0\r\n]/.test(value)) pairs.push([name, toByteString(value)]);
  }
  return Object.defineProperties(new Headers(pairs), immutable());
}

const immutable = lazy(() => {
  const refuse = {
    value(): never {
      throw new TypeError('immutable');
    },
    writable: true,
    configurable: true,
  };
  return { append: refuse, set: refuse, delete: refuse };
});

// To fetch a header is a string of bytes, and to OkHttp it is UTF-8.

export function toByteString(text: string): string {
  return NON_ASCII.test(text) ? NodeBuffer.from(text).toString('latin1') : text;
}

function fromByteString(value: string): string {
  if (!NON_ASCII.test(value)) return value;
  const bytes = NodeBuffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

function trimWhitespace(value: string): string {
  let start = 0;
  let end = value.length;
  while (start < end && ' \t\r\n'.includes(value[start])) start++;
  while (end > start && ' \t\r\n'.includes(value[end - 1])) end--;
  return value.slice(start, end);
}
