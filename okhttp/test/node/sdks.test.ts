import { join } from 'node:path';
import { bundleScript } from '../../../parity-tests/support/bundleScript';
import { runNode } from './runChild';

describe('through createFetch', () => {
  let seen: Record<string, unknown>;
  beforeAll(async () => {
    seen = JSON.parse((await runNode([await bundleScript(join(__dirname, 'sdks.child.ts'), 'sources')])).stdout);
  }, 60_000);

  test('ky retries, runs hooks, reports errors and progress, and times out', () => {
    expect(seen.ky).toEqual({
      retried: { id: 7 },
      hooked: [{}, { id: 7 }],
      sent: ['{"name":"é"}', '13'],
      error: ['HTTPError', 404, { error: 'gone' }],
      downloaded: 'download',
      percent: 1,
      timeout: 'TimeoutError',
    });
  });

  test('the openai SDK streams, uploads a file and reports errors', () => {
    expect(seen.openai).toEqual({
      words: ['Hel', 'lo ', 'é'],
      authorization: 'Bearer test',
      file: 'file-1',
      uploaded: true,
      error: [true, '429 slow down'],
    });
  });

  test('every request is a call of the client, and none leaks', () => {
    expect([seen.calls, seen.connections]).toEqual([9, 0]);
  });
});
