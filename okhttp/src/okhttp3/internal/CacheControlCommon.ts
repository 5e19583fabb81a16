import { IllegalArgumentException, TimeUnit } from '@okhttp-ts/okio';
import { requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import type { CacheControl } from '../CacheControl';
import type { Headers } from '../Headers';
import { equalsIgnoreCase, trim } from './strings';
import { delimiterOffset, indexOfNonWhitespace, toNonNegativeInt } from './UtilCommon';

const MAX_INT = 0x7fffffff;

/** The state of a `CacheControl` while it is being built or parsed. */
export interface Directives {
  noCache: boolean;
  noStore: boolean;
  maxAgeSeconds: number;
  sMaxAgeSeconds: number;
  isPrivate: boolean;
  isPublic: boolean;
  mustRevalidate: boolean;
  maxStaleSeconds: number;
  minFreshSeconds: number;
  onlyIfCached: boolean;
  noTransform: boolean;
  immutable: boolean;
  /** The header that these came from, if it was the only one. */
  headerValue: string | null;
}

export function noDirectives(): Directives {
  return {
    noCache: false,
    noStore: false,
    maxAgeSeconds: -1,
    sMaxAgeSeconds: -1,
    isPrivate: false,
    isPublic: false,
    mustRevalidate: false,
    maxStaleSeconds: -1,
    minFreshSeconds: -1,
    onlyIfCached: false,
    noTransform: false,
    immutable: false,
    headerValue: null,
  };
}

export function commonToString(it: CacheControl): string {
  return [
    it.noCache && 'no-cache',
    it.noStore && 'no-store',
    it.maxAgeSeconds !== -1 && `max-age=${it.maxAgeSeconds}`,
    it.sMaxAgeSeconds !== -1 && `s-maxage=${it.sMaxAgeSeconds}`,
    it.isPrivate && 'private',
    it.isPublic && 'public',
    it.mustRevalidate && 'must-revalidate',
    it.maxStaleSeconds !== -1 && `max-stale=${it.maxStaleSeconds}`,
    it.minFreshSeconds !== -1 && `min-fresh=${it.minFreshSeconds}`,
    it.onlyIfCached && 'only-if-cached',
    it.noTransform && 'no-transform',
    it.immutable && 'immutable',
  ]
    .filter(Boolean)
    .join(', ');
}

/** Checks a duration, and returns its whole seconds clamped to 32 bits. */
export function commonToSeconds(name: string, duration: number, timeUnit: TimeUnit): number {
  requireNumber(name, duration);
  if (!(timeUnit instanceof TimeUnit)) throw wrongType('timeUnit', 'a TimeUnit', timeUnit);
  if (duration < 0) throw new IllegalArgumentException(`${name} < 0: ${duration}`);
  return Math.min(timeUnit.toSeconds(duration), MAX_INT);
}

export function commonParse(headers: Headers): Directives {
  if (typeof headers?.size !== 'number') throw wrongType('headers', 'Headers', headers);
  const result = noDirectives();
  let first = true;
  for (let i = 0; i < headers.size; i++) {
    const isCacheControl = equalsIgnoreCase(headers.name(i), 'Cache-Control');
    if (!isCacheControl && !equalsIgnoreCase(headers.name(i), 'Pragma')) continue;
    result.headerValue = isCacheControl && first ? headers.value(i) : null;
    first = false;
    readDirectives(headers.value(i), result);
  }
  return result;
}

function readDirectives(value: string, result: Directives): void {
  for (let pos = 0; pos < value.length;) {
    const nameEnd = delimiterOffset(value, '=,;', pos);
    const name = trim(value.slice(pos, nameEnd));
    pos = nameEnd + 1;

    let parameter: string | null = null;
    if (value[nameEnd] === '=') {
      const start = indexOfNonWhitespace(value, pos);
      if (value[start] === '"') {
        // Upstream throws if the quote is never closed. Here the parameter runs to the end.
        pos = delimiterOffset(value, '"', start + 1);
        parameter = value.slice(start + 1, pos++);
      } else {
        pos = delimiterOffset(value, ',;', start);
        parameter = trim(value.slice(start, pos));
      }
    }
    applyDirective(name, parameter, result);
  }
}

function applyDirective(name: string, parameter: string | null, result: Directives): void {
  if (equalsIgnoreCase(name, 'no-cache')) result.noCache = true;
  else if (equalsIgnoreCase(name, 'no-store')) result.noStore = true;
  else if (equalsIgnoreCase(name, 'max-age')) result.maxAgeSeconds = toNonNegativeInt(parameter, -1);
  else if (equalsIgnoreCase(name, 's-maxage')) result.sMaxAgeSeconds = toNonNegativeInt(parameter, -1);
  else if (equalsIgnoreCase(name, 'private')) result.isPrivate = true;
  else if (equalsIgnoreCase(name, 'public')) result.isPublic = true;
  else if (equalsIgnoreCase(name, 'must-revalidate')) result.mustRevalidate = true;
  else if (equalsIgnoreCase(name, 'max-stale')) result.maxStaleSeconds = toNonNegativeInt(parameter, MAX_INT);
  else if (equalsIgnoreCase(name, 'min-fresh')) result.minFreshSeconds = toNonNegativeInt(parameter, -1);
  else if (equalsIgnoreCase(name, 'only-if-cached')) result.onlyIfCached = true;
  else if (equalsIgnoreCase(name, 'no-transform')) result.noTransform = true;
  else if (equalsIgnoreCase(name, 'immutable')) result.immutable = true;
}
