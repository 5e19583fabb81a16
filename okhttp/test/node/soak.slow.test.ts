// Runs on the built packages.
import { runNode } from './runChild';

const soak = (...flags: string[]) => runNode(['-r', 'ts-node/register', 'parity-tests/soak/run.ts', ...flags], 280_000);

test('a slice of the soak finds no problem, and meets every outcome', async () => {
  const { stdout } = await soak('--calls', '6000', '--max-seconds', '200');
  expect(stdout).toContain('6000 calls in');
  expect(stdout).toMatch(/seed 1: \{( \w+: [1-9]\d*,?){5} \}, 0 problems/);
});

test('the soak refuses a bad flag', async () => {
  await expect(soak('--calls', 'many')).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--calls takes'),
  });
});
