import { IOException, ProtocolException } from '@okhttp-ts/okio';
import { Authenticator } from '../../okhttp3/Authenticator';
import { CacheControl } from '../../okhttp3/CacheControl';
import { CookieJar } from '../../okhttp3/CookieJar';
import { Headers } from '../../okhttp3/Headers';
import type { Interceptor } from '../../okhttp3/Interceptor';
import { HttpMethod } from '../../okhttp3/internal/http/HttpMethod';
import { stripBody } from '../../okhttp3/internal/UnreadableResponseBody';
import type { Request } from '../../okhttp3/Request';
import type { Response } from '../../okhttp3/Response';
import { decode } from './decoding';
import { FetchOptions } from './FetchOptions';
import { redirectRequest } from './redirects';
import { refererHeader } from './referrer';

const MAX_REDIRECTS = 20;
const CONDITIONS = ['If-Modified-Since', 'If-None-Match', 'If-Unmodified-Since', 'If-Match', 'If-Range'];

/**
 * Follows redirects, uses the cache and decodes by fetch's rules. It is the last application
 * interceptor, so one fetch is one call, and the client's own interceptors see a decoded, final response.
 */
export const FetchInterceptor: Interceptor = {
  async intercept(original) {
    const options = original.call().tag(FetchOptions)!;
    const chain =
      options.credentials === 'omit'
        ? original.withCookieJar(CookieJar.NO_COOKIES).withAuthenticator(Authenticator.NONE)
        : original;

    let request = chain.request();
    let prior: Response | null = null;
    for (let redirects = 0; ; redirects++) {
      let response = await proceed(chain, request, options);
      try {
        if (prior !== null) response = response.newBuilder().priorResponse(prior).build();
        const next = redirectRequest(request, response, options.redirect);
        if (next === null || (next.isHttps !== request.isHttps && !chain.followSslRedirects)) {
          const decoded = decode(response);
          options.redirected = prior !== null;
          options.encodedHeaders = decoded === response ? null : response.headers;
          return decoded;
        }
        if (redirects === MAX_REDIRECTS) throw new ProtocolException('redirect count exceeded');
        request = next;
      } catch (e) {
        await response.close();
        throw e;
      }
      await response.close();
      prior = stripBody(response);
    }
  },
};

function proceed(chain: Interceptor.Chain, userRequest: Request, options: FetchOptions): Promise<Response> {
  const conditional = options.cache === 'default' && CONDITIONS.some((name) => userRequest.header(name) !== null);
  const mode = conditional ? 'no-store' : options.cache;
  const request = withDefaultHeaders(userRequest, options, mode);
  if (mode === 'force-cache' || mode === 'only-if-cached') return preferCache(chain, request, mode === 'force-cache');
  // A write has to reach the cache even so, to evict what it makes obsolete.
  const bypass = mode === 'no-store' && chain.cache !== null && !HttpMethod.invalidatesCache(request.method);
  return (bypass ? chain.withCache(null) : chain).proceed(request);
}

function withDefaultHeaders(request: Request, options: FetchOptions, cacheMode: FetchOptions['cache']): Request {
  const all = request.headers.namesAndValues.slice();
  const addIfAbsent = (name: string, value: string | null): void => {
    if (value !== null && request.header(name) === null) all.push(name, value);
  };

  addIfAbsent('Accept', '*/*');
  const encodings = request.isHttps ? 'br, gzip, deflate' : 'gzip, deflate';
  addIfAbsent('Accept-Encoding', request.header('Range') === null ? encodings : 'identity');
  if (options.referrer !== null) {
    addIfAbsent('Referer', refererHeader(options.referrer, options.referrerPolicy, request.url));
  }
  if (cacheMode === 'no-cache') addIfAbsent('Cache-Control', 'max-age=0');
  if (cacheMode === 'no-store' || cacheMode === 'reload') {
    addIfAbsent('Pragma', 'no-cache');
    addIfAbsent('Cache-Control', 'no-cache');
  }
  return request.newBuilder().headers(new Headers(all)).build();
}

/** Asks the cache alone first, so that a server never sees the directives that allow a stale answer. */
async function preferCache(chain: Interceptor.Chain, request: Request, mayUseNetwork: boolean): Promise<Response> {
  if (chain.cache !== null && HttpMethod.isCacheable(request.method)) {
    const cached = await chain.proceed(request.newBuilder().cacheControl(CacheControl.FORCE_CACHE).build());
    if (cached.cacheResponse !== null) return cached;
    await cached.close();
  }
  if (!mayUseNetwork) throw new IOException('only if cached');
  return chain.proceed(request);
}
