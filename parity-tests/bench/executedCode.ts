// Counts work instead of timing it, so that the collector, the kernel and the machine's load play no part.
import { type Profiler, Session } from 'node:inspector';

/** Call this before loading the code. Returns a function that gives the characters of source run since its last call. */
export function countExecutedCode(): () => number {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  return () => {
    let total = 0;
    // A session in the same thread answers at once.
    session.post('Profiler.takePreciseCoverage', (error, { result }) => {
      if (error !== null) throw error;
      const own = result.filter((script) => script.url.includes('/dist/'));
      for (const { ranges } of own.flatMap((script) => script.functions)) total += executed(ranges);
    });
    return total;
  };
}

/** Ranges nest, outermost first, and each replaces the count of the one around it. */
function executed(ranges: Profiler.CoverageRange[]): number {
  const open: Profiler.CoverageRange[] = [];
  let total = 0;
  for (const range of ranges) {
    while (open.length > 0 && open.at(-1)!.endOffset <= range.startOffset) open.pop();
    total += (range.count - (open.at(-1)?.count ?? 0)) * (range.endOffset - range.startOffset);
    open.push(range);
  }
  return total;
}
