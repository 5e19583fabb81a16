// The functions behind `Okio` that connect it to the platform's streams.
import type { Socket as NetSocket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { SocketException } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { isReadable, isWritable } from '../node/borrowedStreams';
import { isUint8Array } from '../node/bytes';
import { ChunkSink } from '../node/ChunkSink';
import { ChunkSource } from '../node/ChunkSource';
import { WebStreamConsumer, WritableConsumer } from '../node/consumers';
import { IteratorProducer, ReadableProducer, webStreamIterator } from '../node/producers';
import { ForwardingSink } from './ForwardingSink';
import { ForwardingSource } from './ForwardingSource';
import { DefaultSocket } from './internal/DefaultSocket';
import { PipeSocket } from './internal/PipeSocket';
import { Pipe } from './Pipe';
import type { Sink } from './Sink';
import type { Socket } from './Socket';
import type { Source } from './Source';

/** What `Okio.source` reads, besides files. Text is encoded as UTF-8. */
export type InputStream =
  | Readable
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>
  | (Iterable<Uint8Array | string> & object);

/** What `Okio.sink` writes, besides files. */
export type OutputStream = Writable | WritableStream<Uint8Array>;

export function sink(out: OutputStream): Sink & AsyncDisposable {
  if (isTcpSocket(out)) return new SocketSink(DefaultSocket.of(out));
  if (isWritable(out)) return new ChunkSink((over) => new WritableConsumer(out, over));
  if (typeof out?.getWriter === 'function') return new ChunkSink((over) => new WebStreamConsumer(out, over));
  throw wrongType('out', 'a Writable, a WritableStream or a path', out);
}

export function source(input: InputStream): Source & AsyncDisposable {
  if (isTcpSocket(input)) return new SocketSource(DefaultSocket.of(input));
  if (isReadable(input)) return new ChunkSource((wake) => new ReadableProducer(input, wake));
  if (typeof input === 'object' && input !== null && !isUint8Array(input)) {
    if ('getReader' in input) {
      return new ChunkSource((wake) => new IteratorProducer('ReadableStream', false, webStreamIterator(input), wake));
    }
    if (Symbol.asyncIterator in input) {
      return new ChunkSource(
        (wake) => new IteratorProducer('AsyncIterable', true, input[Symbol.asyncIterator](), wake),
      );
    }
    if (Symbol.iterator in input) {
      return new ChunkSource((wake) => new IteratorProducer('Iterable', true, input[Symbol.iterator](), wake));
    }
  }
  throw wrongType('input', 'a Readable, a ReadableStream, an iterable of chunks or a path', input);
}

/** Node's pipes and terminals are sockets too, but are treated as the plain streams that they are. */
function isTcpSocket(stream: unknown): stream is NetSocket {
  const socket = stream as NetSocket;
  return isWritable(socket) && (socket.connecting === true || typeof socket.remoteAddress === 'string');
}

// Closing either of these closes the whole socket, unlike the streams of `Okio.socket`.

class SocketSink extends ForwardingSink {
  constructor(private readonly socket: DefaultSocket) {
    super(socket.sink);
  }

  override close(): void {
    this.socket.cancel();
  }

  override toString(): string {
    return this.socket.sink.toString();
  }
}

class SocketSource extends ForwardingSource {
  constructor(private readonly socket: DefaultSocket) {
    super(socket.source);
  }

  override close(): void {
    this.socket.cancel();
  }

  override toString(): string {
    return this.socket.source.toString();
  }
}

export function asOkioSocket(socket: NetSocket): Socket {
  if (typeof socket?.connect !== 'function') throw wrongType('socket', 'a Socket of node:net', socket);
  if (socket.destroyed) throw new SocketException('Socket is closed');
  if (socket.pending && !socket.connecting) throw new SocketException('Socket is not connected');
  return DefaultSocket.of(socket);
}

export function inMemorySocketPair(maxBufferSize: number): [Socket, Socket] {
  const ab = new Pipe(maxBufferSize);
  const ba = new Pipe(maxBufferSize);
  return [new PipeSocket(ab, ba), new PipeSocket(ba, ab)];
}
