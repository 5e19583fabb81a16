import {
  type Awaitable,
  Buffer,
  type BufferedSource,
  Charset,
  IllegalArgumentException,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  type Source,
  System,
  type TimeUnit,
} from '@okhttp-ts/okio';
import { BULK_READ_SIZE, isPromise, requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import type { HttpUrl } from '../HttpUrl';
import type { Response } from '../Response';
import { toLongOrDefault, UNICODE_BOMS } from './UtilCommon';

export function toHostHeader(url: HttpUrl, includeDefaultPort = false): string {
  const host = url.host.includes(':') ? `[${url.host}]` : url.host;
  return includeDefaultPort || url.port !== (url.isHttps ? 443 : 80) ? `${host}:${url.port}` : host;
}

/** Consumes a byte-order mark, if there is one, and returns the charset to read the rest with. */
export async function readBomAsCharset(source: BufferedSource, defaultCharset: Charset): Promise<Charset> {
  const index = await source.select(UNICODE_BOMS());
  if (index === -1) return defaultCharset;
  return [Charset.UTF_8, Charset.UTF_16BE, Charset.UTF_32LE, Charset.UTF_16LE, Charset.UTF_32BE][index];
}

/** Returns whole milliseconds. */
export function checkDuration(name: string, duration: number, unit: TimeUnit): number {
  requireNumber(name, duration);
  if (typeof unit?.toMillis !== 'function') throw wrongType('unit', 'a TimeUnit', unit);
  if (duration < 0) throw new IllegalStateException(`${name} < 0`);
  const millis = unit.toMillis(duration);
  if (millis > 0x7fffffff) throw new IllegalArgumentException(`${name} too large`);
  if (millis === 0 && duration > 0) throw new IllegalArgumentException(`${name} too small`);
  return millis;
}

export function canReuseConnectionFor(url: HttpUrl, other: HttpUrl): boolean {
  return url.host === other.host && url.port === other.port && url.scheme === other.scheme;
}

/** Reads `source` to its end. Returns false if that takes longer than `duration`. */
export function skipAll(source: Source, duration: number, unit: TimeUnit): Awaitable<boolean> {
  return drain(source, unit.toNanos(duration), InterruptedIOException);
}

/** Like `skipAll`, but any I/O failure gives false. It is synchronous if the rest has already arrived. */
export function discard(source: Source, timeout: number, unit: TimeUnit): Awaitable<boolean> {
  return drain(source, unit.toNanos(timeout), IOException);
}

function drain(source: Source, nanos: number, tolerated: typeof IOException): Awaitable<boolean> {
  const timeout = source.timeout();
  const original = timeout.hasDeadline() ? timeout.deadlineNanoTime() : Infinity;
  timeout.deadlineNanoTime(Math.min(original, System.nanoTime() + nanos));
  const restore = (): void =>
    void (original === Infinity ? timeout.clearDeadline() : timeout.deadlineNanoTime(original));
  const failed = (e: unknown): false => {
    restore();
    if (e instanceof tolerated) return false;
    throw e;
  };

  const skipped = new Buffer();
  const read = (): Awaitable<number> => {
    skipped.clear();
    return source.read(skipped, BULK_READ_SIZE);
  };
  const finish = async (pending: Promise<number>): Promise<boolean> => {
    for (let count = await pending; count !== -1;) count = await read();
    restore();
    return true;
  };
  try {
    for (let count = read(); count !== -1; count = read()) {
      if (isPromise(count)) return finish(count).catch(failed);
    }
  } catch (e) {
    return failed(e);
  }
  restore();
  return true;
}

/** Returns -1 if the header is absent or malformed. */
export function headersContentLength(response: Response): number {
  const value = response.headers.get('Content-Length');
  return value === null ? -1 : toLongOrDefault(value, -1);
}

export const okHttpName = 'OkHttp';
