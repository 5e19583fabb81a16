import { diffLinesUnified } from 'jest-diff';
import type { Difference } from './Scenario';
import type { Transcript } from './Side';

type Labels = [expected: string, actual: string];

/** Shows where `actual` parts from `expected`, a field to a line. Returns null if they are the same. */
export function diff(expected: Transcript, actual: Transcript, [aAnnotation, bAnnotation]: Labels): string | null {
  if (expected.join('\n') === actual.join('\n')) return null;
  const [a, b] = [expected, actual].map((lines) => lines.flatMap((line) => line.replaceAll(' | ', '\n  ').split('\n')));
  return diffLinesUnified(a, b, { aAnnotation, bAnnotation, expand: false, contextLines: 3 });
}

/** Like `diff`, but the port must differ from the JVM in just the way that `difference` says. */
export function compare(jvm: Transcript, port: Transcript, labels: Labels, difference?: Difference): string | null {
  if (difference === undefined) return diff(jvm, port, labels);
  const outdated = `The JVM no longer differs as "${difference.topic}" describes`;

  if ('instead' in difference) {
    if (jvm.includes(difference.instead)) return outdated;
    return port.includes(difference.instead)
      ? null
      : `No line is: ${difference.instead}\n${diff(jvm, port, labels) ?? ''}`;
  }

  let expected = jvm.join('\n');
  for (const [from, to] of difference.edits) {
    if (expected === (expected = expected.replace(from, to))) return outdated;
  }
  return diff(expected.split('\n'), port, labels);
}

/** Quotes `text` for a POSIX shell. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
