import type { Socket } from 'node:net';
import { TimeUnit } from '../java/TimeUnit';
import { AsyncTimeout, TIMEOUT_WRITE_SIZE } from '../okio/AsyncTimeout';

/** So a stall is noticed at most a sixteenth of the timeout late. */
const LOOKS_PER_TIMEOUT = 16;
/** Elsewhere, a write shows no progress until it is complete. */
const SUPPORTED = process.platform !== 'win32' && !process.versions.bun && !process.versions.deno;

/**
 * Restarts a write timeout for every 64 KiB that leaves during one long write. Upstream gets that
 * effect by writing 64 KiB at a time, which here takes twice the CPU time.
 */
export class WriteProgress extends AsyncTimeout {
  /** What was unsent when the write timeout last started. Zero if no write is being watched. */
  private unsent = 0;

  constructor(
    private readonly socket: Socket,
    private readonly writeTimeout: AsyncTimeout,
  ) {
    super();
  }

  /** TLS is left out, because it would hold a whole write in memory again, encrypted. */
  static canWatch(socket: Socket): boolean {
    const idle = !socket.pending && socket.writableLength === 0 && unsentOf(socket) === 0;
    return SUPPORTED && idle && !('encrypted' in socket);
  }

  start(): void {
    this.unsent = unsentOf(this.socket) ?? 0;
    this.timeout(Math.ceil(this.writeTimeout.timeoutNanos() / LOOKS_PER_TIMEOUT), TimeUnit.NANOSECONDS);
    this.enter();
  }

  stop(): void {
    this.unsent = 0;
    this.exit();
  }

  /** Returns true, and restarts the write timeout, if enough has left since that started. */
  look(): boolean {
    const unsent = unsentOf(this.socket) ?? Infinity;
    if (this.unsent - unsent < TIMEOUT_WRITE_SIZE) return false;
    this.unsent = unsent;
    this.writeTimeout.exit();
    this.writeTimeout.enter();
    return true;
  }

  protected override timedOut(): void {
    this.exit();
    this.look();
    this.enter();
  }
}

/** Node's own socket timeout reads this too. */
function unsentOf(socket: Socket): number | undefined {
  return (socket as { _handle?: { writeQueueSize?: number } | null })._handle?.writeQueueSize;
}
