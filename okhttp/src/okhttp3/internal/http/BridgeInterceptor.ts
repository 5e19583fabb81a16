import { isPromise, wrongType } from '@okhttp-ts/okio/internal';
import type { Cookie } from '../../Cookie';
import { CookieJar } from '../../CookieJar';
import { Gzip } from '../../Gzip';
import { Headers } from '../../Headers';
import type { Response } from '../../Response';
import { equalsIgnoreCase } from '../strings';
import { closeQuietly, USER_AGENT } from '../UtilCommon';
import { toHostHeader } from '../UtilJvm';
import { decodedSource } from './decodedSource';
import { promisesBody, receiveHeaders } from './HttpHeaders';
import type { BuiltInInterceptor, RealInterceptorChain } from './RealInterceptorChain';
import { RealResponseBody } from './RealResponseBody';

/** Turns the application's request into one for the network, and the network's response back. */
export class BridgeInterceptor implements BuiltInInterceptor {
  readonly builtIn = true;

  async intercept(chain: RealInterceptorChain): Promise<Response> {
    const userRequest = chain.request();
    const { url, body, headers: userHeaders } = userRequest;
    const { cookieJar } = chain;
    const headers = userHeaders.newBuilder();

    if (body !== null) {
      const contentType = body.contentType();
      if (contentType) headers.set('Content-Type', contentType.toString());

      const length = body.contentLength();
      const contentLength = isPromise(length) ? await length : length;
      if (!Number.isSafeInteger(contentLength) || contentLength < -1) {
        throw wrongType('the result of contentLength()', 'a number of bytes or -1', contentLength);
      }
      headers.removeAll('Transfer-Encoding').removeAll('Content-Length');
      // These values and those below are known to be valid, so they skip the builder's checks.
      if (contentLength === -1) headers.namesAndValues.push('Transfer-Encoding', 'chunked');
      else headers.namesAndValues.push('Content-Length', String(contentLength));
    }

    if (userHeaders.get('Host') === null) headers.namesAndValues.push('Host', toHostHeader(url));
    if (userHeaders.get('Connection') === null) headers.namesAndValues.push('Connection', 'Keep-Alive');

    // Whoever asks for an encoding has to decode it.
    const transparentGzip = userHeaders.get('Accept-Encoding') === null && userHeaders.get('Range') === null;
    if (transparentGzip) headers.namesAndValues.push('Accept-Encoding', 'gzip');

    if (cookieJar !== CookieJar.NO_COOKIES) {
      const cookies = await cookieJar.loadForRequest(url);
      if (!Array.isArray(cookies)) throw wrongType('the result of loadForRequest()', 'an array of cookies', cookies);
      if (cookies.length > 0) headers.set('Cookie', this.cookieHeader(cookies));
    }
    if (userHeaders.get('User-Agent') === null) headers.namesAndValues.push('User-Agent', USER_AGENT);

    const networkRequest = userRequest.newBuilder().headers(new Headers(headers.namesAndValues)).build();
    const networkResponse = await chain.proceed(networkRequest);
    if (cookieJar !== CookieJar.NO_COOKIES) {
      try {
        await receiveHeaders(cookieJar, url, networkResponse.headers);
      } catch (e) {
        // A body on its way from or to the cache holds files that nothing else would close.
        if (chain.cache !== null) await closeQuietly(networkResponse);
        throw e;
      }
    }

    const gzipped =
      transparentGzip &&
      equalsIgnoreCase('gzip', networkResponse.header('Content-Encoding')) &&
      promisesBody(networkResponse);
    if (!gzipped && networkResponse.request === networkRequest) return networkResponse;

    const responseBuilder = networkResponse.newBuilder().request(networkRequest);
    if (gzipped) {
      responseBuilder
        .removeHeader('Content-Encoding')
        .removeHeader('Content-Length')
        .body(
          new RealResponseBody(networkResponse.header('Content-Type'), -1, decodedSource(networkResponse.body, Gzip)),
        );
    }
    return responseBuilder.build();
  }

  private cookieHeader(cookies: readonly Cookie[]): string {
    return cookies.map((cookie) => `${cookie.name}=${cookie.value}`).join('; ');
  }
}
