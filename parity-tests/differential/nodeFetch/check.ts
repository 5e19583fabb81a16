import type { Context } from '../commands/checks';
import { inParallel } from '../commands/Progress';
import { diff } from '../compare';
import { play } from '../play';
import { title } from '../Run';
import { RUNS } from '../scenarios';
import type { Transcript } from '../Side';
import { canExpress, NODE_FETCH } from './client';
import { REASONS } from './reasons';

/** Each call's status and body, or that it failed; and each request's method, target, credentials and body. */
function essentials(transcript: Transcript): Transcript {
  const lines: Transcript = [];
  for (const line of transcript) {
    const [first, ...fields] = line.split(' | ');
    if (line.startsWith('> ')) lines.push(line);
    else if (line.startsWith('response ')) lines.push(`status ${first.split(' ')[2]}`);
    else if (/^(body|string) /.test(line)) lines.push(line.replace(/^string/, 'body'));
    else if (line.startsWith('failure '))
      lines.splice(lines.findLastIndex((it) => it.startsWith('> ')) + 1, Infinity, 'failure');
    else if (/^\d+\.\d+ /.test(line)) {
      const kept = fields.filter((it) => /^(authorization:|cookie:|body [1-9])/i.test(it));
      lines.push(
        [first.replace(/^\S+ /, ''), ...kept.map((it) => it.replace(/^\S+/, (name) => name.toLowerCase()))].join(' | '),
      );
    }
  }
  return lines;
}

/** Compares node-fetch with the real OkHttp. Each disagreement must have its reason in reasons.ts. */
export async function checkNodeFetch({ jvm, options, report }: Context): Promise<void> {
  const selected = RUNS.filter((run) => canExpress(run) && options.selects(`node-fetch: ${title(run)}`));
  const counts = new Map<string, number>();
  await inParallel('node-fetch', selected, async (run) => {
    const [okhttp, fetch] = [await play(run, jvm, jvm), await play(run, NODE_FETCH, jvm)].map(essentials);
    const mismatch = diff(okhttp, fetch, ['OkHttp on the JVM', 'node-fetch']);
    const reason = REASONS.find(([titles]) => titles.test(title(run)))?.[1];
    if (mismatch === null) return report.count('node-fetch', 'agree');
    if (reason === undefined) report.mismatch(`node-fetch: ${title(run)}`, mismatch);
    else counts.set(reason, (counts.get(reason) ?? 0) + 1);
    report.count('node-fetch', reason === undefined ? 'failed' : 'documented');
  });

  if (counts.size > 0) console.log('\nWhere OkHttp and node-fetch differ by design:');
  for (const [reason, count] of counts) console.log(`${String(count).padStart(4)}  ${reason}`);
}
