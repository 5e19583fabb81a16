import { AsyncTimeout, type BufferedSink, IOException, TimeUnit } from '@okhttp-ts/okio';
import { isPending, setImmediate } from '@okhttp-ts/okio/internal';
import { reportUncaught } from '../../../java/uncaught';

/** DATA frames wait while this much is queued behind the write in progress. */
const HIGH_WATER_MARK = 256 * 1024;
/** How many control frames may queue up for a peer that provokes them and does not read. */
const CONTROL_FRAME_LIMIT = 65_536;
const STALL_SECONDS = 10;

/**
 * Moves the frames in a sink's buffer to the socket, one batch at a time. It stands in for the
 * lock of upstream's writer: adding a frame never waits, whatever the socket is doing.
 */
export class Outbox {
  /** True if a batch will start at the end of this turn of the event loop. */
  scheduled = false;
  failure: IOException | null = null;
  readonly stallTimeout: AsyncTimeout = new Alarm(() => this.onStalled());

  private batchesStarted = 0;
  private batchesWritten = 0;
  /** True if another batch must follow the one being written. */
  private again = false;
  private closed = false;
  private controlFrameCount = 0;
  private turnListeners: Outbox.TurnListener[] = [];

  /** @param coalesce true to send all the frames of one turn of the event loop together. */
  constructor(
    private readonly sink: BufferedSink,
    private readonly coalesce = false,
    private readonly listener: Outbox.Listener | null = null,
  ) {
    this.stallTimeout.timeout(STALL_SECONDS, TimeUnit.SECONDS);
  }

  /** Asks for the buffered frames to be sent. A failure goes to the listener. */
  flush(): void {
    if (!this.coalesce) {
      this.flushNow();
    } else if (!this.scheduled) {
      this.scheduled = true;
      setImmediate(this.endTurn);
    }
  }

  /** Starts writing as soon as the socket is free. Returns a ticket for `isPending`. */
  flushNow(): number {
    if (this.closed) return this.batchesStarted;
    if (this.isPending(this.batchesStarted)) {
      this.again = true;
      return this.batchesStarted + 1;
    }

    this.again = false;
    this.controlFrameCount = 0;
    const ticket = ++this.batchesStarted;
    const writing = this.sink.flush();
    if (!isPending(writing)) return (this.batchesWritten = ticket);
    this.stallTimeout.enter();
    writing.then(this.onWritten, this.onFailure).catch(reportUncaught);
    return ticket;
  }

  /** True while the frames that `flushNow` gave this ticket for are still on their way to the socket. */
  isPending(ticket: number): boolean {
    return this.batchesWritten < ticket && !this.closed;
  }

  /** False if DATA must wait for the listener's `onWritten`. Asking starts a full batch on its way. */
  hasRoom(): boolean {
    const buffer = this.sink.buffer;
    if (buffer.size >= HIGH_WATER_MARK) this.flushNow();
    return buffer.size < HIGH_WATER_MARK;
  }

  /** Counts a frame that is not subject to flow control. */
  countControlFrame(): void {
    if (++this.controlFrameCount >= CONTROL_FRAME_LIMIT) {
      throw new IOException(`ENHANCE_YOUR_CALM: ${CONTROL_FRAME_LIMIT} control frames are waiting to be sent`);
    }
  }

  /** Calls `listener` once the `scheduled` batch has started. */
  afterTurn(listener: Outbox.TurnListener): void {
    this.turnListeners.push(listener);
  }

  /** Writes what is left, and closes the sink. */
  async close(): Promise<void> {
    this.closed = true;
    this.stallTimeout.exit();
    await this.sink.close();
  }

  private readonly endTurn = (): void => {
    this.scheduled = false;
    this.flushNow();
    const listeners = this.turnListeners;
    this.turnListeners = [];
    for (const listener of listeners) listener.onTurnEnded();
  };

  private readonly onWritten = (): void => {
    this.stallTimeout.exit();
    this.batchesWritten++;
    if (this.again) this.flushNow();
    this.listener?.onWritten();
  };

  private readonly onFailure = (e: unknown): void => {
    this.stallTimeout.exit();
    this.closed = true;
    this.failure = e instanceof IOException ? e : new IOException(String(e), e);
    this.listener?.onFailure(this.failure);
  };

  private onStalled(): void {
    this.stallTimeout.exit();
    this.stallTimeout.enter();
    this.listener?.onStalled();
  }
}

export namespace Outbox {
  export interface Listener {
    /** A batch that had to wait has left. */
    onWritten(): void;
    onFailure(e: IOException): void;
    /** Called for each `stallTimeout` that one batch spends waiting for the peer to read. */
    onStalled(): void;
  }

  export interface TurnListener {
    onTurnEnded(): void;
  }
}

/** Runs `action` if it is not exited in time. */
export class Alarm extends AsyncTimeout {
  constructor(private readonly action: () => void) {
    super();
  }

  protected override timedOut(): void {
    this.action();
  }
}
