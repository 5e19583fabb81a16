import type { SocketHandler } from '@okhttp-ts/mockwebserver';
import { IOException, Okio, type Socket, TimeUnit, Utf8 } from '@okhttp-ts/okio';
import { sleepNanos } from '@okhttp-ts/okio/internal';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import type { CountDownLatch } from '../../okhttp/src/java/CountDownLatch';
import { asBufferedSocket, type BufferedSocket } from '../../okhttp/src/okhttp3/internal/connection/BufferedSocket';

/** The server's side of a duplex exchange, as a script. Both streams are closed after its last step. */
export class MockSocketHandler implements SocketHandler {
  private readonly actions: ((socket: BufferedSocket) => unknown)[] = [];
  private readonly results = new LinkedBlockingQueue<{ failures: Promise<unknown[]> }>();

  receiveRequest(expected: string): this {
    return this.step(async ({ source }) => {
      const actual = await source.readUtf8(Utf8.size(expected));
      if (actual !== expected) throw new Error(`${actual} != ${expected}`);
    });
  }

  exhaustRequest(): this {
    return this.step(async ({ source }) => {
      if (!(await source.exhausted())) throw new Error('expected exhausted');
    });
  }

  cancelStream(): this {
    return this.step((socket) => socket.cancel());
  }

  requestIOException(): this {
    return this.step(async ({ source }) => {
      try {
        await source.exhausted();
      } catch (e) {
        if (e instanceof IOException) return;
        throw e;
      }
      throw new Error('expected IOException');
    });
  }

  sendResponse(text: string, responseSent?: CountDownLatch): this {
    return this.step(async ({ sink }) => {
      await sink.writeUtf8(text).flush();
      responseSent?.countDown();
    });
  }

  exhaustResponse(): this {
    return this.step(({ sink }) => sink.close());
  }

  sleep(duration: number, unit = TimeUnit.MILLISECONDS): this {
    return this.step(() => sleepNanos(unit.toNanos(duration)));
  }

  async handle(socket: Socket): Promise<void> {
    const buffered = asBufferedSocket(socket);
    const failures = Okio.use(buffered.source, () =>
      Okio.use(buffered.sink, async () => {
        while (this.actions.length > 0) await this.actions.shift()!(buffered);
      }),
    ).then(
      () => [],
      (e) => [e],
    );
    this.results.add({ failures });
    await failures;
  }

  /** Waits for the script to be played once, and throws what it threw. */
  async awaitSuccess(): Promise<void> {
    const result = await this.results.poll(10, TimeUnit.SECONDS);
    if (result === null) throw new Error('no onRequest call received');
    const failures = await result.failures;
    if (failures.length > 0) throw failures[0];
    expect(failures).toEqual([]);
  }

  private step(action: (socket: BufferedSocket) => unknown): this {
    this.actions.push(action);
    return this;
  }
}
