import type { Sink } from '@okhttp-ts/okio';

/** The key of the method that lets go of a request body's stream or file. It may be called repeatedly. */
export const RELEASE: unique symbol = Symbol('release');
const HOLDER = Symbol('holder');

export interface Releasable {
  [RELEASE]?(): void;
}

/**
 * The request bodies that one call releases when it ends or is canceled. Releasing a stream also
 * fails a read that is waiting on it, which is how a stalled upload yields.
 */
export class HeldBodies {
  private bodies: Releasable[] = [];
  private released = false;

  add(body: Releasable): void {
    if (this.released) body[RELEASE]?.();
    else if (!this.bodies.includes(body)) this.bodies.push(body);
  }

  release(): void {
    const { bodies } = this;
    this.released = true;
    this.bodies = [];
    for (const body of bodies) body[RELEASE]?.();
  }

  /** Lets a stream inside an application's own body find its call: sinks that wrap `sink` share its timeout. */
  attachTo(sink: Sink): void {
    (sink.timeout() as { [HOLDER]?: HeldBodies })[HOLDER] = this;
  }

  static of(sink: Sink): HeldBodies | undefined {
    return (sink.timeout() as { [HOLDER]?: HeldBodies })[HOLDER];
  }
}
