import { TimeUnit } from '@okhttp-ts/okio';
import { INSPECT } from '@okhttp-ts/okio/internal';
import type { Headers } from './Headers';
import {
  commonParse,
  commonToSeconds,
  commonToString,
  type Directives,
  noDirectives,
} from './internal/CacheControlCommon';

/** The directives of a request's or a response's `Cache-Control` header. An absent duration is -1. */
export class CacheControl {
  /** The response must be validated with the server before it is reused. It may still be stored. */
  readonly noCache: boolean;
  readonly noStore: boolean;
  /** How long the response stays fresh, or -1 if the directive is absent. */
  readonly maxAgeSeconds: number;
  /** The max age for shared caches, which OkHttp's own cache ignores. */
  readonly sMaxAgeSeconds: number;
  readonly isPrivate: boolean;
  readonly isPublic: boolean;
  readonly mustRevalidate: boolean;
  /** How stale a response the request accepts, or -1 if the directive is absent. */
  readonly maxStaleSeconds: number;
  /** How long a response must yet stay fresh, or -1 if the directive is absent. */
  readonly minFreshSeconds: number;
  /** The network must not be used. */
  readonly onlyIfCached: boolean;
  readonly noTransform: boolean;
  readonly immutable: boolean;
  private headerValue: string | null;

  /** @internal */
  constructor(directives: Directives) {
    this.noCache = directives.noCache;
    this.noStore = directives.noStore;
    this.maxAgeSeconds = directives.maxAgeSeconds;
    this.sMaxAgeSeconds = directives.sMaxAgeSeconds;
    this.isPrivate = directives.isPrivate;
    this.isPublic = directives.isPublic;
    this.mustRevalidate = directives.mustRevalidate;
    this.maxStaleSeconds = directives.maxStaleSeconds;
    this.minFreshSeconds = directives.minFreshSeconds;
    this.onlyIfCached = directives.onlyIfCached;
    this.noTransform = directives.noTransform;
    this.immutable = directives.immutable;
    this.headerValue = directives.headerValue;
  }

  toString(): string {
    return (this.headerValue ??= commonToString(this));
  }

  /** @internal */
  [INSPECT](): string {
    return `CacheControl(${this.toString()})`;
  }
}

export namespace CacheControl {
  /** Builds a request's directives. Durations are milliseconds unless a unit is given, and are cut to whole seconds. */
  export class Builder {
    private readonly directives = noDirectives();

    /** Accepts a cached response only once the server has validated it. */
    noCache(): this {
      this.directives.noCache = true;
      return this;
    }

    /** Keeps the response out of every cache. */
    noStore(): this {
      this.directives.noStore = true;
      return this;
    }

    /** Accepts only a cached response. Without one, the response is a 504. */
    onlyIfCached(): this {
      this.directives.onlyIfCached = true;
      return this;
    }

    noTransform(): this {
      this.directives.noTransform = true;
      return this;
    }

    immutable(): this {
      this.directives.immutable = true;
      return this;
    }

    /** Refuses a cached response that is older than this. */
    maxAge(maxAge: number, timeUnit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this.directives.maxAgeSeconds = commonToSeconds('maxAge', maxAge, timeUnit);
      return this;
    }

    /** Accepts a cached response that has been stale for up to this long. */
    maxStale(maxStale: number, timeUnit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this.directives.maxStaleSeconds = commonToSeconds('maxStale', maxStale, timeUnit);
      return this;
    }

    /** Refuses a cached response that will be stale sooner than this. */
    minFresh(minFresh: number, timeUnit: TimeUnit = TimeUnit.MILLISECONDS): this {
      this.directives.minFreshSeconds = commonToSeconds('minFresh', minFresh, timeUnit);
      return this;
    }

    build(): CacheControl {
      return new CacheControl(this.directives);
    }
  }

  /** Always asks the server. */
  export const FORCE_NETWORK: CacheControl = new Builder().noCache().build();

  /** Uses only the cache, however stale it is. */
  export const FORCE_CACHE: CacheControl = new Builder().onlyIfCached().maxStale(Infinity).build();

  /** Reads the `Cache-Control` and `Pragma` headers. */
  export function parse(headers: Headers): CacheControl {
    return new CacheControl(commonParse(headers));
  }
}
