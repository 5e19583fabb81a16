import { Level, Logger, type LogRecord } from '@okhttp-ts/okhttp';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';

/** Collects everything that a logger says during each test, as `LEVEL: message`. Create it in a `describe`. */
export class TestLogHandler {
  private readonly logs = new LinkedBlockingQueue<string>();

  constructor(loggerName: string) {
    const logger = Logger.getLogger(loggerName);
    const handler = (record: LogRecord) => this.logs.add(`${record.level.name}: ${record.message}`);
    const previousLevel = logger.level;
    beforeEach(() => {
      this.logs.clear();
      logger.level = Level.ALL;
      logger.addHandler(handler);
    });
    afterEach(() => {
      logger.level = previousLevel;
      logger.removeHandler(handler);
    });
  }

  takeAll(): string[] {
    return Array.from({ length: this.logs.size }, () => this.logs.remove());
  }

  async take(): Promise<string> {
    const message = await this.logs.poll(10_000);
    if (message === null) throw new Error('Timed out waiting for log message.');
    return message;
  }
}
