import { ProtocolException } from '@okhttp-ts/okio';
import { canReuseConnectionFor } from '../../okhttp3/internal/UtilJvm';
import type { HttpUrl } from '../../okhttp3/HttpUrl';
import type { Request } from '../../okhttp3/Request';
import type { Response } from '../../okhttp3/Response';
import type { FetchOptions } from './FetchOptions';
import { parseUrl, toHttpUrl } from './urls';

const BODY_HEADERS = ['Content-Encoding', 'Content-Language', 'Content-Location', 'Content-Type', 'Content-Length'];
const CREDENTIAL_HEADERS = ['Authorization', 'Proxy-Authorization', 'Cookie'];

/**
 * The request that fetch makes after `response`, or null if that is final. Unlike OkHttp, fetch keeps
 * a PUT across a 301 or 302, stays at a 300, and fails where it cannot follow.
 */
export function redirectRequest(request: Request, response: Response, mode: FetchOptions['redirect']): Request | null {
  const { code } = response;
  if (!response.isRedirect || code === 300 || mode === 'manual') return null;
  if (mode === 'error') throw new ProtocolException('unexpected redirect');
  const location = response.header('Location');
  if (location === null) return null;

  const url = resolve(request.url, location);
  if (code !== 303 && request.body?.isOneShot()) throw new ProtocolException('cannot redirect a streamed request body');
  const builder = request.newBuilder().url(url);
  const { method } = request;
  if (code === 303 ? method !== 'GET' && method !== 'HEAD' : code < 303 && method === 'POST') {
    builder.get();
    for (const name of BODY_HEADERS) builder.removeHeader(name);
  }
  if (!canReuseConnectionFor(request.url, url)) for (const name of CREDENTIAL_HEADERS) builder.removeHeader(name);
  return builder.build();
}

function resolve(base: HttpUrl, location: string): HttpUrl {
  try {
    return toHttpUrl(parseUrl(location, base.toString()));
  } catch (e) {
    throw e instanceof ProtocolException ? e : new ProtocolException(`invalid redirect: ${(e as Error).message}`, e);
  }
}
