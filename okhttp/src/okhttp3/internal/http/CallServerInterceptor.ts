import { IllegalStateException, IOException, ProtocolException, System } from '@okhttp-ts/okio';
import { addSuppressed, isPending, RealBufferedSink, RealBufferedSource } from '@okhttp-ts/okio/internal';
import type { Headers } from '../../Headers';
import type { Response } from '../../Response';
import type { ResponseBody } from '../../ResponseBody';
import type { TrailersSource } from '../../TrailersSource';
import type { Exchange } from '../connection/Exchange';
import { ConnectionShutdownException } from '../http2/ConnectionShutdownException';
import { equalsIgnoreCase } from '../strings';
import { UnreadableResponseBody } from '../UnreadableResponseBody';
import { HttpMethod } from './HttpMethod';
import { HTTP_SWITCHING_PROTOCOLS } from './HttpStatusCodes';
import type { BuiltInInterceptor } from './RealInterceptorChain';

/** The end of the chain: writes the request to the server, and reads the head of its response. */
export const CallServerInterceptor: BuiltInInterceptor = {
  builtIn: true,

  async intercept(chain) {
    const exchange = chain.exchange!;
    const request = chain.request();
    const requestBody = request.body;
    const sentRequestMillis = System.currentTimeMillis();

    let invokeStartEvent = true;
    let responseBuilder: Response.Builder | null = null;
    let sendRequestException: IOException | null = null;
    try {
      const writing = exchange.writeRequestHeaders(request);
      if (isPending(writing)) await writing;

      if (requestBody !== null && HttpMethod.permitsRequestBody(request.method)) {
        // The server either invites the body with a 100, or gives its final answer without it.
        if (equalsIgnoreCase('100-continue', request.header('Expect'))) {
          await exchange.flushRequest();
          responseBuilder = await exchange.readResponseHeaders(true);
          exchange.responseHeadersStart();
          invokeStartEvent = false;
        }

        if (responseBuilder === null) {
          const duplex = requestBody.isDuplex();
          if (duplex) await exchange.flushRequest();
          const creating = exchange.createRequestBody(request, duplex);
          const sink = new RealBufferedSink(isPending(creating) ? await creating : creating);
          exchange.call.heldBodies().attachTo(sink);
          const writingBody = requestBody.writeTo(sink);
          if (isPending(writingBody)) await writingBody;
          if (!duplex) await sink.close();
        } else {
          exchange.noRequestBody();
          // On HTTP/1 the server may still be expecting the body, so the connection is spent.
          if (!exchange.connection.isMultiplexed) exchange.noNewExchangesOnConnection();
        }
      } else {
        exchange.noRequestBody();
      }

      if (requestBody === null || !requestBody.isDuplex()) {
        const finishing = exchange.finishRequest();
        if (isPending(finishing)) await finishing;
      }
    } catch (e) {
      // A server may answer and close in mid-upload. Only then can there be a response to read.
      if (!(e instanceof IOException) || e instanceof ConnectionShutdownException || !exchange.hasFailure) throw e;
      sendRequestException = e;
    }

    try {
      let response: Response;
      do {
        responseBuilder ??= (await exchange.readResponseHeaders(false))!;
        if (invokeStartEvent) exchange.responseHeadersStart();
        invokeStartEvent = false;
        response = responseBuilder
          .request(request)
          .handshake(exchange.connection.handshake())
          .sentRequestAtMillis(sentRequestMillis)
          .receivedResponseAtMillis(System.currentTimeMillis())
          .build();
        responseBuilder = null;
      } while (shouldIgnoreAndWaitForRealResponse(response.code));

      exchange.responseHeadersEnd(response);
      return attachBody(exchange, response);
    } catch (e) {
      if (sendRequestException === null || !(e instanceof IOException)) throw e;
      addSuppressed(sendRequestException, e);
      throw sendRequestException;
    }
  },
};

function attachBody(exchange: Exchange, head: Response): Response {
  const { code, request } = head;
  const requestConnection = request.header('Connection');
  const responseConnection = head.header('Connection');
  const isUpgradeCode = code === HTTP_SWITCHING_PROTOCOLS;
  if (isUpgradeCode && exchange.connection.isMultiplexed) {
    throw new ProtocolException(`Unexpected ${HTTP_SWITCHING_PROTOCOLS} code on HTTP/2 connection`);
  }

  const builder = head.newBuilder();
  if (
    isUpgradeCode &&
    equalsIgnoreCase('upgrade', requestConnection) &&
    equalsIgnoreCase('upgrade', responseConnection)
  ) {
    builder.body(new UnreadableResponseBody(null, 0)).socket(exchange.upgradeToSocket());
  } else {
    const body = exchange.openResponseBody(head);
    builder.body(body).trailers(new ExchangeTrailers(exchange, body));
  }
  const response = builder.build();

  if (equalsIgnoreCase('close', requestConnection) || equalsIgnoreCase('close', responseConnection)) {
    exchange.noNewExchangesOnConnection();
  }
  if (
    (code === 204 || code === 205) &&
    response.body.contentLength() > 0 &&
    !exchange.call.allowsLengthWithoutContent
  ) {
    throw new ProtocolException(`HTTP ${code} had non-zero Content-Length: ${response.body.contentLength()}`);
  }
  return response;
}

class ExchangeTrailers implements TrailersSource {
  constructor(
    private readonly exchange: Exchange,
    private readonly body: ResponseBody,
  ) {}

  peek(): Headers | null {
    return this.exchange.peekTrailers();
  }

  async get(): Promise<Headers> {
    const source = this.body.source();
    if (source instanceof RealBufferedSource && source.closed) await this.exchange.closing;
    else while (!(await source.exhausted())) source.buffer.clear();

    const trailers = this.peek();
    if (trailers === null) throw new IllegalStateException('null trailers after exhausting response body?!');
    return trailers;
  }
}

/** Every informational response but 101 is followed by another. */
function shouldIgnoreAndWaitForRealResponse(code: number): boolean {
  return code >= 100 && code < 200 && code !== HTTP_SWITCHING_PROTOCOLS;
}
