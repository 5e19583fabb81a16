import type { RealCall } from './RealCall';

/**
 * A connection's link to a call that uses it. If the call is collected first, its response leaked.
 *
 * A `WeakRef` would keep every call alive until a full collection, so the link starts strong and the
 * pool weakens those that linger.
 */
export class CallReference {
  private weak: WeakRef<RealCall> | null = null;
  /** The position among the connection's calls. */
  index = -1;

  constructor(
    private strong: RealCall | null,
    readonly callStackTrace: unknown,
  ) {}

  get(): RealCall | null {
    return this.strong ?? this.weak?.deref() ?? null;
  }

  weaken(): void {
    if (this.strong !== null) this.weak = new WeakRef(this.strong);
    this.strong = null;
  }
}
