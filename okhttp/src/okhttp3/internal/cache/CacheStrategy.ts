import type { Request } from '../../Request';
import type { Response } from '../../Response';
import { HTTP_MOVED_TEMP, HTTP_TEMP_REDIRECT } from '../http/HttpStatusCodes';
import { toNonNegativeInt } from '../UtilCommon';

const CACHEABLE_BY_DEFAULT = new Set([200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501]);
const ONE_DAY_MILLIS = 24 * 60 * 60 * 1000;

/** Whether to use the network, the cache, both (a conditional request) or neither. */
export class CacheStrategy {
  constructor(
    readonly networkRequest: Request | null,
    readonly cacheResponse: Response | null,
  ) {}

  /** True if `response` may be stored. This is a private cache, so `s-maxage` plays no part. */
  static isCacheable(response: Response, request: Request): boolean {
    const caching = response.cacheControl;
    if (response.code === HTTP_MOVED_TEMP || response.code === HTTP_TEMP_REDIRECT) {
      const optedIn =
        response.header('Expires') !== null || caching.maxAgeSeconds !== -1 || caching.isPublic || caching.isPrivate;
      if (!optedIn) return false;
    } else if (!CACHEABLE_BY_DEFAULT.has(response.code)) {
      return false;
    }
    return !caching.noStore && !request.cacheControl.noStore;
  }
}

export namespace CacheStrategy {
  export class Factory {
    constructor(
      private readonly nowMillis: number,
      readonly request: Request,
      private readonly cacheResponse: Response | null,
    ) {}

    private isFreshnessLifetimeHeuristic(cached: Response): boolean {
      return cached.cacheControl.maxAgeSeconds === -1 && dateMillis(cached, 'Expires') === null;
    }

    compute(): CacheStrategy {
      const candidate = this.computeCandidate();
      const unsatisfiable = candidate.networkRequest !== null && this.request.cacheControl.onlyIfCached;
      return unsatisfiable ? new CacheStrategy(null, null) : candidate;
    }

    private computeCandidate(): CacheStrategy {
      const { request, cacheResponse: cached } = this;
      const requestCaching = request.cacheControl;
      if (
        cached === null ||
        (request.isHttps && cached.handshake === null) ||
        !CacheStrategy.isCacheable(cached, request) ||
        requestCaching.noCache ||
        this.hasConditions(request)
      ) {
        return new CacheStrategy(request, null);
      }

      const responseCaching = cached.cacheControl;
      const ageMillis = this.cacheResponseAge(cached);
      const freshMillis = Math.min(
        this.computeFreshnessLifetime(cached),
        millisOr(requestCaching.maxAgeSeconds, Infinity),
      );
      const minFreshMillis = millisOr(requestCaching.minFreshSeconds, 0);
      const maxStaleMillis = responseCaching.mustRevalidate ? 0 : millisOr(requestCaching.maxStaleSeconds, 0);

      if (!responseCaching.noCache && ageMillis + minFreshMillis < freshMillis + maxStaleMillis) {
        const builder = cached.newBuilder();
        if (ageMillis + minFreshMillis >= freshMillis)
          builder.addHeader('Warning', '110 HttpURLConnection "Response is stale"');
        if (ageMillis > ONE_DAY_MILLIS && this.isFreshnessLifetimeHeuristic(cached)) {
          builder.addHeader('Warning', '113 HttpURLConnection "Heuristic expiration"');
        }
        return new CacheStrategy(null, builder.build());
      }

      // Too old to serve as it is. With a validator, the server can confirm it and skip the body.
      const etag = cached.header('ETag');
      const dated = ['Last-Modified', 'Date'].find((name) => dateMillis(cached, name) !== null);
      const headers = request.headers.newBuilder();
      if (etag !== null) headers.addLenient('If-None-Match', etag);
      else if (dated !== undefined) headers.addLenient('If-Modified-Since', cached.header(dated)!);
      else return new CacheStrategy(request, null);
      return new CacheStrategy(request.newBuilder().headers(headers.build()).build(), cached);
    }

    /** How long `cached` is fresh for, from when it was served. */
    private computeFreshnessLifetime(cached: Response): number {
      const { maxAgeSeconds } = cached.cacheControl;
      if (maxAgeSeconds !== -1) return maxAgeSeconds * 1000;

      const served = dateMillis(cached, 'Date');
      const expires = dateMillis(cached, 'Expires');
      if (expires !== null) return Math.max(0, expires - (served ?? cached.receivedResponseAtMillis));

      // The usual guess is a tenth of the document's age, except for URLs with a query.
      const lastModified = dateMillis(cached, 'Last-Modified');
      if (lastModified === null || cached.request.url.query !== null) return 0;
      return Math.max(0, Math.floor(((served ?? cached.sentRequestAtMillis) - lastModified) / 10));
    }

    /** As in RFC 7234, section 4.2.3. */
    private cacheResponseAge(cached: Response): number {
      const { sentRequestAtMillis: sent, receivedResponseAtMillis: received } = cached;
      const apparentAge = received - (dateMillis(cached, 'Date') ?? received);
      const receivedAge = Math.max(0, apparentAge, toNonNegativeInt(cached.header('Age'), 0) * 1000);
      return receivedAge + Math.max(0, received - sent) + Math.max(0, this.nowMillis - received);
    }

    /** A request with conditions of its own is for the caller's cache, not this one. */
    private hasConditions(request: Request): boolean {
      return request.header('If-Modified-Since') !== null || request.header('If-None-Match') !== null;
    }
  }
}

function dateMillis(response: Response, name: string): number | null {
  return response.headers.getDate(name)?.getTime() ?? null;
}

function millisOr(seconds: number, unset: number): number {
  return seconds === -1 ? unset : seconds * 1000;
}
