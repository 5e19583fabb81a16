import { Level, Logger } from './Logger';

/**
 * Reports a failure that has no caller to go to. On the JVM it would end one pool thread with a
 * stack trace. Throwing it here would end the process, so it is logged.
 */
export function reportUncaught(error: unknown): void {
  Logger.getLogger('okhttp3.OkHttpClient').log(Level.SEVERE, 'Uncaught exception', error);
}
