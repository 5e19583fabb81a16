import { join } from 'node:path';
import { align, type Page } from '../align/align';
import { EXCEPTIONS } from '../exceptions';
import type { SourceFile } from '../outline/Outline';
import { readPort } from '../port';
import { findings } from '../report';
import { readUpstream } from '../upstream';

const ROOT = join(__dirname, '../../..');

describe('the port beside the published sources', () => {
  let files: SourceFile[];
  let pages: Page[];
  beforeAll(() => {
    const upstream = readUpstream([], join(ROOT, '.build/upstream')).files;
    const port = readPort(ROOT);
    files = [...upstream, ...port];
    pages = align(upstream, port, EXCEPTIONS);
  });

  test('shows every line once', () => {
    const pieces = pages.flatMap((page) => page.rows).flatMap((row) => [...row.upstream, ...row.port]);
    const faults = files.flatMap((file) => {
      const own = pieces.filter((it) => it.file === file);
      const times = (n: number) => Number(n < file.preamble) + own.filter((it) => it.first <= n && n <= it.last).length;
      return file.lines.flatMap((line, n) => (line.trim() === '' || times(n) === 1 ? [] : [`${file.path}:${n + 1}`]));
    });
    expect(files.length).toBeGreaterThan(500);
    expect(faults).toEqual([]);
  });

  test('has a reason for each member out of order, and each public one that is missing', () => {
    expect(findings(pages, EXCEPTIONS)).toEqual([]);
  });
});
