import type { Pipe } from '../Pipe';
import type { Sink } from '../Sink';
import type { Socket } from '../Socket';
import type { Source } from '../Source';

export class PipeSocket implements Socket {
  constructor(
    readonly sinkPipe: Pipe,
    readonly sourcePipe: Pipe,
  ) {}

  get source(): Source {
    return this.sourcePipe.source;
  }

  get sink(): Sink {
    return this.sinkPipe.sink;
  }

  cancel(): void {
    this.sourcePipe.cancel();
    this.sinkPipe.cancel();
  }
}
