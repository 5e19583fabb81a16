import {
  type Buffer,
  type BufferedSink,
  type BufferedSource,
  IOException,
  Okio,
  type Source,
  System,
  type Timeout,
  TimeUnit,
} from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';
import { reportUncaught } from '../../../java/uncaught';
import { Headers } from '../../Headers';
import { Protocol } from '../../Protocol';
import type { Request } from '../../Request';
import { Response } from '../../Response';
import { ExchangeCodec } from '../http/ExchangeCodec';
import { promisesBody } from '../http/HttpHeaders';
import { HttpMethod } from '../http/HttpMethod';
import { HTTP_GATEWAY_TIMEOUT, HTTP_NOT_MODIFIED } from '../http/HttpStatusCodes';
import type { BuiltInInterceptor, RealInterceptorChain } from '../http/RealInterceptorChain';
import { RealResponseBody } from '../http/RealResponseBody';
import { withAbortableBody } from '../node/abortableBody';
import { stripBody } from '../UnreadableResponseBody';
import { closeQuietly, ignoreIoExceptions } from '../UtilCommon';
import { discard } from '../UtilJvm';
import type { CacheRequest } from './CacheRequest';

// Loaded on first use, to keep the package quick to import.
const strategies = lazy(() => require('./CacheStrategy') as typeof import('./CacheStrategy'));

/** Answers requests from the cache, and stores the network's answers in it. */
export class CacheInterceptor implements BuiltInInterceptor {
  readonly builtIn = true;

  intercept(chain: RealInterceptorChain): Promise<Response> {
    // Without a cache, only `only-if-cached` could keep a request off the network.
    const request = chain.request();
    if (chain.cache === null && request.header('Cache-Control') === null)
      return chain.proceed(request).then(fromNetwork);
    return this.interceptWithStrategy(chain);
  }

  private async interceptWithStrategy(chain: RealInterceptorChain): Promise<Response> {
    const call = chain.call();
    const { cache } = chain;
    const { CacheStrategy } = strategies();
    const candidate = cache === null ? null : await cache.get(requestForCache(chain.request()));
    const strategy = new CacheStrategy.Factory(System.currentTimeMillis(), chain.request(), candidate).compute();
    const { networkRequest, cacheResponse } = strategy;
    cache?.trackResponse(strategy);
    if (candidate !== null && cacheResponse === null) await closeQuietly(candidate.body);

    if (networkRequest === null) {
      if (cacheResponse === null) {
        const response = unsatisfiable(chain.request());
        chain.eventListener.satisfactionFailure(call, response);
        return response;
      }
      const response = cacheResponse.newBuilder().cacheResponse(stripBody(cacheResponse)).build();
      chain.eventListener.cacheHit(call, response);
      return withAbortableBody(response, call.signal);
    }

    let networkResponse: Response;
    try {
      if (cacheResponse !== null) chain.eventListener.cacheConditionalHit(call, cacheResponse);
      else if (cache !== null) chain.eventListener.cacheMiss(call);
      networkResponse = await chain.proceed(networkRequest);
    } catch (e) {
      if (candidate !== null) await closeQuietly(candidate.body);
      throw e;
    }
    if (cache === null) return fromNetwork(networkResponse);

    if (cacheResponse !== null && networkResponse.code === HTTP_NOT_MODIFIED) {
      const response = cacheResponse
        .newBuilder()
        .headers(combine(cacheResponse.headers, networkResponse.headers))
        .sentRequestAtMillis(networkResponse.sentRequestAtMillis)
        .receivedResponseAtMillis(networkResponse.receivedResponseAtMillis)
        .cacheResponse(stripBody(cacheResponse))
        .networkResponse(stripBody(networkResponse))
        .build();
      await networkResponse.body.close();
      cache.trackConditionalCacheHit();
      await cache.update(cacheResponse, response);
      chain.eventListener.cacheHit(call, response);
      return withAbortableBody(response, call.signal);
    }
    if (cacheResponse !== null) await closeQuietly(cacheResponse.body);

    const response = fromNetwork(networkResponse, cacheResponse);
    const cacheNetworkRequest = requestForCache(networkRequest);
    if (promisesBody(response) && CacheStrategy.isCacheable(response, cacheNetworkRequest)) {
      const cacheRequest = await cache.put(response.newBuilder().request(cacheNetworkRequest).build());
      const result = this.cacheWritingResponse(cacheRequest, response);
      if (cacheResponse !== null) chain.eventListener.cacheMiss(call);
      return result;
    }
    if (HttpMethod.invalidatesCache(networkRequest.method))
      await ignoreIoExceptions(() => cache.remove(networkRequest));
    return response;
  }

  private cacheWritingResponse(cacheRequest: CacheRequest | null, response: Response): Response {
    if (cacheRequest === null) return response;
    const source = Okio.buffer(new CacheWritingSource(response.body.source(), cacheRequest));
    const body = new RealResponseBody(response.header('Content-Type'), response.body.contentLength(), source);
    return response.newBuilder().body(body).build();
  }
}

/** The cache holds on to an unfinished entry, and its file. So that of a leaked response is given up here. */
const unfinished = new FinalizationRegistry<CacheRequest>((cacheRequest) => {
  Promise.resolve(cacheRequest.abort()).catch(reportUncaught);
});

/** Copies a body into the cache as it is read, and commits the entry when its end is reached. */
class CacheWritingSource implements Source {
  private readonly cacheBody: BufferedSink;
  private cacheRequestClosed = false;
  private reading = false;

  constructor(
    private readonly source: BufferedSource,
    private readonly cacheRequest: CacheRequest,
  ) {
    this.cacheBody = Okio.buffer(cacheRequest.body());
    unfinished.register(this, cacheRequest);
  }

  async read(sink: Buffer, byteCount: number): Promise<number> {
    let bytesRead: number;
    this.reading = true;
    try {
      bytesRead = await this.source.read(sink, byteCount);
    } catch (e) {
      if (e instanceof IOException) await this.abort();
      throw e;
    } finally {
      this.reading = false;
    }
    if (this.cacheRequestClosed) return bytesRead;

    if (bytesRead === -1) {
      this.cacheRequestClosed = true;
      await this.cacheBody.close();
    } else {
      sink.copyTo(this.cacheBody.buffer, sink.size - bytesRead, bytesRead);
      await this.cacheBody.emitCompleteSegments();
    }
    return bytesRead;
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  async close(): Promise<void> {
    // Two reads at once could store their bytes out of order.
    if (this.reading) await this.abort();
    if (
      !this.cacheRequestClosed &&
      !(await discard(this, ExchangeCodec.DISCARD_STREAM_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS))
    ) {
      await this.abort();
    }
    await this.source.close();
  }

  private async abort(): Promise<void> {
    if (this.cacheRequestClosed) return;
    this.cacheRequestClosed = true;
    await this.cacheRequest.abort();
  }
}

function fromNetwork(networkResponse: Response, cacheResponse: Response | null = null): Response {
  return networkResponse
    .newBuilder()
    .cacheResponse(cacheResponse && stripBody(cacheResponse))
    .networkResponse(stripBody(networkResponse))
    .build();
}

function unsatisfiable(request: Request): Response {
  return new Response.Builder()
    .request(request)
    .protocol(Protocol.HTTP_1_1)
    .code(HTTP_GATEWAY_TIMEOUT)
    .message('Unsatisfiable Request (only-if-cached)')
    .sentRequestAtMillis(-1)
    .receivedResponseAtMillis(System.currentTimeMillis())
    .build();
}

/** Refreshes stored headers with those of a 304, as in RFC 7234, section 4.3.4. */
function combine(cachedHeaders: Headers, networkHeaders: Headers): Headers {
  const replaceable = (name: string): boolean => isEndToEnd(name) && !isContentSpecificHeader(name);
  // Looking each name up in the headers themselves would take quadratic time.
  const refreshed = new Set(Array.from(networkHeaders, ([name]) => name.toLowerCase()).filter(replaceable));
  const result = new Headers.Builder();
  for (const [name, value] of cachedHeaders) {
    const freshnessWarning = name.toLowerCase() === 'warning' && value.startsWith('1');
    if (!freshnessWarning && !refreshed.has(name.toLowerCase())) result.addLenient(name, value);
  }
  for (const [name, value] of networkHeaders) {
    if (replaceable(name)) result.addLenient(name, value);
  }
  return result.build();
}

function isEndToEnd(fieldName: string): boolean {
  return !/^(connection|keep-alive|proxy-authenticate|proxy-authorization|te|trailers|transfer-encoding|upgrade)$/i.test(
    fieldName,
  );
}

/** These describe the stored body, which a 304 does not replace. */
function isContentSpecificHeader(fieldName: string): boolean {
  return /^content-(length|encoding|type)$/i.test(fieldName);
}

/** With `cacheUrlOverride`, a POST or QUERY is cached as a GET of that URL. */
function requestForCache(request: Request): Request {
  const { cacheUrlOverride, method } = request;
  if (cacheUrlOverride === null || !(HttpMethod.isCacheable(method) || method === 'POST')) return request;
  return request.newBuilder().get().url(cacheUrlOverride).cacheUrlOverride(null).build();
}
