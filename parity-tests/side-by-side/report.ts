import type { Entry, Page, Status } from './align/align';
import type { Exceptions } from './align/match';

export type Counts = Record<Status, number>;

export const LABELS: Record<Status, string> = {
  matched: 'matched',
  'out-of-order': 'out of order',
  'only-upstream': 'only upstream',
  'left-out': 'left out',
  'only-port': 'only in the port',
};

export const entriesOf = (page: Page): Entry[] => page.rows.flatMap((row) => row.entries);

export const isPaired = (page: Page): boolean => page.port !== null && page.upstream.length > 0;

export function count(entries: Entry[]): Counts {
  const counts = { matched: 0, 'out-of-order': 0, 'only-upstream': 0, 'left-out': 0, 'only-port': 0 };
  for (const entry of entries) counts[entry.status]++;
  return counts;
}

/** The figures for all members and for public ones. Files that upstream lacks are counted as files only. */
export function summarise(pages: Page[]): { files: string; all: Counts; visible: Counts } {
  const paired = pages.filter(isPaired).length;
  const onlyUpstream = pages.filter((it) => it.port === null).length;
  const onlyPort = pages.length - paired - onlyUpstream;
  const entries = pages.filter((it) => it.upstream.length > 0).flatMap(entriesOf);
  return {
    files: `Files: ${paired} on both sides, ${onlyUpstream} only upstream, ${onlyPort} only in the port.`,
    all: count(entries),
    visible: count(entries.filter((it) => it.isPublic)),
  };
}

/** What someone should mend or explain, as lines of text. */
export function findings(pages: Page[], exceptions: Exceptions): string[] {
  const keyed = pages.flatMap((page) =>
    entriesOf(page).map((entry) => ({ key: `${page.id}#${entry.name}`, ...entry })),
  );
  const unexplained = keyed
    .filter((it) => (it.status === 'only-upstream' && it.isPublic) || (it.status === 'out-of-order' && !it.reason))
    .map((it) => `${it.status === 'out-of-order' ? 'Out of order' : 'Public, but only upstream'}: ${it.key}`);

  const shown = new Set(keyed.flatMap(({ key, reason }) => [`${key} ${reason}`, `${key.split('#')[0]} ${reason}`]));
  const stale = [
    ...[...exceptions.renamed].map(([key, { reason }]) => [key, reason]),
    ...exceptions.omitted,
    ...exceptions.reordered,
  ]
    .filter(([key, reason]) => !shown.has(`${key} ${reason}`))
    .map(([key]) => `No longer applies, in exceptions.ts: ${key}`);
  return [...unexplained, ...stale];
}

export function report(pages: Page[], exceptions: Exceptions): string {
  const { files, all, visible } = summarise(pages);
  const line = (label: string, ...cells: unknown[]) =>
    label.padEnd(18) + cells.map((it) => `${it}`.padStart(8)).join('');
  const table = (Object.keys(LABELS) as Status[]).map((it) => line(LABELS[it], all[it], visible[it]));
  const found = findings(pages, exceptions);
  if (found.length > 20) found.splice(20, Infinity, `And ${found.length - 20} more.`);
  return [files, '', line('members', 'all', 'public'), ...table, ...(found.length > 0 ? ['', ...found] : [])].join(
    '\n',
  );
}
