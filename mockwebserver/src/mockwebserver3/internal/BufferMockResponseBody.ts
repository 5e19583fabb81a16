import type { Awaitable, Buffer, BufferedSink } from '@okhttp-ts/okio';
import type { MockResponseBody } from '../MockResponseBody';

export function toMockResponseBody(buffer: Buffer): MockResponseBody {
  return new BufferMockResponseBody(buffer.clone());
}

export class BufferMockResponseBody implements MockResponseBody {
  readonly contentLength: number;

  constructor(readonly buffer: Buffer) {
    this.contentLength = buffer.size;
  }

  writeTo(sink: BufferedSink): Awaitable<void> {
    this.buffer.copyTo(sink.buffer);
    return sink.emitCompleteSegments();
  }
}
