import { IllegalStateException } from '@okhttp-ts/okio';

/** The bytes consumed on a stream, or on stream 0 the connection, and how many the peer has been told of. */
export class WindowCounter {
  total = 0;
  acknowledged = 0;

  constructor(readonly streamId: number) {}

  get unacknowledged(): number {
    return this.total - this.acknowledged;
  }

  /** Adds to both counts. */
  update(total = 0, acknowledged = 0): void {
    if (total < 0 || acknowledged < 0) throw new IllegalStateException('Check failed.');
    this.total += total;
    this.acknowledged += acknowledged;
    if (this.acknowledged > this.total) throw new IllegalStateException('Check failed.');
  }

  toString(): string {
    const counts = `total=${this.total}, acknowledged=${this.acknowledged}, unacknowledged=${this.unacknowledged}`;
    return `WindowCounter(streamId=${this.streamId}, ${counts})`;
  }
}
