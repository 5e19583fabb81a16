import {
  MockResponse,
  PushPromise,
  QueueDispatcher,
  type RecordedRequest,
  SocketEffect,
} from '@okhttp-ts/mockwebserver';
import { Headers } from '@okhttp-ts/okhttp';
import { Buffer, ByteString, TimeUnit } from '@okhttp-ts/okio';
import type { Effect, Reply } from '../Scenario';
import { PeerListener } from './PeerListener';
import { bytesOf, headersOf } from './values';

/** A server's replies, as MockResponses. A request beyond the last gets a 599. */
export class Script extends QueueDispatcher {
  dispatched = 0;
  private readonly peers: PeerListener[] = [];

  constructor(replies: Reply[]) {
    super();
    for (const reply of replies) this.enqueue(this.build(reply));
    this.setFailFast(new MockResponse.Builder().code(599).build());
  }

  /** Fills in `{accept}`, so that a plain reply can accept a WebSocket and go on to send raw frames. */
  override async dispatch(request: RecordedRequest): Promise<MockResponse> {
    const response = await super.dispatch(request);
    this.dispatched++;
    if (response.headers.get('Sec-WebSocket-Accept') !== '{accept}') return response;
    const key = `${request.headers.get('Sec-WebSocket-Key')}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
    return response.newBuilder().setHeader('Sec-WebSocket-Accept', ByteString.encodeUtf8(key).sha1().base64()).build();
  }

  async finishPeers(): Promise<string[]> {
    return (await Promise.all(this.peers.map((it) => it.finish()))).flat();
  }

  private build(reply: Reply): MockResponse {
    const builder = new MockResponse.Builder();
    if (reply.code !== undefined) builder.code(reply.code);
    if (reply.status !== undefined) builder.status(reply.status);
    if (reply.body !== undefined) {
      const body = new Buffer();
      body.write(bytesOf(reply.body));
      if (reply.chunkSize !== undefined) builder.chunkedBody(body, reply.chunkSize);
      else builder.body(body);
    }
    if (reply.unframed) builder.removeHeader('Content-Length');
    if (reply.webSocket) {
      const peer = new PeerListener(reply.webSocket);
      this.peers.push(peer);
      builder.webSocketUpgrade(peer);
    }
    if (reply.inTunnel) builder.inTunnel();
    for (const [name, value] of headersOf(reply.headers)) builder.addHeaderLenient(name, value);

    builder.trailers(Headers.of(...headersOf(reply.trailers).flat()));
    for (const it of reply.informational ?? []) builder.addInformationalResponse(this.build(it));
    for (const { path, reply: pushed } of reply.push ?? []) {
      builder.addPush(new PushPromise('GET', path, Headers.of(), this.build(pushed)));
    }

    builder
      .onRequestStart(socketEffect(reply.onRequestStart))
      .onResponseStart(socketEffect(reply.onResponseStart))
      .onResponseBody(socketEffect(reply.onResponseBody))
      .onResponseEnd(socketEffect(reply.onResponseEnd))
      .headersDelay(reply.headersDelay ?? 0, TimeUnit.MILLISECONDS)
      .bodyDelay(reply.bodyDelay ?? 0, TimeUnit.MILLISECONDS);
    if (reply.failHandshake) builder.failHandshake();
    if (reply.doNotReadRequestBody) builder.doNotReadRequestBody();
    if (reply.throttle !== undefined) builder.throttleBody(reply.throttle, 1, TimeUnit.MILLISECONDS);
    return builder.build();
  }
}

function socketEffect(effect: Effect | undefined): SocketEffect | null {
  switch (effect) {
    case undefined:
      return null;
    case 'close':
      return new SocketEffect.CloseSocket();
    case 'shutdownOutput':
      return new SocketEffect.CloseSocket({ closeSocket: false, shutdownOutput: true });
    case 'shutdownConnection':
      return SocketEffect.ShutdownConnection;
    case 'stall':
      return SocketEffect.Stall;
    default:
      return new SocketEffect.CloseStream(effect);
  }
}
