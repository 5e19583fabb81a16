import type { HttpUrl } from '../../okhttp3/HttpUrl';
import type { FetchOptions } from './FetchOptions';

const MAX_REFERRER_LENGTH = 4096;

/** As much of `referrer` as `policy` lets `target` see. */
export function refererHeader(referrer: URL, policy: FetchOptions['referrerPolicy'], target: HttpUrl): string | null {
  if (referrer.origin === 'null') return null;
  const origin = `${referrer.origin}/`;
  const whole = referrer.origin + referrer.pathname + referrer.search;
  const full = whole.length > MAX_REFERRER_LENGTH ? origin : whole;
  const sameOrigin = referrer.origin === target.toUrl().origin;
  const downgrade = referrer.protocol === 'https:' && !target.isHttps;
  switch (policy) {
    case 'no-referrer':
      return null;
    case 'unsafe-url':
      return full;
    case 'origin':
      return origin;
    case 'same-origin':
      return sameOrigin ? full : null;
    case 'origin-when-cross-origin':
      return sameOrigin ? full : origin;
    case 'no-referrer-when-downgrade':
      return downgrade ? null : full;
    case 'strict-origin':
      return downgrade ? null : origin;
    default:
      return downgrade ? null : sameOrigin ? full : origin;
  }
}
