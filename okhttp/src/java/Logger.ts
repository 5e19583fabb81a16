import { inspect } from 'node:util';

/** How much a log record matters. */
export class Level {
  static readonly OFF = new Level('OFF', Infinity);
  static readonly SEVERE = new Level('SEVERE', 1000);
  static readonly WARNING = new Level('WARNING', 900);
  static readonly INFO = new Level('INFO', 800);
  static readonly FINE = new Level('FINE', 500);
  static readonly ALL = new Level('ALL', -Infinity);

  private constructor(
    readonly name: string,
    readonly value: number,
  ) {}

  toString(): string {
    return this.name;
  }
}

/** One entry of a log. */
export interface LogRecord {
  readonly level: Level;
  readonly message: string;
  /** The error that the entry is about, if any. */
  readonly thrown: unknown;
}

/** Receives each record that its logger lets through. */
export type LogHandler = (record: LogRecord) => void;

const loggers = new Map<string, Logger>();

/** A named log, such as `okhttp3.OkHttpClient`. Without a handler, records go to standard error. */
export class Logger {
  /** Records below this level are dropped. */
  level: Level = Level.INFO;
  private handlers: readonly LogHandler[] = [];

  private constructor(readonly name: string) {}

  /** The one logger of this name in the process. */
  static getLogger(name: string): Logger {
    if (!loggers.has(name)) loggers.set(name, new Logger(name));
    return loggers.get(name)!;
  }

  isLoggable(level: Level): boolean {
    return level.value >= this.level.value;
  }

  addHandler(handler: LogHandler): void {
    this.handlers = [...this.handlers, handler];
  }

  removeHandler(handler: LogHandler): void {
    this.handlers = this.handlers.filter((it) => it !== handler);
  }

  log(level: Level, message: string, thrown: unknown = null): void {
    if (!this.isLoggable(level)) return;
    for (const handler of this.handlers) handler({ level, message, thrown });
    if (this.handlers.length > 0) return;
    console.error('%s', `${level.name}: ${message}${thrown === null ? '' : `\n${inspect(thrown)}`}`);
  }

  fine(message: string): void {
    this.log(Level.FINE, message);
  }
}
