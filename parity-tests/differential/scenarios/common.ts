// Shorthand that several areas share.
import type { Body, Call, HeaderLines, Login, Reply, Settings, Transport } from '../Scenario';

/** HTTP/1.1 and HTTP/2. */
export const BOTH: Transport[] = ['http', 'h2c'];
export const SECURE: Transport[] = ['https', 'h2'];
export const EVERY: Transport[] = [...BOTH, ...SECURE];

export const OK: Reply = { body: 'ok' };
export const TEXT: Body = { type: 'text/plain', content: 'payload' };
export const ONE_SHOT: Body = { writes: ['once'], oneShot: true };
export const JESSE: Login = { user: 'jesse', password: 'secret', attempts: 1 };
export const CACHE: Settings = { cache: 1_000_000 };

export const GET: Call = { url: '/' };
export const POST: Call = { url: '/', body: TEXT };

export function get(url: string, ...headers: HeaderLines): Call {
  return { url, headers };
}

/** A call of `method`, with a body if the method can have one. */
export function call(method: string, url = '/'): Call {
  return { url, method, body: method === 'GET' || method === 'HEAD' ? undefined : TEXT };
}

export function redirect(location: string, code = 302, ...headers: HeaderLines): Reply {
  return { code, headers: [`Location: ${location}`, ...headers] };
}

export function times<T>(count: number, item: T): T[] {
  return Array.from({ length: count }, () => item);
}

/** One scenario, or several, for each entry of a table. */
export function table<V, T>(rows: Record<string, V>, scenario: (name: string, value: V) => T | T[]): T[] {
  return Object.entries(rows).flatMap(([name, value]) => scenario(name, value));
}
