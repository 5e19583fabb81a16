import { wrongType } from '@okhttp-ts/okio/internal';
import type { Headers } from '../../okhttp3/Headers';
import { checkSignal } from '../../okhttp3/internal/node/abort';
import { TOKEN } from './headers';

/** The options of fetch, with those that Node's typings leave out. */
export interface FetchInit extends RequestInit {
  cache?: 'default' | 'no-store' | 'reload' | 'no-cache' | 'force-cache' | 'only-if-cached';
}

const CHOICES = {
  redirect: ['follow', 'manual', 'error'],
  cache: ['default', 'no-store', 'reload', 'no-cache', 'force-cache', 'only-if-cached'],
  credentials: ['same-origin', 'include', 'omit'],
  mode: ['cors', 'same-origin', 'no-cors'],
  duplex: ['half'],
  referrerPolicy: [
    '',
    'no-referrer',
    'no-referrer-when-downgrade',
    'same-origin',
    'origin',
    'strict-origin',
    'origin-when-cross-origin',
    'strict-origin-when-cross-origin',
    'unsafe-url',
  ],
} as const;

type Choice<K extends keyof typeof CHOICES> = (typeof CHOICES)[K][number];

/**
 * The checked options of one fetch: what `new Request(input, init)` would hold, at a fraction of its
 * cost. It travels with the call as a tag, and brings back what only the interceptor sees.
 */
export class FetchOptions {
  readonly method: string;
  readonly redirect: Choice<'redirect'>;
  readonly cache: Choice<'cache'>;
  readonly credentials: Choice<'credentials'>;
  readonly referrerPolicy: Choice<'referrerPolicy'>;
  readonly referrer: URL | null;
  readonly integrity: string;
  readonly signal: AbortSignal | null;

  redirected = false;
  /** The response's headers before its body was decoded. Null if it was not. */
  encodedHeaders: Headers | null = null;

  constructor(request: Request | null, init: FetchInit) {
    if (typeof init !== 'object') throw wrongType('init', 'an object', init);
    this.method = normalizeMethod(String(init.method ?? request?.method ?? 'GET'));
    this.redirect = choose('redirect', init.redirect ?? request?.redirect);
    this.cache = choose('cache', init.cache ?? request?.cache);
    this.credentials = choose('credentials', init.credentials ?? request?.credentials);
    this.referrerPolicy = choose('referrerPolicy', init.referrerPolicy ?? request?.referrerPolicy);
    const referrer = init.referrer ?? (request as { referrer?: string } | null)?.referrer ?? '';
    this.referrer = referrer === '' || referrer === 'about:client' ? null : new URL(referrer);
    this.integrity = String(init.integrity ?? request?.integrity ?? '');
    this.signal = checkSignal(init.signal === undefined ? request?.signal : init.signal);

    choose('duplex', init.duplex);
    const mode = choose('mode', init.mode ?? request?.mode);
    if (this.cache === 'only-if-cached' && mode !== 'same-origin') {
      throw new TypeError("'only-if-cached' can be set only with 'same-origin' mode");
    }
  }

  toString(): string {
    return 'fetch';
  }
}

/** The first choice is the default. */
function choose<K extends keyof typeof CHOICES>(name: K, value: unknown): Choice<K> {
  const choices: readonly unknown[] = CHOICES[name];
  if (value !== undefined && !choices.includes(value)) {
    throw new TypeError(`${name} must be one of '${choices.join("', '")}' but was '${String(value)}'`);
  }
  return (value ?? choices[0]) as Choice<K>;
}

function normalizeMethod(method: string): string {
  if (method === 'GET' || method === 'POST') return method;
  if (!TOKEN.test(method)) throw new TypeError(`'${method}' is not a valid HTTP method.`);
  if (/^(connect|trace|track)$/i.test(method)) throw new TypeError(`'${method}' HTTP method is unsupported.`);
  return /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : method;
}
