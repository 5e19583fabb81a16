import type { Socket } from '../java/Socket';
import type { Handshake } from './Handshake';
import type { Protocol } from './Protocol';
import type { Route } from './Route';

/** A socket to a server or proxy, which carries many exchanges: in turn on HTTP/1.1, at once on HTTP/2. */
export interface Connection {
  route(): Route;

  /** An `SSLSocket` for HTTPS. Other calls may be using it too. */
  socket(): Socket;

  /** Null without TLS. */
  handshake(): Handshake | null;

  protocol(): Protocol;
}
