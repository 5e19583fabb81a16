import type { RealConnection } from './RealConnection';

/** The pool's idle connections, longest idle first. The links are in the connections, so nothing is allocated. */
export class IdleConnections {
  size = 0;
  oldest: RealConnection | null = null;
  private newest: RealConnection | null = null;

  add(connection: RealConnection): void {
    let before = this.newest;
    while (before !== null && before.idleAtNs > connection.idleAtNs) before = before.idleBefore;
    const after = before === null ? this.oldest : before.idleAfter;
    this.link(before, connection);
    this.link(connection, after);
    this.size++;
  }

  /** Does nothing if `connection` is not in the list. */
  delete(connection: RealConnection): void {
    if (connection.idleBefore === null && connection !== this.oldest) return;
    this.link(connection.idleBefore, connection.idleAfter);
    connection.idleBefore = connection.idleAfter = null;
    this.size--;
  }

  private link(before: RealConnection | null, after: RealConnection | null): void {
    if (before === null) this.oldest = after;
    else before.idleAfter = after;
    if (after === null) this.newest = before;
    else after.idleBefore = before;
  }
}
