import { GzipSource, Okio } from '@okhttp-ts/okio';
import { endlessGzip } from './endlessGzip';

test('ten gibibytes are inflated in bounded memory', async () => {
  const size = 10 * 2 ** 30;
  const before = process.resourceUsage().maxRSS;
  const source = Okio.buffer(Okio.limit(new GzipSource(endlessGzip()), size));
  expect(await source.readAll(Okio.blackhole())).toBe(size);
  expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(256);
}, 600_000);
