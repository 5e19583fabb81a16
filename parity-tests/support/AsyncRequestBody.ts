import { RequestBody } from '@okhttp-ts/okhttp';
import type { BufferedSink } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';

/** A duplex body that hands its sink to the test. */
export class AsyncRequestBody extends RequestBody {
  private readonly sinks = new LinkedBlockingQueue<BufferedSink>();

  contentType() {
    return null;
  }

  writeTo(sink: BufferedSink) {
    this.sinks.add(sink);
  }

  override isDuplex() {
    return true;
  }

  async takeSink(): Promise<BufferedSink> {
    const sink = await this.sinks.poll(5000);
    if (sink === null) throw new Error('no sink to take');
    return sink;
  }

  assertNoMoreSinks() {
    expect(this.sinks.size).toBe(0);
  }
}
