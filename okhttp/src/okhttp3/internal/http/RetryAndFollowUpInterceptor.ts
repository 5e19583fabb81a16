import {
  type Awaitable,
  FileNotFoundException,
  InterruptedIOException,
  IOException,
  ProtocolException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { isPromise, wrongType } from '@okhttp-ts/okio/internal';
import { Proxy } from '../../../java/Proxy';
import { CertificateException, SSLHandshakeException, SSLPeerUnverifiedException } from '../../../java/ssl/exceptions';
import { Request } from '../../Request';
import type { Response } from '../../Response';
import type { Exchange } from '../connection/Exchange';
import type { RealCall } from '../connection/RealCall';
import { ConnectionShutdownException } from '../http2/ConnectionShutdownException';
import { stripBody } from '../UnreadableResponseBody';
import { closeQuietly, withSuppressed } from '../UtilCommon';
import { canReuseConnectionFor } from '../UtilJvm';
import { HttpMethod } from './HttpMethod';
import {
  HTTP_CLIENT_TIMEOUT,
  HTTP_MISDIRECTED_REQUEST,
  HTTP_PROXY_AUTH,
  HTTP_UNAUTHORIZED,
  HTTP_UNAVAILABLE,
} from './HttpStatusCodes';
import type { BuiltInInterceptor, RealInterceptorChain } from './RealInterceptorChain';

const MAX_FOLLOW_UPS = 20;
/** Upstream has no limit. On a busy client, a request that kills its connection then looks like bad luck for ever. */
const MAX_RETRIES = 20;

/** Repeats a request that failed recoverably, and follows redirects and challenges. */
export class RetryAndFollowUpInterceptor implements BuiltInInterceptor {
  readonly builtIn = true;

  async intercept(chain: RealInterceptorChain): Promise<Response> {
    const call = chain.call();
    let request = chain.request();
    let followUpCount = 0;
    let priorResponse: Response | null = null;
    let newRoutePlanner = true;
    const recoveredFailures: IOException[] = [];
    let maxRetries: number | null = null;

    const waiting = call.turn() ?? call.closingResponse;
    if (waiting !== null) await waiting;
    for (;;) {
      call.enterNetworkInterceptorExchange(request, newRoutePlanner, chain);
      let closeActiveExchange = true;
      try {
        if (call.isCanceled()) throw new IOException('Canceled');

        let response: Response;
        try {
          response = await chain.proceed(request);
          newRoutePlanner = true;
        } catch (e) {
          if (!(e instanceof IOException)) throw e;
          // Every idle connection may be stale, and on HTTP/1 each of those costs a retry.
          const multiplexed = call.interceptorScopedExchange?.connection.isMultiplexed;
          maxRetries ??= MAX_RETRIES + (multiplexed ? 0 : chain.connectionPool.idleConnectionCount());
          const retry = recoveredFailures.length < maxRetries && this.recover(e, call, chain, request);
          call.eventListener.retryDecision(call, e, retry);
          if (!retry) throw withSuppressed(e, recoveredFailures);
          recoveredFailures.push(e);
          newRoutePlanner = false;
          continue;
        }

        // The caller gets its own request back, without the headers that were added further down.
        response = response
          .newBuilder()
          .request(request)
          .priorResponse(priorResponse && stripBody(priorResponse))
          .build();

        const exchange = call.interceptorScopedExchange;
        const decision = this.followUpRequest(response, exchange, chain);
        const followUp = (isPromise(decision) ? await decision : decision) ?? null;
        if (followUp !== null && !(followUp instanceof Request)) {
          throw wrongType('the result of authenticate()', 'a Request or null', followUp);
        }
        if (followUp === null || followUp.body?.isOneShot()) {
          if (followUp === null && exchange?.isDuplex) call.timeoutEarlyExit();
          closeActiveExchange = false;
          call.eventListener.followUpDecision(call, response, null);
          return response;
        }

        await closeQuietly(response.body);
        if (++followUpCount > MAX_FOLLOW_UPS) {
          call.eventListener.followUpDecision(call, response, null);
          throw new ProtocolException(`Too many follow-up requests: ${followUpCount}`);
        }
        call.eventListener.followUpDecision(call, response, followUp);
        request = followUp;
        priorResponse = response;
      } finally {
        call.exitNetworkInterceptorExchange(closeActiveExchange);
      }
    }
  }

  private recover(e: IOException, call: RealCall, chain: RealInterceptorChain, userRequest: Request): boolean {
    const requestSendStarted = !(e instanceof ConnectionShutdownException);
    return (
      chain.retryOnConnectionFailure &&
      !(requestSendStarted && this.requestIsOneShot(e, userRequest)) &&
      this.isRecoverable(e, requestSendStarted) &&
      call.retryAfterFailure()
    );
  }

  private requestIsOneShot(e: IOException, userRequest: Request): boolean {
    return userRequest.body?.isOneShot() === true || e instanceof FileNotFoundException;
  }

  /** False for failures that another route would meet as well. */
  private isRecoverable(e: IOException, requestSendStarted: boolean): boolean {
    if (e instanceof ProtocolException) return false;
    if (e instanceof InterruptedIOException) return e instanceof SocketTimeoutException && !requestSendStarted;
    if (e instanceof SSLHandshakeException && e.cause instanceof CertificateException) return false;
    return !(e instanceof SSLPeerUnverifiedException);
  }

  /** The request that `userResponse` calls for, or null if it is final. */
  private followUpRequest(
    userResponse: Response,
    exchange: Exchange | null,
    chain: RealInterceptorChain,
  ): Awaitable<Request | null> {
    const { code, request } = userResponse;
    if (code < 300) return null;
    if (userResponse.isRedirect) return this.buildRedirectRequest(userResponse, request.method, chain);

    const route = exchange?.connection.route() ?? null;
    const repeatable = request.body?.isOneShot() !== true;
    const repeated = userResponse.priorResponse?.code === code;
    switch (code) {
      case HTTP_PROXY_AUTH:
        if (route?.proxy.type() !== Proxy.Type.HTTP) {
          throw new ProtocolException('Received HTTP_PROXY_AUTH (407) code while not using proxy');
        }
        return chain.proxyAuthenticator.authenticate(route, userResponse);

      case HTTP_UNAUTHORIZED:
        return chain.authenticator.authenticate(route, userResponse);

      case HTTP_CLIENT_TIMEOUT:
        if (!chain.retryOnConnectionFailure || !repeatable || repeated) return null;
        return this.retryAfter(userResponse, 0) === 0 ? request : null;

      case HTTP_UNAVAILABLE:
        return !repeated && this.retryAfter(userResponse, Infinity) === 0 ? request : null;

      case HTTP_MISDIRECTED_REQUEST:
        // The server disowns a host that shared its connection. A connection of its own may work.
        if (!repeatable || !exchange?.isCoalescedConnection) return null;
        exchange.connection.noCoalescedConnections();
        return request;

      default:
        return null;
    }
  }

  private buildRedirectRequest(userResponse: Response, method: string, chain: RealInterceptorChain): Request | null {
    const { request } = userResponse;
    const location = chain.followRedirects ? userResponse.header('Location') : null;
    const url = location === null ? null : request.url.resolve(location);
    if (url === null || (url.scheme !== request.url.scheme && !chain.followSslRedirects)) return null;

    const builder = request.newBuilder().url(url);
    if (HttpMethod.permitsRequestBody(method) && HttpMethod.redirectsToGet(method, userResponse.code)) {
      builder.get().removeHeader('Transfer-Encoding').removeHeader('Content-Length').removeHeader('Content-Type');
    }
    if (!canReuseConnectionFor(request.url, url)) {
      builder.removeHeader('Authorization').removeHeader('Cookie');
      // A proxy's credentials stay only if that same proxy is sure to take them off the next request.
      if (url.isHttps || chain.proxy?.type() !== Proxy.Type.HTTP) builder.removeHeader('Proxy-Authorization');
    }
    return builder.build();
  }

  /** In seconds. A date counts as a long wait. */
  private retryAfter(userResponse: Response, defaultDelay: number): number {
    const header = userResponse.header('Retry-After');
    if (header === null) return defaultDelay;
    return /^\d+$/.test(header) ? Number(header) : Infinity;
  }
}
