import { Level, Logger, type LogRecord } from '@okhttp-ts/okhttp';

describe('Logger', () => {
  test('a handler takes the place of standard error while it is there', () => {
    const stderr = jest.spyOn(console, 'error').mockImplementation(() => {});
    const records: LogRecord[] = [];
    const handler = (record: LogRecord) => records.push(record);
    const logger = Logger.getLogger('test');

    Logger.getLogger('test').addHandler(handler);
    logger.fine('below the default level');
    logger.log(Level.INFO, 'handled');
    logger.removeHandler(handler);
    logger.log(Level.WARNING, '100%s');

    expect(records).toEqual([{ level: Level.INFO, message: 'handled', thrown: null }]);
    expect(stderr.mock.calls).toEqual([['%s', 'WARNING: 100%s']]);
    stderr.mockRestore();
  });
});
