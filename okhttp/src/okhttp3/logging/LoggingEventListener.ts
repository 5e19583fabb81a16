import { inspect } from 'node:util';
import { type IOException, System } from '@okhttp-ts/okio';
import { exceptionToString } from '@okhttp-ts/okio/internal';
import type { InetAddress } from '../../java/InetAddress';
import type { InetSocketAddress } from '../../java/InetSocketAddress';
import type { Proxy } from '../../java/Proxy';
import type { Call } from '../Call';
import type { Connection } from '../Connection';
import type { Dispatcher } from '../Dispatcher';
import { EventListener } from '../EventListener';
import type { Handshake } from '../Handshake';
import type { HttpUrl } from '../HttpUrl';
import { implementing, type OrFunction } from '../internal/OneMethod';
import { listToString } from '../internal/strings';
import type { Protocol } from '../Protocol';
import type { Request } from '../Request';
import type { Response } from '../Response';
import { HttpLoggingInterceptor, millisSince } from './HttpLoggingInterceptor';

/** Logs each event of a call, with the time since it started. Install a `LoggingEventListener.Factory`. */
export class LoggingEventListener extends EventListener {
  private startNs = 0;

  /** @internal */
  constructor(private readonly logger: HttpLoggingInterceptor.Logger) {
    super();
  }

  override callStart(call: Call): void {
    this.startNs = System.nanoTime();
    this.logWithTime(`callStart: ${call.request()}`);
  }

  override dispatcherQueueStart(call: Call, dispatcher: Dispatcher): void {
    this.logWithTime(`dispatcherQueueStart: ${inspect(call)} queuedCallsCount=${dispatcher.queuedCallsCount()}`);
  }

  override dispatcherQueueEnd(call: Call, dispatcher: Dispatcher): void {
    this.logWithTime(`dispatcherQueueEnd: ${inspect(call)} queuedCallsCount=${dispatcher.queuedCallsCount()}`);
  }

  override proxySelectStart(_call: Call, url: HttpUrl): void {
    this.logWithTime(`proxySelectStart: ${url}`);
  }

  override proxySelectEnd(_call: Call, _url: HttpUrl, proxies: readonly Proxy[]): void {
    this.logWithTime(`proxySelectEnd: ${listToString(proxies)}`);
  }

  override dnsStart(_call: Call, domainName: string): void {
    this.logWithTime(`dnsStart: ${domainName}`);
  }

  override dnsEnd(_call: Call, _domainName: string, inetAddressList: readonly InetAddress[]): void {
    this.logWithTime(`dnsEnd: ${listToString(inetAddressList)}`);
  }

  override connectStart(_call: Call, inetSocketAddress: InetSocketAddress, proxy: Proxy): void {
    this.logWithTime(`connectStart: ${inetSocketAddress} ${proxy}`);
  }

  override secureConnectStart(_call: Call): void {
    this.logWithTime('secureConnectStart');
  }

  override secureConnectEnd(_call: Call, handshake: Handshake | null): void {
    this.logWithTime(`secureConnectEnd: ${handshake}`);
  }

  override connectEnd(_call: Call, _address: InetSocketAddress, _proxy: Proxy, protocol: Protocol | null): void {
    this.logWithTime(`connectEnd: ${protocol}`);
  }

  override connectFailed(
    _call: Call,
    _address: InetSocketAddress,
    _proxy: Proxy,
    protocol: Protocol | null,
    ioe: IOException,
  ): void {
    this.logWithTime(`connectFailed: ${protocol} ${exceptionToString(ioe)}`);
  }

  override connectionAcquired(_call: Call, connection: Connection): void {
    this.logWithTime(`connectionAcquired: ${connection}`);
  }

  override connectionReleased(_call: Call, _connection: Connection): void {
    this.logWithTime('connectionReleased');
  }

  override requestHeadersStart(_call: Call): void {
    this.logWithTime('requestHeadersStart');
  }

  override requestHeadersEnd(_call: Call, _request: Request): void {
    this.logWithTime('requestHeadersEnd');
  }

  override requestBodyStart(_call: Call): void {
    this.logWithTime('requestBodyStart');
  }

  override requestBodyEnd(_call: Call, byteCount: number): void {
    this.logWithTime(`requestBodyEnd: byteCount=${byteCount}`);
  }

  override requestFailed(_call: Call, ioe: IOException): void {
    this.logWithTime(`requestFailed: ${exceptionToString(ioe)}`);
  }

  override responseHeadersStart(_call: Call): void {
    this.logWithTime('responseHeadersStart');
  }

  override responseHeadersEnd(_call: Call, response: Response): void {
    this.logWithTime(`responseHeadersEnd: ${response}`);
  }

  override responseBodyStart(_call: Call): void {
    this.logWithTime('responseBodyStart');
  }

  override responseBodyEnd(_call: Call, byteCount: number): void {
    this.logWithTime(`responseBodyEnd: byteCount=${byteCount}`);
  }

  override responseFailed(_call: Call, ioe: IOException): void {
    this.logWithTime(`responseFailed: ${exceptionToString(ioe)}`);
  }

  override callEnd(_call: Call): void {
    this.logWithTime('callEnd');
  }

  override callFailed(_call: Call, ioe: IOException): void {
    this.logWithTime(`callFailed: ${exceptionToString(ioe)}`);
  }

  override canceled(_call: Call): void {
    this.logWithTime('canceled');
  }

  override satisfactionFailure(_call: Call, response: Response): void {
    this.logWithTime(`satisfactionFailure: ${response}`);
  }

  override cacheHit(_call: Call, response: Response): void {
    this.logWithTime(`cacheHit: ${response}`);
  }

  override cacheMiss(_call: Call): void {
    this.logWithTime('cacheMiss');
  }

  override cacheConditionalHit(_call: Call, cachedResponse: Response): void {
    this.logWithTime(`cacheConditionalHit: ${cachedResponse}`);
  }

  private logWithTime(message: string): void {
    this.logger.log(`[${millisSince(this.startNs)} ms] ${message}`);
  }
}

export namespace LoggingEventListener {
  export class Factory implements EventListener.Factory {
    private readonly logger: HttpLoggingInterceptor.Logger;

    constructor(logger: OrFunction<HttpLoggingInterceptor.Logger, 'log'> = HttpLoggingInterceptor.Logger.DEFAULT) {
      this.logger = implementing<HttpLoggingInterceptor.Logger, 'log'>('logger', 'log', logger);
    }

    create(_call: Call): EventListener {
      return new LoggingEventListener(this.logger);
    }
  }
}
