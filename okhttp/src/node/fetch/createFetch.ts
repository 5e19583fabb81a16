import { ProtocolException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { Headers } from '../../okhttp3/Headers';
import type { RealCall } from '../../okhttp3/internal/connection/RealCall';
import { HttpMethod } from '../../okhttp3/internal/http/HttpMethod';
import { RELEASE } from '../../okhttp3/internal/node/HeldBodies';
import { isStream } from '../../okhttp3/internal/node/streamBodies';
import { OkHttpClient } from '../../okhttp3/OkHttpClient';
import { Request as OkRequest } from '../../okhttp3/Request';
import { RequestBody } from '../../okhttp3/RequestBody';
import type { Response as OkResponse } from '../../okhttp3/Response';
import { fetchFailed } from './errors';
import { FetchBody } from './FetchBody';
import { FetchInterceptor } from './FetchInterceptor';
import { type FetchInit, FetchOptions } from './FetchOptions';
import { newResponse } from './FetchResponse';
import { checkFraming, requestHeaders } from './headers';
import { checkIntegrity } from './integrity';
import { contentOf, isDisturbed, toRequestBody } from './requestBody';
import { parseUrl, toHttpUrl } from './urls';

/** The standard `fetch` function. */
export type Fetch = (input: string | URL | Request, init?: FetchInit) => Promise<Response>;

// Taken now, because the result of `createFetch` may be put in its place.
const platformFetch = globalThis.fetch;

const NULL_BODY_STATUSES = [101, 204, 205, 304];

/**
 * Returns a standard `fetch` that makes its calls with `client`, and so with its connection pool,
 * cache, cookie jar, interceptors, pins and timeouts.
 */
export function createFetch(client: OkHttpClient = new OkHttpClient()): Fetch {
  if (!(client instanceof OkHttpClient)) throw wrongType('client', 'an OkHttpClient', client);
  const fetchClient = client.newBuilder().followRedirects(false).addInterceptor(FetchInterceptor).build();

  return async function fetch(input, maybeInit) {
    const init = maybeInit ?? {};
    const base = typeof input === 'object' && input instanceof Request ? input : null;
    const url = parseUrl(base?.url ?? String(input));
    if (url.protocol === 'data:' || url.protocol === 'blob:') return platformFetch(input, init);

    const options = new FetchOptions(base, init);
    const headers = requestHeaders(init.headers === undefined ? base?.headers : init.headers);
    checkBody(options.method, base, init);
    const { signal } = options;

    let body: RequestBody | null = null;
    let response: OkResponse | null = null;
    try {
      const content = init.body ?? (base?.body ? await contentOf(base) : null);
      if (content !== null) body = toRequestBody(content, headers);
      if (signal?.aborted) throw signal.reason;

      const call = fetchClient.newCall(newRequest(url, headers, body, options)) as RealCall;
      call.allowsLengthWithoutContent = true;
      response = await call.execute({ signal });
      if (options.integrity !== '') await checkIntegrity(response.body, options.integrity);
    } catch (e) {
      body?.[RELEASE]?.();
      void response?.close();
      throw signal?.aborted ? signal.reason : fetchFailed(e);
    }
    return toFetchResponse(response, options);
  };
}

function checkBody(method: string, base: Request | null, { body, duplex }: FetchInit): void {
  const content = body ?? base?.body ?? null;
  if (content === null) return;
  if (!HttpMethod.permitsRequestBody(method)) throw new TypeError('Request with GET/HEAD method cannot have body.');
  if (!isStream(content)) return;
  if (isDisturbed(content) || (content as ReadableStream).locked) {
    throw new TypeError('Request body has already been used, or is locked.');
  }
  if (content === body && duplex === undefined) {
    throw new TypeError('RequestInit: duplex option is required when sending a body.');
  }
}

function newRequest(url: URL, headers: Headers.Builder, body: RequestBody | null, options: FetchOptions): OkRequest {
  checkFraming(headers);
  const declaredLength = headers.get('Content-Length');
  if (body !== null && declaredLength !== null && Number(declaredLength) !== body.contentLength()) {
    throw new ProtocolException('Request body length does not match content-length header');
  }
  const { method } = options;
  return new OkRequest.Builder()
    .url(toHttpUrl(url))
    .method(method, body ?? (HttpMethod.requiresRequestBody(method) ? RequestBody.EMPTY : null))
    .headers(headers.removeAll('Content-Length').build())
    .tag(FetchOptions, options)
    .build();
}

function toFetchResponse(response: OkResponse, options: FetchOptions): Response {
  const head = {
    url: response.request.url.toString(),
    redirected: options.redirected,
    status: response.code,
    statusText: response.message,
    headers: withEncoding(response.headers, options.encodedHeaders),
  };
  if (options.method !== 'HEAD' && !NULL_BODY_STATUSES.includes(response.code)) {
    return newResponse(head, new FetchBody(response, options.signal));
  }
  void response.close();
  return newResponse(head, null);
}

/** OkHttp drops the headers that describe an encoded body when it decodes it. Fetch keeps them. */
function withEncoding(headers: Headers, encoded: Headers | null): Headers {
  if (encoded === null) return headers;
  const builder = headers.newBuilder();
  for (const name of ['Content-Encoding', 'Content-Length']) {
    if (headers.get(name) === null) for (const value of encoded.values(name)) builder.addLenient(name, value);
  }
  return builder.build();
}
