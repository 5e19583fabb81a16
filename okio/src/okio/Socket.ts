import type { Sink } from './Sink';
import type { Source } from './Source';

/** Two streams that lead to one peer. Its resources are released once both are closed. */
export interface Socket {
  readonly source: Source;
  readonly sink: Sink;

  /** Fails every pending and future operation on both streams. */
  cancel(): void;
}
