import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const WARNING = 'A connection to http://localhost:PORT/ was leaked. Did you forget to close a response body?';

describe('a response that is collected while open', () => {
  /** For each log level, the outcomes on HTTP/1.1 and on HTTP/2. */
  let outcomes: Record<string, unknown[]>;

  beforeAll(async () => {
    const args = ['--expose-gc', '-r', 'ts-node/register', join(__dirname, 'fixtures/leak.ts')];
    const options = { cwd: join(__dirname, '../../..'), timeout: 55_000 };
    outcomes = JSON.parse((await promisify(execFile)(process.execPath, args, options)).stdout);
  }, 60_000);

  test('is reported once and gives up its connection, while one that is still held is spared', () => {
    const message = expect.stringContaining(`${WARNING} To see where this was allocated`);
    const outcome = { warnings: [{ message, origin: null }], connections: 1, kept: 'unread' };
    expect(outcomes.INFO).toEqual([outcome, outcome]);
  });

  test('is reported with its origin at level FINE', () => {
    const outcome = { warnings: [{ message: WARNING, origin: expect.stringContaining('leakOneResponse') }] };
    expect(outcomes.FINE).toMatchObject([outcome, outcome]);
  });
});
