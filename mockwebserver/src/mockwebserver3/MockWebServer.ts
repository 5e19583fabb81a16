import {
  CertificateException,
  Headers,
  HttpUrl,
  InetAddress,
  InetSocketAddress,
  Level,
  Logger,
  Protocol,
  Proxy,
  Request,
  Response,
  ServerSocket,
  ServerSocketFactory,
  type Socket,
  SSLContext,
  type SSLSocketFactory,
  type X509TrustManager,
} from '@okhttp-ts/okhttp';
import {
  addHeaderLenient,
  ErrorCode,
  Header,
  Http2Connection,
  type Http2Stream,
  HttpMethod,
  LinkedBlockingQueue,
  Platform,
  RealWebSocket,
  TaskRunner,
  WebSocketExtensions,
  WebSocketProtocol,
} from '@okhttp-ts/okhttp/internal';
import {
  AssertionError,
  AutoCloseable,
  type Awaitable,
  Buffer,
  type BufferedSink,
  type BufferedSource,
  type ByteString,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  Okio,
  ProtocolException,
  type Sink,
  SocketException,
  Timeout,
  TimeUnit,
} from '@okhttp-ts/okio';
import {
  exceptionToString,
  ignore,
  INSPECT,
  lazy,
  RealBufferedSink,
  requireNumber,
  requireString,
  wrongType,
} from '@okhttp-ts/okio/internal';
import type { Dispatcher } from './Dispatcher';
import { asDispatcher } from './internal/asDispatcher';
import { BufferMockResponseBody } from './internal/BufferMockResponseBody';
import { closeIdle, closeInOrder } from './internal/closeInOrder';
import { MockWebServerSocket } from './internal/MockWebServerSocket';
import { parseInteger } from './internal/parseInteger';
import {
  decodeRequestLine,
  DEFAULT_REQUEST_LINE_HTTP_1,
  DEFAULT_REQUEST_LINE_HTTP_2,
  recordedRequest,
  RequestLine,
} from './internal/RecordedRequestFactory';
import { ThrottledSink } from './internal/ThrottledSink';
import { TriggerSink } from './internal/TriggerSink';
import { type MockResponse, requireMockResponse } from './MockResponse';
import type { PushPromise } from './PushPromise';
import { QueueDispatcher } from './QueueDispatcher';
import type { RecordedRequest } from './RecordedRequest';
import { SocketEffect } from './SocketEffect';

/** A real HTTP server for tests. It plays the responses that it is given, and records the requests. */
export class MockWebServer extends AutoCloseable {
  /** @internal Serves HTTP/2 connections and WebSockets. */
  readonly taskRunner = lazy(() => new TaskRunner(new TaskRunner.RealBackend()));
  /** @internal Ends with a null once the server has closed. */
  readonly requestQueue = new LinkedBlockingQueue<RecordedRequest | null>();
  /** @internal */
  readonly openClientSockets = new Set<Socket>();
  /** @internal The open sockets that are waiting for the first byte of a request. */
  readonly idleSockets = new Set<Socket>();
  /** @internal */
  readonly openConnections = new Map<Http2Connection, MockWebServerSocket>();

  private _requestCount = 0;
  private _serverSocketFactory: ServerSocketFactory | null = null;
  private serverSocket: ServerSocket | null = null;
  private _socketAddress: InetSocketAddress | null = null;

  /** @internal */
  sslSocketFactory: SSLSocketFactory | null = null;
  /** @internal */
  clientAuth: 'none' | 'requested' | 'required' = 'none';

  /** Settles, without rejecting, once the `start` in progress has. */
  private starting: Promise<void> | null = null;
  /** Set by the first `close`. */
  private closing: Promise<void> | null = null;

  /** @internal */
  get closed(): boolean {
    return this.closing !== null;
  }

  /** How many requests have arrived, on all connections. */
  get requestCount(): number {
    return this._requestCount;
  }

  /** How many bytes of each HTTP/1 request body to record. The rest is read and dropped. */
  bodyLimit: number = Infinity;

  get serverSocketFactory(): ServerSocketFactory | null {
    return this._serverSocketFactory;
  }

  set serverSocketFactory(value: ServerSocketFactory | null) {
    if (this.serverSocket !== null) {
      throw new IllegalStateException('serverSocketFactory must not be set after start()');
    }
    if (value !== null && typeof value?.createServerSocket !== 'function') {
      throw wrongType('serverSocketFactory', 'an object with createServerSocket()', value);
    }
    this._serverSocketFactory = value;
  }

  private _dispatcher: Dispatcher = new QueueDispatcher();

  /** Chooses the responses. The default is a `QueueDispatcher`, which `enqueue` feeds. */
  get dispatcher(): Dispatcher {
    return this._dispatcher;
  }

  set dispatcher(value: Dispatcher.Like) {
    this._dispatcher = asDispatcher(value);
  }

  get socketAddress(): InetSocketAddress {
    if (this._socketAddress !== null) return this._socketAddress;
    throw new IllegalStateException(this.starting === null ? 'call start() first' : 'await start() first');
  }

  /** The port that the server listens on. It must have been started. */
  get port(): number {
    return this.socketAddress.port;
  }

  get hostName(): string {
    return this.socketAddress.hostName;
  }

  /** This server as an HTTP proxy. */
  get proxyAddress(): Proxy {
    return new Proxy(Proxy.Type.HTTP, this.socketAddress);
  }

  /** Whether HTTPS connections choose among `protocols` with ALPN. If not, they all use HTTP/1.1. */
  protocolNegotiationEnabled: boolean = true;

  private _protocols: readonly Protocol[] = Object.freeze([Protocol.HTTP_2, Protocol.HTTP_1_1]);

  /** The protocols to offer over HTTPS, best first. `[Protocol.H2_PRIOR_KNOWLEDGE]` serves cleartext HTTP/2. */
  get protocols(): readonly Protocol[] {
    return this._protocols;
  }

  set protocols(value: readonly Protocol[]) {
    if (!Array.isArray(value)) throw wrongType('protocols', 'an array', value);
    const listed = `[${value.map(String).join(', ')}]`;
    if (value.includes(Protocol.H2_PRIOR_KNOWLEDGE)) {
      if (value.length > 1) {
        throw new IllegalArgumentException(
          `protocols containing h2_prior_knowledge cannot use other protocols: ${listed}`,
        );
      }
    } else if (!value.includes(Protocol.HTTP_1_1)) {
      throw new IllegalArgumentException(`protocols doesn't contain http/1.1: ${listed}`);
    }
    for (const protocol of value) {
      if (protocol === null) throw new IllegalArgumentException('protocols must not contain null');
      if (!(protocol instanceof Protocol)) throw wrongType('each of protocols', 'a Protocol', protocol);
    }
    this._protocols = Object.freeze([...value]);
  }

  get started(): boolean {
    return this._socketAddress !== null;
  }

  /** The URL of `path` on this server, which must have started. */
  url(path: string): HttpUrl {
    requireString('path', path);
    const scheme = this.sslSocketFactory === null ? 'http' : 'https';
    const url = new HttpUrl.Builder().scheme(scheme).host(this.hostName).port(this.port).build().resolve(path);
    if (url === null) throw new IllegalArgumentException(`unexpected path: ${path}`);
    return url;
  }

  /** Serves new connections over TLS. `HandshakeCertificates` provides a factory. */
  useHttps(sslSocketFactory: SSLSocketFactory): void {
    if (typeof sslSocketFactory?.createSocket !== 'function') {
      throw wrongType('sslSocketFactory', 'an SSLSocketFactory', sslSocketFactory);
    }
    this.sslSocketFactory = sslSocketFactory;
  }

  /** Asks for no client certificate. This is the default. */
  noClientAuth(): void {
    this.clientAuth = 'none';
  }

  /** Asks for a client certificate. A client may present none, but not one that is untrusted. */
  requestClientAuth(): void {
    this.clientAuth = 'requested';
  }

  /** Refuses clients that do not present a trusted certificate. */
  requireClientAuth(): void {
    this.clientAuth = 'required';
  }

  /** Removes the oldest recorded request, waiting for one if need be. Fails if the server closes with none left. */
  takeRequest(): Promise<RecordedRequest>;
  /** Resolves with null after `timeout`, or when the server closes with no request left. */
  takeRequest(timeout: number, unit?: TimeUnit): Promise<RecordedRequest | null>;
  async takeRequest(timeout?: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Promise<RecordedRequest | null> {
    if (timeout !== undefined) requireNumber('timeout', timeout);
    const queue = this.requestQueue;
    const request = await (timeout === undefined ? queue.take() : queue.poll(timeout, unit));
    if (request !== null) return request;
    // Put the end back for the next caller.
    if (this.released) queue.add(null);
    if (timeout === undefined) throw new IllegalStateException('no more requests: the server is closed');
    return null;
  }

  /** Adds `response` to the end of the script. The dispatcher must be a `QueueDispatcher`. */
  enqueue(response: MockResponse): void {
    const { dispatcher } = this;
    if (!(dispatcher instanceof QueueDispatcher)) {
      throw new TypeError('enqueue() needs a QueueDispatcher, but the dispatcher has been replaced');
    }
    dispatcher.enqueue(response);
  }

  /** Listens on 127.0.0.1 as `localhost`, or on `inetAddress`. Port 0, the default, picks a free one. */
  start(port?: number): Promise<void>;
  start(inetAddress: InetAddress, port: number): Promise<void>;
  async start(first: InetAddress | number = 0, port = 0): Promise<void> {
    const endpoint =
      first instanceof InetAddress
        ? new InetSocketAddress(first, port)
        : new InetSocketAddress(InetAddress.getLoopbackAddress(), first);
    while (this.starting !== null) await this.starting;
    if (this.closing !== null) throw new IllegalStateException('close() already called');

    const bound = this._socketAddress;
    if (bound !== null) {
      if (!endpoint.address!.equals(bound.address)) throw new IllegalStateException('unexpected address');
      if (endpoint.port !== 0 && endpoint.port !== bound.port) throw new IllegalStateException('unexpected port');
      return;
    }

    const binding = this.bind(endpoint);
    this.starting = binding.catch(ignore);
    try {
      await binding;
    } finally {
      this.starting = null;
    }
  }

  private async bind(endpoint: InetSocketAddress): Promise<void> {
    const serverSocket = (this._serverSocketFactory ??= ServerSocketFactory.getDefault()).createServerSocket();
    this.serverSocket = serverSocket;
    try {
      await serverSocket.bind(endpoint, BACKLOG);
    } catch (e) {
      serverSocket.close();
      this.serverSocket = null;
      throw e;
    }
    this._socketAddress = new InetSocketAddress(endpoint.address!, serverSocket.localPort);

    logger.fine(`${this} starting to accept connections`);
    this.acceptConnections(serverSocket).catch((e: unknown) => {
      logger.log(Level.WARNING, `${this} failed unexpectedly`, e);
      this.closeSoon();
    });
  }

  private async acceptConnections(serverSocket: ServerSocket): Promise<void> {
    for (let connectionIndex = 0; ; connectionIndex++) {
      let socket: Socket;
      try {
        // Another `accept` may have connections of its own.
        if (serverSocket.accept === ServerSocket.prototype.accept && !(await serverSocket.awaitConnection())) {
          return this.doneAccepting('Socket closed');
        }
        socket = await serverSocket.accept();
      } catch (e) {
        if (!(e instanceof SocketException)) throw e;
        return this.doneAccepting(e.message);
      }
      if (!this.track(socket)) continue;

      const peek = await this.peek();
      if (peek.onRequestStart instanceof SocketEffect.CloseSocket) {
        await this.dispatchBookkeepingRequest(connectionIndex, 0, new MockWebServerSocket(socket));
        void closeInOrder(socket);
      } else {
        this.serveConnection(connectionIndex, socket, peek);
      }
    }
  }

  private doneAccepting(reason: string): void {
    logger.fine(`${this} done accepting connections: ${reason}`);
    this.closeSoon();
  }

  /** @internal Remembers `socket` for as long as it is open. If the server is closing, closes it and returns false. */
  track(socket: Socket): boolean {
    if (this.closing !== null) {
      socket.close();
      return false;
    }
    this.openClientSockets.add(socket);
    socket.nodeSocket.once('close', () => this.openClientSockets.delete(socket));
    return true;
  }

  /**
   * Stops listening and closes every connection, whatever it is doing. Requests that were recorded
   * can still be taken. A promise that a dispatcher or a handler never settles does not hold this up.
   */
  close(): Promise<void> {
    return (this.closing ??= this.release());
  }

  private released = false;

  private async release(): Promise<void> {
    try {
      if (this.starting !== null) await this.starting;
      if (this.serverSocket === null) return;
      this.serverSocket.close();
      const closing = Array.from(this.openClientSockets, (it) =>
        this.idleSockets.has(it) ? closeIdle(it) : closeInOrder(it),
      );
      for (const [connection, socket] of this.openConnections) {
        connection.close();
        closing.push(socket.awaitClosed());
      }
      await Promise.all(closing);
      await this.dispatcher.close();
    } finally {
      this.released = true;
      this.requestQueue.add(null);
    }
  }

  /** @internal Closes the server from the inside, where nobody can await it. */
  closeSoon(): void {
    if (this.closing !== null) return;
    this.close().catch((e: unknown) => logger.log(Level.WARNING, `${this} failed unexpectedly`, e));
  }

  private serveConnection(connectionIndex: number, raw: Socket, firstExchangePeek: MockResponse): void {
    // Node forgets the peer's address when a socket closes, and asking for it early costs a system call.
    const peer = logger.isLoggable(Level.FINE) ? raw.inetAddress : null;
    new SocketHandler(this, connectionIndex, raw, firstExchangePeek).handle().catch((e: unknown) => {
      if (e instanceof IOException) logger.fine(`${this} connection from ${peer} failed: ${exceptionToString(e)}`);
      else logger.log(Level.SEVERE, `${this} connection from ${raw.inetAddress} crashed`, e);
    });
  }

  /** @internal */
  async peek(): Promise<MockResponse> {
    const response = await this.dispatcher.peek();
    requireMockResponse('the result of peek()', response);
    return response;
  }

  /** @internal */
  async dispatch(request: RecordedRequest): Promise<MockResponse> {
    const response = await this.dispatcher.dispatch(request);
    requireMockResponse('the result of dispatch()', response);
    return response;
  }

  /** @internal */
  record(request: RecordedRequest): void {
    this._requestCount++;
    this.requestQueue.add(request);
  }

  /** @internal Stands in for a request that will never be read, so that its response is used up. */
  async dispatchBookkeepingRequest(
    connectionIndex: number,
    exchangeIndex: number,
    socket: MockWebServerSocket,
    requestLine: RequestLine = DEFAULT_REQUEST_LINE_HTTP_1,
  ): Promise<void> {
    const request = recordedRequest({ requestLine, headers: Headers.EMPTY, connectionIndex, exchangeIndex, socket });
    this.record(request);
    await this.dispatcher.dispatch(request);
  }

  override toString(): string {
    if (this.closed) return 'MockWebServer{closed}';
    return this.started ? `MockWebServer{port=${this.port}}` : 'MockWebServer{new}';
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** Serves one connection: its tunnel, its TLS handshake, and its HTTP/1 exchanges. */
class SocketHandler {
  private nextExchangeIndex = 0;

  constructor(
    private readonly server: MockWebServer,
    private readonly connectionIndex: number,
    private readonly raw: Socket,
    private readonly firstExchangePeek: MockResponse,
  ) {}

  async handle(): Promise<void> {
    const { server, connectionIndex, raw, firstExchangePeek } = this;
    if (!(await this.processTunnelRequests()) || server.closed) return;

    let protocol = Protocol.HTTP_1_1;
    let socket = new MockWebServerSocket(raw);
    if (server.sslSocketFactory === null) {
      if (server.protocols.includes(Protocol.H2_PRIOR_KNOWLEDGE)) protocol = Protocol.H2_PRIOR_KNOWLEDGE;
    } else if (firstExchangePeek.failHandshake) {
      await server.dispatchBookkeepingRequest(connectionIndex, this.nextExchangeIndex++, socket);
      return processHandshakeFailure(raw);
    } else {
      const sslSocket = server.sslSocketFactory.createSocket(raw, raw.inetAddress?.hostAddress ?? '', raw.port, true);
      sslSocket.useClientMode = false;
      if (server.clientAuth === 'required') sslSocket.needClientAuth = true;
      if (server.clientAuth === 'requested') sslSocket.wantClientAuth = true;

      const negotiate = server.protocolNegotiationEnabled;
      if (negotiate) Platform.get().configureTlsExtensions(sslSocket, null, server.protocols);
      await sslSocket.startHandshake();
      if (!server.track(sslSocket)) return;
      server.openClientSockets.delete(raw);
      socket = new MockWebServerSocket(sslSocket);

      if (negotiate) {
        const selected = Platform.get().getSelectedProtocol(sslSocket);
        if (selected !== null) protocol = Protocol.get(selected);
        Platform.get().afterHandshake(sslSocket);
      }
    }

    if (firstExchangePeek.onRequestStart === SocketEffect.Stall) {
      // The socket stays open and unread until the server closes.
      return server.dispatchBookkeepingRequest(connectionIndex, this.nextExchangeIndex++, socket);
    }

    if (protocol === Protocol.HTTP_2 || protocol === Protocol.H2_PRIOR_KNOWLEDGE) {
      const connection = new Http2Connection.Builder(false, server.taskRunner())
        .socket(socket, String(raw.remoteSocketAddress))
        .listener(new Http2SocketHandler(server, connectionIndex, socket, protocol))
        .build();
      connection.start();
      // From here on the connection closes the socket, after it has sent its GOAWAY.
      server.openConnections.set(connection, socket);
      server.openClientSockets.delete(socket.javaNetSocket);
      await socket.awaitClosed();
      server.openConnections.delete(connection);
      return;
    }
    if (protocol !== Protocol.HTTP_1_1) throw new AssertionError();

    while (await this.processOneRequest(socket));

    if (this.nextExchangeIndex === 0 && !server.closed) {
      logger.log(Level.WARNING, `${server} connection from ${raw.inetAddress} didn't make a request`);
    }
    await socket.close();
  }

  /** Serves requests for as long as the next response is `inTunnel`. Returns false if the connection ended. */
  private async processTunnelRequests(): Promise<boolean> {
    let socket: MockWebServerSocket | undefined;
    while ((await this.server.peek()).inTunnel) {
      socket ??= new MockWebServerSocket(this.raw);
      if (!(await this.processOneRequest(socket))) {
        await socket.close();
        return false;
      }
    }
    return true;
  }

  /** Serves one exchange. Returns true if another may follow on this socket. */
  private async processOneRequest(socket: MockWebServerSocket): Promise<boolean> {
    const { server } = this;
    server.idleSockets.add(socket.javaNetSocket);
    try {
      if ((await socket.source.exhausted()) || server.closed) return false;
    } finally {
      server.idleSockets.delete(socket.javaNetSocket);
    }

    const request = await readRequest(server, socket, this.connectionIndex, this.nextExchangeIndex++);
    server.record(request);
    if (request.failure !== null) return false;

    const response = await server.dispatch(request);
    try {
      if (await handleSocketEffect(response.onResponseStart, socket)) return false;

      const upgrade = request.headers.get('Connection')?.toLowerCase() === 'upgrade';
      const webSocket =
        upgrade && request.headers.get('Upgrade')?.toLowerCase() === 'websocket' && response.webSocketListener !== null;
      if (webSocket) await handleWebSocketUpgrade(server, socket, request, response);
      else await writeHttpResponse(socket, response);

      if (logger.isLoggable(Level.FINE)) {
        logger.fine(`${server} received request: ${request} and responded: ${response}`);
      }

      if (await handleSocketEffect(response.onResponseEnd, socket)) return false;
      return !webSocket && !(upgrade && response.socketHandler !== null);
    } finally {
      if (response.shutdownServer) server.closeSoon();
    }
  }
}

/** Answers the client's hello with another client's hello, which neither side can accept. */
async function processHandshakeFailure(raw: Socket): Promise<void> {
  const context = SSLContext.getInstance('TLS');
  context.init(null, [UNTRUSTED_TRUST_MANAGER]);
  const socket = context.socketFactory.createSocket(raw, raw.inetAddress?.hostAddress ?? '', raw.port, true);
  try {
    await socket.startHandshake();
    throw new AssertionError();
  } catch (e) {
    if (!(e instanceof IOException)) throw e;
  }
  socket.close();
}

async function readRequest(
  server: MockWebServer,
  socket: MockWebServerSocket,
  connectionIndex: number,
  exchangeIndex: number,
): Promise<RecordedRequest> {
  const { source } = socket;
  const headers = new Headers.Builder();
  const requestBody = new TruncatingBuffer(server.bodyLimit);
  let requestLine = DEFAULT_REQUEST_LINE_HTTP_1;
  let contentLength = -1;
  let chunked = false;
  let hasBody = false;
  let chunkSizes: number[] | null = null;
  let failure: IOException | null = null;

  try {
    const firstLine = await readLine(source);
    if (firstLine === '') throw new ProtocolException('no request because the stream is exhausted');
    requestLine = decodeRequestLine(firstLine);
    const permitsBody = HttpMethod.permitsRequestBody(requestLine.method);

    for (let header = await readLine(source); header !== ''; header = await readLine(source)) {
      addHeaderLenient(headers, header);
      const lowercase = header.toLowerCase();
      if (contentLength === -1 && lowercase.startsWith('content-length:')) {
        contentLength = parseInteger(header.slice(15).trim());
      }
      if (lowercase.startsWith('transfer-encoding:') && lowercase.slice(18).trim() === 'chunked') chunked = true;
    }

    const peek = await server.peek();
    for (const response of peek.informationalResponses) await writeHttpResponse(socket, response);

    if (!peek.doNotReadRequestBody && (contentLength !== -1 || chunked)) {
      const bodySink = withThrottlingAndSocketEffect(requestBody, peek, peek.onRequestBody, contentLength, socket);
      await Okio.use(bodySink, async (sink) => {
        if (contentLength !== -1) {
          hasBody = contentLength > 0 || permitsBody;
          return sink.write(source, contentLength);
        }
        hasBody = true;
        chunkSizes = [];
        for (let size; (size = parseInteger((await readLine(source)).trim(), 16)) !== 0;) {
          chunkSizes.push(size);
          await sink.write(source, size);
          await readEmptyLine(source);
        }
        await readEmptyLine(source);
      });
    }

    if (hasBody && !permitsBody) throw new IllegalArgumentException(`Request must not have a body: ${requestLine}`);
  } catch (e) {
    if (!(e instanceof IOException)) throw e;
    failure = e;
  }

  return recordedRequest({
    requestLine,
    headers: headers.build(),
    chunkSizes,
    bodySize: requestBody.receivedByteCount,
    body: hasBody ? requestBody.buffer.readByteString() : null,
    connectionIndex,
    exchangeIndex,
    socket,
    failure,
  });
}

async function handleWebSocketUpgrade(
  server: MockWebServer,
  socket: MockWebServerSocket,
  request: RecordedRequest,
  response: MockResponse,
): Promise<void> {
  const key = request.headers.get('Sec-WebSocket-Key');
  if (key === null) throw new IllegalArgumentException('Request has no Sec-WebSocket-Key header');
  const accepted = response.newBuilder().setHeader('Sec-WebSocket-Accept', WebSocketProtocol.acceptHeader(key)).build();
  await writeHttpResponse(socket, accepted);

  // The listener sees the exchange as a client's listener would.
  const originalRequest = new Request.Builder()
    .url(`${socket.scheme}://${request.headers.get('Host')}/`)
    .headers(request.headers)
    .build();
  const upgradeResponse = new Response.Builder()
    .code(accepted.code)
    .message(accepted.message)
    .headers(accepted.headers)
    .request(originalRequest)
    .protocol(Protocol.HTTP_1_1)
    .build();

  const webSocket = new RealWebSocket({
    taskRunner: server.taskRunner(),
    originalRequest,
    listener: accepted.webSocketListener!,
    pingIntervalMillis: 0,
    extensions: WebSocketExtensions.parse(accepted.headers),
    minimumDeflateSize: 0,
    webSocketCloseTimeout: RealWebSocket.CANCEL_AFTER_CLOSE_MILLIS,
  });
  webSocket.initReaderAndWriter(`MockWebServer WebSocket ${request.url.encodedPath}`, socket, false);
  await webSocket.loopReader(upgradeResponse);

  // The client has finished sending, but this side may not have.
  await socket.awaitClosed();
}

async function writeHttpResponse(socket: MockWebServerSocket, response: MockResponse): Promise<void> {
  const { body, socketHandler } = response;
  await socket.sleepWhileOpen(response.headersDelayNanos);
  writeHeaders(socket.sink.writeUtf8(`${response.status}\r\n`), response.headers);
  // A body that is ready leaves in the same write as the head.
  if (!(body instanceof BufferMockResponseBody) || response.bodyDelayNanos > 0) await socket.sink.flush();

  if (socketHandler !== null) return socketHandler.handle(socket);
  if (body === null) return;

  await socket.sleepWhileOpen(response.bodyDelayNanos);
  const sink = withThrottlingAndSocketEffect(
    socket.sink,
    response,
    response.onResponseBody,
    body.contentLength,
    socket,
  );
  await body.writeTo(sink);
  await sink.flush();

  await socket.sleepWhileOpen(response.trailersDelayNanos);
  if (response.headers.get('Transfer-Encoding')?.toLowerCase() === 'chunked') {
    writeHeaders(socket.sink, response.trailers);
    await socket.sink.flush();
  }
}

function writeHeaders(sink: BufferedSink, headers: Headers): void {
  let text = '';
  for (const [name, value] of headers) text += `${name}: ${value}\r\n`;
  sink.writeUtf8(`${text}\r\n`);
}

/** Buffers `sink`, slowed as `policy` asks, and with `socketEffect` at half of `expectedByteCount`. */
function withThrottlingAndSocketEffect(
  sink: Sink,
  policy: MockResponse,
  socketEffect: SocketEffect | null,
  expectedByteCount: number,
  socket: MockWebServerSocket,
  stream: Http2Stream | null = null,
): BufferedSink {
  const { throttleBytesPerPeriod, throttlePeriodNanos } = policy;
  const paced =
    throttlePeriodNanos > 0 ? new ThrottledSink(socket, sink, throttleBytesPerPeriod, throttlePeriodNanos) : sink;
  if (socketEffect === null) return new RealBufferedSink(paced);

  const halfway = expectedByteCount === -1 ? 0 : Math.floor(expectedByteCount / 2);
  const trigger = async (): Promise<void> => {
    await paced.flush();
    await handleSocketEffect(socketEffect, socket, stream);
  };
  return new RealBufferedSink(new TriggerSink(paced, halfway, trigger));
}

/** Returns true if there was an effect, which ends the exchange. */
async function handleSocketEffect(
  effect: SocketEffect | null,
  socket: MockWebServerSocket,
  stream: Http2Stream | null = null,
): Promise<boolean> {
  if (effect === null) return false;

  if (effect instanceof SocketEffect.CloseSocket) {
    if (effect.closeSocket || (effect.shutdownInput && effect.shutdownOutput)) await socket.close();
    else if (effect.shutdownInput) socket.shutdownInput();
    else if (effect.shutdownOutput) socket.shutdownOutput();
  } else if (effect === SocketEffect.Stall) {
    await socket.sleepWhileOpen(TimeUnit.MINUTES.toNanos(60));
    throw new IllegalStateException('expected timeout');
  } else if (stream === null) {
    await socket.close();
  } else if (effect instanceof SocketEffect.CloseStream) {
    stream.close(ErrorCode.fromHttp2(effect.http2ErrorCode)!, null);
  } else {
    stream.connection.shutdown(ErrorCode.NO_ERROR);
  }
  return true;
}

/** Reads a line, at once if all of it has arrived. */
function readLine(source: BufferedSource): Awaitable<string> {
  return (source.buffer.indexOf(0x0a) === -1 ? source : source.buffer).readUtf8LineStrict();
}

async function readEmptyLine(source: BufferedSource): Promise<void> {
  const line = await readLine(source);
  if (line !== '') throw new IllegalStateException(`Expected empty but was: ${line}`);
}

/** Keeps the first bytes written to it, and counts them all. */
class TruncatingBuffer implements Sink {
  readonly buffer = new Buffer();
  receivedByteCount = 0;

  constructor(private remainingByteCount: number) {}

  write(source: Buffer, byteCount: number): void {
    const kept = Math.min(this.remainingByteCount, byteCount);
    if (kept > 0) this.buffer.write(source, kept);
    source.skip(byteCount - kept);
    this.remainingByteCount -= kept;
    this.receivedByteCount += byteCount;
  }

  flush(): void {}

  timeout(): Timeout {
    return Timeout.NONE;
  }

  close(): void {}
}

/** Serves the streams of one HTTP/2 connection. */
class Http2SocketHandler implements Http2Connection.Listener {
  private nextExchangeIndex = 0;

  constructor(
    private readonly server: MockWebServer,
    private readonly connectionIndex: number,
    private readonly socket: MockWebServerSocket,
    private readonly protocol: Protocol,
  ) {}

  async onStream(stream: Http2Stream): Promise<void> {
    try {
      await this.serve(stream);
    } catch (e) {
      // The connection would log this, but being cut off by `close` is no fault.
      if (!(e instanceof IOException && this.server.closed)) throw e;
    }
  }

  private async serve(stream: Http2Stream): Promise<void> {
    const { server, socket } = this;
    const peek = await server.peek();
    if (await handleSocketEffect(peek.onRequestStart, socket, stream)) {
      const exchangeIndex = this.nextExchangeIndex++;
      return server.dispatchBookkeepingRequest(
        this.connectionIndex,
        exchangeIndex,
        socket,
        DEFAULT_REQUEST_LINE_HTTP_2,
      );
    }

    const request = await this.readRequest(stream);
    server.record(request);
    if (request.failure !== null) return;

    const response = await server.dispatch(request);
    try {
      if (await handleSocketEffect(peek.onResponseStart, socket, stream)) return;

      await this.writeResponse(stream, response);
      if (logger.isLoggable(Level.FINE)) {
        logger.fine(`${server} received request: ${request} and responded: ${response} protocol is ${this.protocol}`);
      }

      await handleSocketEffect(peek.onResponseEnd, socket, stream);
    } finally {
      if (response.shutdownServer) server.closeSoon();
    }
  }

  onSettings(): void {}

  private async readRequest(stream: Http2Stream): Promise<RecordedRequest> {
    const { socket } = this;
    const builder = new Headers.Builder();
    let method = '<:method omitted>';
    let path = '<:path omitted>';
    let readBody = true;
    for (const [name, value] of await stream.takeHeaders()) {
      if (name === Header.TARGET_METHOD_UTF8) method = value;
      else if (name === Header.TARGET_PATH_UTF8) path = value;
      else builder.add(name, value);
      // Such a client sends its body only when invited to.
      if (name === 'expect' && value.toLowerCase() === '100-continue') readBody = false;
    }
    const headers = builder.build();

    const peek = await this.server.peek();
    for (const response of peek.informationalResponses) {
      await socket.sleepWhileOpen(response.headersDelayNanos);
      await stream.writeHeaders(toHttp2Headers(response), false, true);
      if (response.code === 100) readBody = true;
    }

    let failure: IOException | null = null;
    let body: ByteString | null = null;
    if (readBody && peek.socketHandler === null && !peek.doNotReadRequestBody) {
      const buffer = new Buffer();
      const contentLength = headers.get('content-length');
      const expected = contentLength === null ? Infinity : parseInteger(contentLength);
      try {
        const sink = withThrottlingAndSocketEffect(buffer, peek, peek.onRequestBody, expected, socket, stream);
        await Okio.use(sink, () => sink.writeAll(stream.source));
      } catch (e) {
        if (!(e instanceof IOException)) throw e;
        failure = e;
      }
      body = buffer.readByteString();
    }

    return recordedRequest({
      requestLine: new RequestLine(method, path, 'HTTP/2'),
      headers,
      bodySize: body?.size,
      body: HttpMethod.permitsRequestBody(method) ? body : null,
      connectionIndex: this.connectionIndex,
      exchangeIndex: this.nextExchangeIndex++,
      socket,
      failure,
    });
  }

  private async writeResponse(stream: Http2Stream, response: MockResponse): Promise<void> {
    const { socket } = this;
    const { body, bodyDelayNanos, socketHandler, trailers, trailersDelayNanos } = response;
    stream.connection.setSettings(response.settings);

    const outFinished = body === null && response.pushPromises.length === 0 && socketHandler === null;
    if (outFinished && trailers.size > 0) {
      throw new IllegalArgumentException(`unsupported: no body and non-empty trailers ${trailers}`);
    }

    await socket.sleepWhileOpen(response.headersDelayNanos);
    await stream.writeHeaders(toHttp2Headers(response), outFinished, body === null || bodyDelayNanos !== 0);
    if (trailers.size > 0) stream.enqueueTrailers(trailers);
    await this.pushPromises(stream, response.pushPromises);

    if (body !== null) {
      await socket.sleepWhileOpen(bodyDelayNanos);
      const effect = response.onResponseBody;
      const sink = withThrottlingAndSocketEffect(stream.sink, response, effect, body.contentLength, socket, stream);
      await Okio.use(sink, async () => {
        await body.writeTo(sink);
        if (trailersDelayNanos === 0) return;
        // The trailers leave when the stream closes.
        await sink.flush();
        await socket.sleepWhileOpen(trailersDelayNanos);
      });
    } else if (socketHandler !== null) {
      await socketHandler.handle(stream);
    } else if (!outFinished) {
      await socket.sleepWhileOpen(trailersDelayNanos);
      stream.close(ErrorCode.NO_ERROR, null);
    }
  }

  private async pushPromises(stream: Http2Stream, promises: readonly PushPromise[]): Promise<void> {
    const { server, connectionIndex, socket } = this;
    for (const { method, path, headers, response } of promises) {
      const pushedHeaders = [
        new Header(Header.TARGET_AUTHORITY, server.url(path).host),
        new Header(Header.TARGET_METHOD, method),
        new Header(Header.TARGET_PATH, path),
        ...Array.from(headers, ([name, value]) => new Header(name, value)),
      ];
      // It can be taken like a request, but is not counted as one.
      const requestLine = new RequestLine(method, path, 'HTTP/2');
      const exchangeIndex = this.nextExchangeIndex++;
      server.requestQueue.add(recordedRequest({ requestLine, headers, connectionIndex, exchangeIndex, socket }));

      const pushed = stream.connection.pushStream(stream.id, pushedHeaders, response.body !== null);
      await this.writeResponse(pushed, response);
    }
  }
}

function toHttp2Headers(response: MockResponse): Header[] {
  const fields = Array.from(response.headers, ([name, value]) => new Header(name, value));
  return [new Header(Header.RESPONSE_STATUS_UTF8, String(response.code)), ...fields];
}

/** A client in this process can start many connections before the server gets a turn to accept one. */
const BACKLOG = 4096;

const UNTRUSTED_TRUST_MANAGER: X509TrustManager = {
  checkClientTrusted() {
    throw new CertificateException();
  },
  checkServerTrusted() {
    throw new AssertionError();
  },
  acceptedIssuers: [],
};

const logger = Logger.getLogger('mockwebserver3.MockWebServer');
