import { AsyncResource } from 'node:async_hooks';
import {
  AsyncTimeout,
  type Awaitable,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  type Timeout,
} from '@okhttp-ts/okio';
import {
  exceptionToString,
  ignore,
  INSPECT,
  isPromise,
  KeepAlive,
  setImmediate,
  wrongType,
} from '@okhttp-ts/okio/internal';
import { RejectedExecutionException } from '../../../java/exceptions';
import { type ExecutorService, microtaskExecutor, type Runnable } from '../../../java/ExecutorService';
import type { Socket } from '../../../java/Socket';
import { reportUncaught } from '../../../java/uncaught';
import type { Call } from '../../Call';
import type { Callback } from '../../Callback';
import type { Dispatcher } from '../../Dispatcher';
import { asEventListener, EventListener } from '../../EventListener';
import type { Interceptor } from '../../Interceptor';
import type { OkHttpClient } from '../../OkHttpClient';
import type { Request } from '../../Request';
import type { Response } from '../../Response';
import { CacheInterceptor } from '../cache/CacheInterceptor';
import { BridgeInterceptor } from '../http/BridgeInterceptor';
import { CallServerInterceptor } from '../http/CallServerInterceptor';
import { RealInterceptorChain } from '../http/RealInterceptorChain';
import { RetryAndFollowUpInterceptor } from '../http/RetryAndFollowUpInterceptor';
import { abortException, onAbort, signalOf } from '../node/abort';
import { HeldBodies, RELEASE } from '../node/HeldBodies';
import { Platform } from '../platform/Platform';
import { computeIfAbsent, type Tags, type TagType, type TagValue } from '../Tags';
import { closeQuietly } from '../UtilCommon';
import { BurstPacing } from './BurstPacing';
import { CallReference } from './CallReference';
import { ConnectInterceptor } from './ConnectInterceptor';
import { Exchange } from './Exchange';
import type { ExchangeFinder } from './ExchangeFinder';
import { FastFallbackExchangeFinder } from './FastFallbackExchangeFinder';
import type { RealConnection } from './RealConnection';
import { RealRoutePlanner } from './RealRoutePlanner';
import type { Listing } from './Roster';
import { SequentialExchangeFinder } from './SequentialExchangeFinder';

/** The streams of an exchange, as bits. The call's connection is released when none is open. */
export const REQUEST_BODY = 1;
export const RESPONSE_BODY = 2;
export const SOCKET_SINK = 4;
export const SOCKET_SOURCE = 8;
export const ALL_STREAMS = 15;

/** Where the application's view of a call meets connections and exchanges, and where canceling acts. */
export class RealCall implements Call {
  eventListener: EventListener = EventListener.NONE;
  /** Made on first use: most calls have no call timeout. */
  private _timeout: AsyncTimeout | null = null;
  private executed = false;
  private paced = false;
  private callStackTrace: unknown = null;
  private exchangeFinder: ExchangeFinder | null = null;
  connection: RealConnection | null = null;
  private reference: CallReference | null = null;
  private _timeoutEarlyExit = false;
  /** Like `exchange`, but it lasts as long as the network interceptors run, not as long as the streams. */
  interceptorScopedExchange: Exchange | null = null;
  /** True from entering a network interceptor exchange to leaving it. */
  private proceeding = false;
  private openStreams = 0;
  private expectMoreExchanges = true;
  private canceled = false;
  private exchange: Exchange | null = null;
  /** The connection attempts and other waits that `cancel` must interrupt. */
  plansToCancel: { cancel(): void }[] = [];
  tags: Tags;
  /** The caller's async context, for what a timer, a signal or another call sets off. */
  private context: AsyncResource | null = null;
  signal: AbortSignal | null = null;
  private unsubscribe: () => void = ignore;
  /** True if a signal ended this call while its interceptors were still running. */
  private abandoned = false;
  private held: HeldBodies | null = null;
  /** Whether a 204 or 205 may declare a length, as it may for fetch. */
  allowsLengthWithoutContent = false;
  listing: Listing<RealCall> | null = null;

  constructor(
    readonly client: OkHttpClient,
    readonly originalRequest: Request,
    readonly forWebSocket: boolean,
  ) {
    this.tags = originalRequest.tags;
    this.eventListener = asEventListener(client.eventListenerFactory.create(this));
    if (client.callTimeoutMillis > 0) this.timeout();
  }

  timeout(): Timeout {
    if (this._timeout === null) (this._timeout = new CallTimeout(this)).timeout(this.client.callTimeoutMillis);
    return this._timeout;
  }

  addEventListener(eventListener: EventListener.Like): void {
    this.eventListener = this.eventListener.plus(eventListener);
  }

  tag<T>(type: TagType<T>): TagValue<T> | null;
  tag<T>(type: TagType<T>, compute: () => TagValue<T>): TagValue<T>;
  tag<T>(type: TagType<T>, compute?: () => TagValue<T>): TagValue<T> | null {
    return compute === undefined ? this.tags.get(type) : computeIfAbsent(this, type, compute);
  }

  clone(): Call {
    return new RealCall(this.client, this.originalRequest, this.forWebSocket);
  }

  request(): Request {
    return this.originalRequest;
  }

  /** On HTTP/2 this resets one stream. On HTTP/1.1, and while connecting, it closes the socket. */
  cancel(): void {
    if (this.canceled) return;
    this.canceled = true;
    this.exchange?.cancel();
    for (const plan of this.plansToCancel.slice()) plan.cancel();
    this.held?.release();
    this.eventListener.canceled(this);
  }

  isCanceled(): boolean {
    return this.canceled;
  }

  async execute(options?: Call.Options): Promise<Response> {
    this.markExecuted(options);
    if (this._timeout !== null || this.signal !== null) this.context = new AsyncResource('OkHttpCall');
    this._timeout?.enter();
    this.callStart();

    const dispatcher = this.client.dispatcher;
    dispatcher.executed(this);
    KeepAlive.acquire();
    try {
      // A call holds least while it waits here, but the application's interceptors start at once.
      const turn = this.client.interceptors.length === 0 ? this.turn() : null;
      if (turn !== null) await turn;
      return await (this.signal === null
        ? this.getResponseWithInterceptorChain()
        : this.getResponseUnlessAborted(this.signal));
    } finally {
      KeepAlive.release();
      dispatcher.finished(this);
    }
  }

  enqueue(responseCallback: Callback, options?: Call.Options): void {
    if (typeof responseCallback?.onResponse !== 'function' || typeof responseCallback.onFailure !== 'function') {
      throw wrongType('responseCallback', 'an object with onResponse() and onFailure()', responseCallback);
    }
    this.markExecuted(options);
    this.context = new AsyncResource('OkHttpCall');
    this.callStart();

    const asyncCall = new AsyncCall(this, responseCallback);
    const { signal } = this;
    if (signal !== null && !signal.aborted) this.unsubscribe = onAbort(signal, () => asyncCall.abortIfQueued());
    this.client.dispatcher.enqueue(asyncCall);
    if (signal?.aborted) asyncCall.abortIfQueued();
  }

  isExecuted(): boolean {
    return this.executed;
  }

  private markExecuted(options: Call.Options | undefined): void {
    if (this.executed) throw new IllegalStateException('Already Executed');
    this.signal = signalOf(options);
    this.executed = true;
    this.hold(this.originalRequest);
  }

  /** Takes charge of the stream or file behind the body of `request`, if it has one. */
  hold({ body }: Request): void {
    if (body?.[RELEASE] !== undefined) this.heldBodies().add(body);
  }

  heldBodies(): HeldBodies {
    this.held ??= new HeldBodies();
    if (this.canceled) this.held.release();
    return this.held;
  }

  private callStart(): void {
    this.callStackTrace = Platform.get().getStackTraceForCloseable('response.body().close()');
    this.eventListener.callStart(this);
  }

  async getResponseWithInterceptorChain(): Promise<Response> {
    const { client, originalRequest } = this;
    const interceptors = this.forWebSocket
      ? interceptorsOf(client, [])
      : (client.allInterceptors ??= interceptorsOf(client));
    const chain = new RealInterceptorChain(this, interceptors, 0, null, originalRequest, client.chainSettings);

    let response: Response;
    try {
      response = await chain.proceed(originalRequest);
      if (this.canceled) {
        await closeQuietly(response);
        throw new IOException('Canceled');
      }
    } catch (e) {
      throw this.noMoreExchanges(e instanceof IOException ? e : null) ?? e;
    }
    this.noMoreExchanges(null);
    return response;
  }

  /** Runs the chain for a dispatcher that has given this call its turn. */
  getResponseWhenDispatched(): Promise<Response> {
    this.unsubscribe();
    this._timeout?.enter();
    return this.signal === null ? this.getResponseWithInterceptorChain() : this.getResponseUnlessAborted(this.signal);
  }

  private getResponseUnlessAborted(signal: AbortSignal): Promise<Response> {
    if (signal.aborted) {
      this.cancel();
      return Promise.reject(this.noMoreExchanges(abortException(signal)));
    }
    return new Promise((resolve, reject) => {
      let settled = false;
      // Canceling fails the chain at once, unless user code is waiting for something of its own.
      const abandon = (): void => {
        if (settled) return;
        settled = this.abandoned = true;
        const failure = abortException(signal);
        reject(failure);
        this.exchange?.detachWithViolence();
        this.noMoreExchanges(failure);
      };
      this.unsubscribe = onAbort(signal, () =>
        this.inContext(() => {
          this.cancel();
          if (settled) this.failStreams(abortException(signal));
          else setImmediate(() => this.inContext(abandon));
        }),
      );
      this.getResponseWithInterceptorChain().then(
        (response) => {
          settled = true;
          if (!signal.aborted) return resolve(response);
          const failure = abortException(signal);
          reject(failure);
          this.inContext(() => this.failStreams(failure));
          void closeQuietly(response);
        },
        (e: unknown) => {
          settled = true;
          this.unsubscribe();
          reject(signal.aborted && e instanceof IOException && e.cause !== signal.reason ? abortException(signal) : e);
        },
      );
    });
  }

  /** Ends the call now, so that its connection is released even if nobody reads or writes again. */
  private failStreams(e: IOException): void {
    this.exchange?.failResponseBody(e);
    if (this.exchange !== null) this.messageDone(this.exchange, ALL_STREAMS, e);
  }

  /** Runs `block` as if from the code that started this call. What it throws has no caller, and is logged. */
  inContext(block: () => void): void {
    try {
      if (this.context === null) block();
      else this.context.runInAsyncScope(block);
    } catch (e) {
      reportUncaught(e);
    }
  }

  /** Waits for something that cannot itself be interrupted, such as a name look-up, until this call is canceled. */
  untilCanceled<T>(result: Awaitable<T>): Awaitable<T> {
    if (!isPromise(result)) return result;
    return new Promise<T>((resolve, reject) => {
      // A result that is ready all the same wins, as it would upstream.
      const waiter = { cancel: () => void setImmediate(() => reject(new IOException('Canceled'))) };
      if (this.canceled) waiter.cancel();
      this.plansToCancel.push(waiter);
      void result.then(resolve, reject).then(() => this.stopCanceling(waiter));
    });
  }

  stopCanceling(plan: { cancel(): void }): void {
    this.plansToCancel = this.plansToCancel.filter((it) => it !== plan);
  }

  /** What to wait for if this call is part of a large burst. A call waits only once. */
  turn(): Promise<void> | null {
    if (this.paced) return null;
    this.paced = true;
    return BurstPacing.turn(this.client.dispatcher.runningCallsCount());
  }

  /** Pending while the last response is being closed by someone who did not await that. */
  get closingResponse(): Promise<void> | null {
    return this.exchange?.closing ?? null;
  }

  /** @param newRoutePlanner false for a retry, which goes on with the routes that are left. */
  enterNetworkInterceptorExchange(request: Request, newRoutePlanner: boolean, chain: RealInterceptorChain): void {
    // Upstream needs a second thread to get here. A missing `await` is enough in JavaScript.
    if (this.proceeding) {
      throw new IllegalStateException(
        'cannot make a new request because the previous one is still running: please await proceed()',
      );
    }
    if (this.openStreams & RESPONSE_BODY) {
      throw new IllegalStateException(
        'cannot make a new request because the previous response is still open: please call response.close()',
      );
    }
    if (this.openStreams !== 0) throw new IllegalStateException('Check failed.');
    if (newRoutePlanner) this.exchangeFinder = this.newExchangeFinder(request, chain);
    this.proceeding = true;
  }

  private newExchangeFinder(request: Request, chain: RealInterceptorChain): ExchangeFinder {
    const { client } = this;
    const { settings } = chain;
    const routePlanner = new RealRoutePlanner({
      taskRunner: client.taskRunner,
      connectionPool: settings.connectionPool.delegate,
      readTimeoutMillis: settings.readTimeoutMillis,
      writeTimeoutMillis: settings.writeTimeoutMillis,
      socketConnectTimeoutMillis: settings.connectTimeoutMillis,
      socketReadTimeoutMillis: settings.readTimeoutMillis,
      pingIntervalMillis: client.pingIntervalMillis,
      retryOnConnectionFailure: settings.retryOnConnectionFailure,
      fastFallback: client.fastFallback,
      address: chain.address(request.url),
      routeDatabase: client.routeDatabase,
      call: this,
      request,
    });
    return client.fastFallback
      ? new FastFallbackExchangeFinder(routePlanner, client.taskRunner)
      : new SequentialExchangeFinder(routePlanner);
  }

  /** Synchronous when a pooled connection will do. */
  initExchange(chain: RealInterceptorChain): Awaitable<Exchange> {
    if (this.abandoned) throw new IOException('Canceled');
    if (!this.expectMoreExchanges) throw new IllegalStateException('released');
    if (this.openStreams !== 0) throw new IllegalStateException('Check failed.');

    const finder = this.exchangeFinder!;
    const found = finder.find();
    return isPromise(found)
      ? found.then((it) => this.openExchange(finder, it, chain))
      : this.openExchange(finder, found, chain);
  }

  private openExchange(finder: ExchangeFinder, connection: RealConnection, chain: RealInterceptorChain): Exchange {
    if (!this.expectMoreExchanges) {
      // A signal or an impatient interceptor ended the call while it was connecting.
      if (this.connection !== null) this.releaseConnectionNoEvents()?.close();
      throw new IOException('Canceled');
    }
    const exchange = new Exchange(this, finder, connection.newCodec(this.client, chain));
    this.interceptorScopedExchange = this.exchange = exchange;
    this.openStreams = REQUEST_BODY | RESPONSE_BODY;
    if (this.canceled) throw new IOException('Canceled');
    return exchange;
  }

  acquireConnectionNoEvents(connection: RealConnection): void {
    if (this.connection !== null) throw new IllegalStateException('Check failed.');
    this.connection = connection;
    connection.addCall((this.reference = new CallReference(this, this.callStackTrace)));
  }

  /** Marks `streams` as done. Returns the exception to throw in place of `e`. */
  messageDone(exchange: Exchange, streams: number, e: IOException | null): IOException | null {
    if (exchange !== this.exchange || (this.openStreams & streams) === 0) return e;
    this.openStreams &= ~streams;
    if (this.openStreams !== 0) return e;

    this.exchange = null;
    this.connection?.incrementSuccessCount();
    return this.expectMoreExchanges ? e : this.callDone(e);
  }

  noMoreExchanges(e: IOException | null): IOException | null {
    if (!this.expectMoreExchanges) return e;
    this.expectMoreExchanges = false;
    return this.openStreams === 0 ? this.callDone(e) : e;
  }

  /** Runs once, when no stream is open and no exchange will follow. */
  private callDone(e: IOException | null): IOException | null {
    this.unsubscribe();
    this.held?.release();
    const connection = this.connection;
    if (connection !== null) {
      const toClose = this.releaseConnectionNoEvents();
      toClose?.close();
      this.eventListener.connectionReleased(this, connection);
      connection.connectionListener.connectionReleased(connection, this);
      if (toClose !== null) connection.connectionListener.connectionClosed(connection);
    }

    const result = this.timeoutExit(e);
    if (e !== null) this.eventListener.callFailed(this, result!);
    else this.eventListener.callEnd(this);
    return result;
  }

  /** Returns a socket that the caller must close, if the pool does not want the connection back. */
  releaseConnectionNoEvents(): Socket | null {
    const connection = this.connection!;
    this.connection = null;
    return connection.removeCall(this.reference!) ? connection.socket() : null;
  }

  private timeoutExit(cause: IOException | null): IOException | null {
    if (!this._timeoutEarlyExit && this._timeout?.exit()) return cause && new InterruptedIOException('timeout', cause);
    const { signal } = this;
    return cause !== null && signal?.aborted && cause.cause !== signal.reason ? abortException(signal) : cause;
  }

  /** Stops the call timeout for a stream with no set end: a duplex call, a web socket or an event source. */
  timeoutEarlyExit(): void {
    if (this._timeoutEarlyExit) throw new IllegalStateException('Check failed.');
    this._timeoutEarlyExit = true;
    this._timeout?.exit();
  }

  upgradeToSocket(): void {
    this.timeoutEarlyExit();
    if (this.exchange === null || this.openStreams !== RESPONSE_BODY) throw new IllegalStateException('Check failed.');
    this.openStreams = SOCKET_SINK | SOCKET_SOURCE;
  }

  /** @param closeExchange true if the exchange failed or is being followed up, so that nobody will read it. */
  exitNetworkInterceptorExchange(closeExchange: boolean): void {
    // An interceptor that stopped waiting has ended the call, and this response goes to nobody.
    const released = !this.expectMoreExchanges && !this.abandoned;
    this.proceeding = false;
    if (closeExchange || released) this.exchange?.detachWithViolence();
    this.interceptorScopedExchange = null;
    if (released) throw new IllegalStateException('released');
  }

  retryAfterFailure(): boolean {
    return this.exchange?.hasFailure === true && this.exchangeFinder!.routePlanner.hasNext(this.exchange.connection);
  }

  toLoggableString(): string {
    return `${this.canceled ? 'canceled ' : ''}${this.forWebSocket ? 'web socket' : 'call'} to ${this.redactedUrl()}`;
  }

  redactedUrl(): string {
    return this.originalRequest.url.redact();
  }

  [INSPECT](): string {
    return `Call{${this.toLoggableString()}}`;
  }
}

function interceptorsOf(
  client: OkHttpClient,
  networkInterceptors = client.networkInterceptors,
): readonly Interceptor[] {
  return [
    ...client.interceptors,
    new RetryAndFollowUpInterceptor(),
    new BridgeInterceptor(),
    new CacheInterceptor(),
    ConnectInterceptor,
    ...networkInterceptors,
    CallServerInterceptor,
  ];
}

class CallTimeout extends AsyncTimeout {
  constructor(private readonly call: RealCall) {
    super();
  }

  protected override timedOut(): void {
    this.call.inContext(() => this.call.cancel());
  }
}

/** An enqueued call, as the dispatcher sees it. */
export class AsyncCall implements Runnable {
  listing: Listing<AsyncCall> | null = null;

  constructor(
    readonly call: RealCall,
    private readonly responseCallback: Callback,
  ) {}

  get host(): string {
    return this.request.url.host;
  }

  get request(): Request {
    return this.call.originalRequest;
  }

  leaveQueue(dispatcher: Dispatcher): void {
    this.call.inContext(() => this.call.eventListener.dispatcherQueueEnd(this.call, dispatcher));
  }

  /** No timer runs for a queued call, so a signal takes it out of the queue itself. */
  abortIfQueued(): void {
    const { call } = this;
    const { dispatcher } = call.client;
    call.inContext(() => call.cancel());
    if (!dispatcher.withdraw(this)) return;
    this.leaveQueue(dispatcher);
    call.inContext(() => microtaskExecutor.execute({ run: () => this.fail(new IOException('Canceled')) }));
  }

  executeOn(executorService: ExecutorService): void {
    this.call.inContext(() => {
      try {
        executorService.execute(this);
      } catch (e) {
        this.failRejected(e);
        this.call.client.dispatcher.finishedAsync(this);
        if (!(e instanceof RejectedExecutionException)) throw e;
      }
    });
  }

  failRejected(cause: unknown = null): void {
    this.fail(new InterruptedIOException('executor rejected', cause)).catch(reportUncaught);
  }

  private async fail(e: IOException): Promise<void> {
    await this.responseCallback.onFailure(this.call, this.call.noMoreExchanges(e)!);
  }

  async run(): Promise<void> {
    const { call, responseCallback } = this;
    let signalledCallback = false;
    try {
      const response = await KeepAlive.during(call.getResponseWhenDispatched());
      signalledCallback = true;
      await responseCallback.onResponse(call, response);
    } catch (e) {
      if (!(e instanceof IOException)) {
        call.cancel();
        if (!signalledCallback)
          await responseCallback.onFailure(call, new IOException(`canceled due to ${exceptionToString(e)}`, e));
        throw e;
      }
      if (signalledCallback) Platform.get().log(`Callback failure for ${call.toLoggableString()}`, Platform.INFO, e);
      else await responseCallback.onFailure(call, e);
    } finally {
      call.client.dispatcher.finishedAsync(this);
    }
  }
}
