import { RejectedExecutionException } from '../../okhttp/src/java/exceptions';
import type { ExecutorService, Runnable } from '../../okhttp/src/java/ExecutorService';
import type { AsyncCall } from '../../okhttp/src/okhttp3/internal/connection/RealCall';

/** Collects the calls that a dispatcher starts, and runs none of them. */
export class RecordingExecutor implements ExecutorService {
  isShutdown = false;
  private readonly jobs: AsyncCall[] = [];

  execute(task: Runnable): void {
    if (this.isShutdown) throw new RejectedExecutionException();
    this.jobs.push(task as AsyncCall);
  }

  assertJobs(...urls: string[]): void {
    expect(this.urls()).toEqual(urls);
  }

  finishJob(url: string): void {
    const index = this.urls().indexOf(url);
    if (index === -1) throw new Error(`No such job: ${url}`);
    const [job] = this.jobs.splice(index, 1);
    job.call.client.dispatcher.finishedAsync(job);
  }

  shutdown(): void {
    this.isShutdown = true;
  }

  private urls(): string[] {
    return this.jobs.map((it) => it.request.url.toString());
  }
}
