import { ErrorCode } from '@okhttp-ts/okhttp/internal';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { requireNumber, wrongType } from '@okhttp-ts/okio/internal';

/** Something bad that the server does to a connection, to see how the client copes. */
export abstract class SocketEffect {
  /** Keeps other objects from passing for an effect in the type system. */
  declare private readonly sealed: never;
}

class NamedEffect extends SocketEffect {
  constructor(readonly name: string) {
    super();
  }

  override toString(): string {
    return this.name;
  }
}

export namespace SocketEffect {
  /** Closes the TCP socket, or one direction of it. */
  export class CloseSocket extends SocketEffect {
    readonly closeSocket: boolean;
    readonly shutdownInput: boolean;
    readonly shutdownOutput: boolean;

    constructor(options: { closeSocket?: boolean; shutdownInput?: boolean; shutdownOutput?: boolean } = {}) {
      super();
      if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
      this.closeSocket = options.closeSocket ?? true;
      this.shutdownInput = options.shutdownInput ?? false;
      this.shutdownOutput = options.shutdownOutput ?? false;
    }
  }

  /** Sends GOAWAY on HTTP/2, and closes the socket on HTTP/1. */
  export const ShutdownConnection: SocketEffect = new NamedEffect('ShutdownConnection');

  /** Resets the stream with `http2ErrorCode` on HTTP/2, and closes the socket on HTTP/1. */
  export class CloseStream extends SocketEffect {
    constructor(readonly http2ErrorCode: number = 0) {
      super();
      requireNumber('http2ErrorCode', http2ErrorCode);
      if (http2ErrorCode !== 0 && ErrorCode.fromHttp2(http2ErrorCode) === null) {
        throw new IllegalArgumentException(`unknown HTTP/2 error code: ${http2ErrorCode}`);
      }
    }
  }

  /** Does nothing more until the server closes. */
  export const Stall: SocketEffect = new NamedEffect('Stall');
}
