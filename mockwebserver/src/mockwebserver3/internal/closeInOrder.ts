import { type Socket, SSLSocket } from '@okhttp-ts/okhttp';
import { setImmediate } from '@okhttp-ts/okio/internal';

/** Enough turns of the event loop for a shutdown to go out, unless the peer has stopped reading. */
const SHUTDOWN_TURNS = 3;

/**
 * Closes `socket` as the JVM does, and resolves once its handle is gone.
 *
 * The JVM shuts output down first, so the peer reads what was written and then a clean end, even if
 * unread input makes the kernel follow that with a reset. Node's `destroy` would send the reset alone.
 */
export async function closeInOrder(socket: Socket): Promise<void> {
  const { nodeSocket } = socket;
  if (nodeSocket.closed) return socket.close();
  const gone = new Promise((resolve) => nodeSocket.once('close', resolve));

  if (!nodeSocket.destroyed && !nodeSocket.writableFinished) {
    nodeSocket.pause();
    // With input shut already, `shutdownOutput` would destroy the socket.
    if (socket.isInputShutdown) nodeSocket.end();
    else socket.shutdownOutput();
    await new Promise<void>((resolve) => {
      let turns = SHUTDOWN_TURNS;
      const turn = (): void => (turns-- === 0 || nodeSocket.destroyed ? resolve() : void setImmediate(turn));
      nodeSocket.once('finish', resolve);
      turn();
    });
  }
  socket.close();
  await gone;
}

/** Between requests there is no unread input to cause a reset, so only TLS has anything to send first. */
export function closeIdle(socket: Socket): Promise<void> {
  if (!(socket instanceof SSLSocket)) {
    // The waiting read ends instead of failing, which spares an exception.
    socket.shutdownInput();
    socket.close();
  }
  return closeInOrder(socket);
}
