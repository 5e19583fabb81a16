// The port's client against the port's server, compared with what the JVM recorded.
import { readdirSync } from 'node:fs';
import { filledBy, FIXTURE, listing, SERVE, serve } from './cacheDirectory';
import { compare, diff, quote } from './compare';
import { REGRESSIONS } from './generated/regressions';
import { normaliseResults } from './normalise';
import { play } from './play';
import { PORT } from './port';
import { recorded, RECORDINGS, recordingsOf } from './recordings';
import { title } from './Run';
import { AREAS, RUNS } from './scenarios';

const LABELS: [string, string] = ['recorded on the JVM', 'the port'];

expect.extend({
  toBeNoMismatch: (mismatch: string | null, name: string) => ({
    pass: mismatch === null,
    message: () =>
      `${mismatch}\n\nTo repeat: npm run parity -- differential -t ${quote(name.replace(/[^\w :,-]/g, '.'))}`,
  }),
});

function expectNoMismatch(mismatch: string | null): void {
  const matchers = expect(mismatch) as unknown as { toBeNoMismatch(name: string): void };
  matchers.toBeNoMismatch(expect.getState().currentTestName!);
}

for (const area of Object.keys(AREAS)) {
  describe(area, () => {
    for (const run of RUNS.filter((it) => it.area === area)) {
      test(run.name, async () => {
        expectNoMismatch(compare(recorded(run), await play(run, PORT, PORT), LABELS, run.differs));
      });
    }
  });
}

describe('cacheDirectory', () => {
  test("the port serves the JVM's directory", async () => {
    expectNoMismatch(diff(recorded(SERVE), await serve(PORT, FIXTURE), LABELS));
  });

  test('the port writes the files that the JVM wrote', async () => {
    expectNoMismatch(diff(await listing(FIXTURE), await filledBy(PORT, listing), LABELS));
  });
});

describe('regressions', () => {
  for (const regression of REGRESSIONS) {
    test(regression.name, async () => {
      const [results] = await PORT.evaluate([regression.program]);
      expectNoMismatch(diff(recorded(regression), normaliseResults(results), LABELS));
    });
  }
});

describe('harness', () => {
  test('titles are unique', () => {
    expect(RUNS.map(title).filter((it, i, all) => all.indexOf(it) !== i)).toEqual([]);
  });

  test('no recording outlives its scenario', () => {
    const areas = readdirSync(RECORDINGS).flatMap((file) => /^(.*)\.txt$/.exec(file)?.[1] ?? []);
    const count = areas.reduce((sum, area) => sum + recordingsOf(area).size, 0);
    expect(count).toBe([...RUNS, ...REGRESSIONS, SERVE].length);
  });

  test('a changed scenario makes its recording stale', () => {
    const changed = { ...RUNS[0], client: { followRedirects: false } };
    expect(() => recorded(changed)).toThrow('npm run parity:record');
  });

  test('a documented difference excuses nothing else, and must still exist', () => {
    const difference = { topic: 'Topic', edits: [['a', 'b']] as [string, string][] };
    expect(compare(['a', 'c'], ['b', 'c'], LABELS, difference)).toBeNull();
    expect(compare(['a', 'c'], ['b', 'd'], LABELS, difference)).toContain('+ d');
    expect(compare(['b', 'c'], ['b', 'c'], LABELS, difference)).toContain('no longer differs');
  });
});
