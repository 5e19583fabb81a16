import { DONE } from '@okhttp-ts/okio/internal';
import { reportUncaught } from './uncaught';

export interface Runnable {
  run(): Promise<void>;
}

/** Starts tasks. It is a seam for tests, since there are no threads to manage. */
export interface ExecutorService {
  readonly isShutdown: boolean;
  /** May throw `RejectedExecutionException`. */
  execute(task: Runnable): void;
}

/** Starts each task as soon as the running code has finished. */
export const microtaskExecutor: ExecutorService = {
  isShutdown: false,
  execute: (task) => void DONE.then(() => task.run()).catch(reportUncaught),
};
