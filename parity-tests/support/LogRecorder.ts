import type { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';

export class LogRecorder implements HttpLoggingInterceptor.Logger {
  readonly logs: string[] = [];

  /** @param prefix starts every line. */
  constructor(private readonly prefix = '') {}

  log(message: string): void {
    this.logs.push(message);
  }

  /** Checks the whole log, line by line. In `expected`, `<n>` stands for a number and `<…>` for any text. */
  assertLogs(...expected: string[]): void {
    expected.forEach((line, i) => {
      const literal = (this.prefix + line).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      const pattern = literal.replaceAll('<n>', '\\d+').replaceAll('<…>', '.+');
      expect(this.logs[i]).toMatch(new RegExp(`^${pattern}$`, 's'));
    });
    expect(this.logs.slice(expected.length)).toEqual([]);
  }
}
