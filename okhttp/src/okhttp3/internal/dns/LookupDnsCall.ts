import { AsyncResource } from 'node:async_hooks';
import { IllegalStateException, IOException } from '@okhttp-ts/okio';
import { exceptionToString } from '@okhttp-ts/okio/internal';
import { Dns } from '../../Dns';
import { Task } from '../concurrent/Task';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { invokeCallback, requireCallback } from './callbacks';

/** Offers a plain `lookup` as a call. A look-up cannot be stopped, so canceling only drops its result. */
export class LookupDnsCall extends Task implements Dns.Call {
  private state: State = 'idle';

  constructor(
    private readonly taskRunner: TaskRunner,
    private readonly delegate: Pick<Dns, 'lookup'>,
    readonly request: Dns.Request,
  ) {
    super(`${request.hostname} dns`, false);
  }

  enqueue(callback: Dns.Callback): void {
    requireCallback(callback);
    if (this.state === 'canceled') return this.reportCanceled(callback);
    if (this.state !== 'idle') throw new IllegalStateException('already enqueued');
    this.state = { callback, context: new AsyncResource('OkHttpDns') };
    this.taskRunner.newQueue().schedule(this);
  }

  cancel(): void {
    const previous = this.state;
    if (previous === 'complete') return;
    this.state = 'canceled';
    if (typeof previous === 'object') previous.context.runInAsyncScope(() => this.reportCanceled(previous.callback));
  }

  isCanceled(): boolean {
    return this.state === 'canceled';
  }

  async runOnce(): Promise<number> {
    const running = this.state;
    if (typeof running === 'object') await running.context.runInAsyncScope(() => this.lookUp(running));
    return -1;
  }

  private async lookUp(running: Running): Promise<void> {
    const { hostname } = this.request;
    const { callback } = running;
    let outcome: readonly Dns.Record[] | IOException;
    try {
      outcome = (await this.delegate.lookup(hostname)).map((it) => new Dns.Record.IpAddress(hostname, it));
    } catch (e) {
      outcome = e instanceof IOException ? e : new IOException(`canceled due to ${exceptionToString(e)}`, e);
    }
    if (this.state !== running) return;
    this.state = 'complete';
    await invokeCallback(() =>
      outcome instanceof IOException ? callback.onFailure(this, outcome) : callback.onRecords(this, true, outcome),
    );
  }

  private reportCanceled(callback: Dns.Callback): void {
    void invokeCallback(() => callback.onFailure(this, new IOException('canceled')));
  }
}

type State = 'idle' | Running | 'complete' | 'canceled';

interface Running {
  readonly callback: Dns.Callback;
  readonly context: AsyncResource;
}
