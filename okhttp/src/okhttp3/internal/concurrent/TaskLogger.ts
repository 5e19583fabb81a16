import type { Awaitable } from '@okhttp-ts/okio';
import { Level, type Logger } from '../../../java/Logger';
import type { Task } from './Task';
import type { TaskQueue } from './TaskQueue';

export function taskLog(logger: Logger, task: Task, queue: TaskQueue, message: () => string): void {
  if (logger.isLoggable(Level.FINE)) log(logger, task, queue, message());
}

export function logElapsed<T>(logger: Logger, task: Task, queue: TaskQueue, block: () => Awaitable<T>): Awaitable<T> {
  if (!logger.isLoggable(Level.FINE)) return block();

  const { backend } = queue.taskRunner;
  const startNs = backend.nanoTime();
  log(logger, task, queue, 'starting');
  return (async () => {
    let outcome = 'failed a run';
    try {
      const result = await block();
      outcome = 'finished run';
      return result;
    } finally {
      log(logger, task, queue, `${outcome} in ${formatDuration(backend.nanoTime() - startNs)}`);
    }
  })();
}

function log(logger: Logger, task: Task, queue: TaskQueue, message: string): void {
  logger.fine(`${queue.name} ${message.padEnd(22)}: ${task.name}`);
}

/** Rounds to a whole number of seconds, milliseconds or microseconds, in six columns. */
export function formatDuration(ns: number): string {
  const magnitude = Math.abs(ns);
  const [divisor, unit] = magnitude >= 999_500_000 ? [1e9, 's '] : magnitude >= 999_500 ? [1e6, 'ms'] : [1e3, 'µs'];
  return `${Math.sign(ns) * Math.round(magnitude / divisor)} ${unit}`.padStart(6);
}
