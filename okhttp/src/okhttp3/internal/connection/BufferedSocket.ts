import type { BufferedSink, BufferedSource, Socket as OkioSocket } from '@okhttp-ts/okio';
import { RealBufferedSink, RealBufferedSource } from '@okhttp-ts/okio/internal';

export interface BufferedSocket extends OkioSocket {
  readonly source: BufferedSource;
  readonly sink: BufferedSink;
}

/** The concrete classes offer `fill` and `readEagerly`, which spare the hot path some promises. */
export interface RealBufferedSocket extends BufferedSocket {
  readonly source: RealBufferedSource;
  readonly sink: RealBufferedSink;
}

export function asBufferedSocket(socket: OkioSocket): RealBufferedSocket {
  return {
    source: new RealBufferedSource(socket.source),
    sink: new RealBufferedSink(socket.sink),
    cancel: () => socket.cancel(),
  };
}
