import { type Response, type WebSocket, WebSocketListener } from '@okhttp-ts/okhttp';
import { type ByteString, TimeUnit } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import type { WebSocketReader } from '../../okhttp/src/okhttp3/internal/ws/WebSocketReader';

type ErrorClass = abstract new (...args: never[]) => Error;
type Failure = { type: 'failure'; error: Error; response: Response | null; responseBody: string | null };
type Event =
  | { type: 'open'; webSocket: WebSocket; response: Response }
  | { type: 'message'; message: string | ByteString }
  | { type: 'ping' | 'pong'; payload: ByteString }
  | { type: 'closing' | 'closed'; code: number; reason: string }
  | Failure;

/** Queues the events of a WebSocket. Each assertion but `assertExhausted` waits for the next one. */
export class WebSocketRecorder extends WebSocketListener {
  private readonly events = new LinkedBlockingQueue<Event>();
  private delegate: WebSocketListener.Like | null = null;

  constructor(readonly name: string) {
    super();
  }

  /** Hands the next event to `delegate` instead of recording it. */
  setNextEventDelegate(delegate: WebSocketListener.Like | null): void {
    this.delegate = delegate;
  }

  override onOpen(webSocket: WebSocket, response: Response) {
    return this.record({ type: 'open', webSocket, response }, (it) => it.onOpen?.(webSocket, response));
  }

  override onMessage(webSocket: WebSocket, message: string | ByteString) {
    return this.record({ type: 'message', message }, (it) => it.onMessage?.(webSocket, message));
  }

  override onClosing(webSocket: WebSocket, code: number, reason: string) {
    return this.record({ type: 'closing', code, reason }, (it) => it.onClosing?.(webSocket, code, reason));
  }

  override onClosed(webSocket: WebSocket, code: number, reason: string) {
    return this.record({ type: 'closed', code, reason }, (it) => it.onClosed?.(webSocket, code, reason));
  }

  override async onFailure(webSocket: WebSocket, error: Error, response: Response | null) {
    const hasBody = this.delegate === null && response !== null && response.code !== 101;
    const responseBody = hasBody ? await response.body.string() : null;
    const failure: Failure = { type: 'failure', error, response, responseBody };
    return this.record(failure, (it) => it.onFailure?.(webSocket, error, response));
  }

  private record(event: Event, forward: (delegate: WebSocketListener.Like) => unknown): void | Promise<void> {
    const { delegate } = this;
    this.delegate = null;
    return delegate === null ? this.events.add(event) : (forward(delegate) as void | Promise<void>);
  }

  private async nextEvent<T extends Event['type']>(type: T): Promise<Event & { type: T }> {
    const event = await this.events.poll(20, TimeUnit.SECONDS);
    if (event === null) throw new Error(`The ${this.name} timed out waiting for ${type}`);
    if (event.type === 'failure' && type !== 'failure') throw event.error;
    expect(event.type).toBe(type);
    return event as Event & { type: T };
  }

  async assertTextMessage(text: string): Promise<void> {
    expect((await this.nextEvent('message')).message).toBe(text);
  }

  async assertBinaryMessage(bytes: ByteString): Promise<void> {
    const { message } = await this.nextEvent('message');
    // Jest would take minutes to show the difference between two long messages.
    expect([String(message), bytes.equals(message)]).toEqual([String(bytes), true]);
  }

  async assertPing(payload: ByteString): Promise<void> {
    expect((await this.nextEvent('ping')).payload).toEqual(payload);
  }

  async assertPong(payload: ByteString): Promise<void> {
    expect((await this.nextEvent('pong')).payload).toEqual(payload);
  }

  async assertClosing(code: number, reason: string): Promise<void> {
    expect(await this.nextEvent('closing')).toMatchObject({ code, reason });
  }

  async assertClosed(code: number, reason: string): Promise<void> {
    expect(await this.nextEvent('closed')).toMatchObject({ code, reason });
  }

  assertExhausted(): void {
    expect(this.events.peek()).toBeNull();
  }

  async assertOpen(): Promise<WebSocket> {
    return (await this.nextEvent('open')).webSocket;
  }

  /** Any failure, that very error, or an error of exactly that class with one of `messages`. */
  async assertFailure(expected?: Error | ErrorClass, ...messages: string[]): Promise<Error> {
    const { error, response } = await this.nextEvent('failure');
    if (expected === undefined) return error;
    expect(response).toBeNull();
    expect(typeof expected === 'function' ? error.constructor : error).toBe(expected);
    if (messages.length > 0) expect(messages).toContain(error.message);
    return error;
  }

  /** A failure that came with the server's response. A null `body` is not checked. */
  async assertRefused(code: number, body: string | null, type: ErrorClass, message: string): Promise<void> {
    const { error, response, responseBody } = await this.nextEvent('failure');
    expect(error.constructor).toBe(type);
    expect(error.message).toBe(message);
    expect(response?.code).toBe(code);
    if (body !== null) expect(responseBody).toBe(body);
  }

  asFrameCallback(): WebSocketReader.FrameCallback {
    return {
      onReadMessage: (message) => this.events.add({ type: 'message', message }),
      onReadPing: (payload) => this.events.add({ type: 'ping', payload }),
      onReadPong: (payload) => this.events.add({ type: 'pong', payload }),
      onReadClose: (code, reason) => this.events.add({ type: 'closing', code, reason }),
    };
  }
}
