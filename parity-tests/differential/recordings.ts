// What the JVM did, one file for each area: `## name @fingerprint`, and then a transcript.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprint } from './Run';
import type { Transcript } from './Side';

export const RECORDINGS = join(__dirname, 'recordings');

export interface Recordable {
  area: string;
  name: string;
}

/** Runs of fields that most transcripts have. A transcript is ASCII, so the short forms cannot clash with it. */
const ABBREVIATIONS = Object.entries({
  '«direct»': 'proxySelectStart | proxySelectEnd [DIRECT]',
  '«dial a.test»': 'dnsStart | dnsEnd [a.test/127.0.0.1] | connectStart a.test/127.0.0.1',
  '«send head»': 'connectionAcquired | requestHeadersStart | requestHeadersEnd',
  '«read head»': 'responseHeadersStart | responseHeadersEnd',
  '«read body»': 'responseBodyStart | responseBodyEnd',
  '«end»': 'connectionReleased | callEnd',
  '«HTTP/1.1 defaults»': 'Connection: Keep-Alive | Accept-Encoding: gzip | User-Agent: okhttp/5.5.1',
  '«HTTP/2 defaults»': 'accept-encoding: gzip | user-agent: okhttp/5.5.1',
});

const abbreviate = (text: string): string =>
  ABBREVIATIONS.reduce((it, [short, long]) => it.replaceAll(long, short), text);
const spellOut = (text: string): string =>
  ABBREVIATIONS.reduce((it, [short, long]) => it.replaceAll(short, long), text);

const loaded = new Map<string, Map<string, Transcript>>();

const key = (input: Recordable): string => `${input.name} @${fingerprint(input)}`;

export function recordingsOf(area: string): Map<string, Transcript> {
  if (!loaded.has(area)) {
    const file = join(RECORDINGS, `${area}.txt`);
    const sections = existsSync(file) ? spellOut(readFileSync(file, 'utf8')).split(/^## /m).slice(1) : [];
    const entries = sections.map((it) => it.replace(/(\r?\n){2}$/, '').split(/\r?\n/));
    loaded.set(area, new Map(entries.map(([heading, ...lines]) => [heading, lines])));
  }
  return loaded.get(area)!;
}

/** Throws unless there is a recording of exactly this input. */
export function recorded(input: Recordable): Transcript {
  const transcript = recordingsOf(input.area).get(key(input));
  if (transcript) return transcript;
  throw new Error(`"${input.name}" is new, or has changed since it was recorded. Run \`npm run parity:record\`.`);
}

export function saveRecordings(area: string, entries: [Recordable, Transcript][]): void {
  const sections = entries.map(([input, lines]) => `## ${key(input)}\n${lines.join('\n')}\n\n`);
  writeFileSync(join(RECORDINGS, `${area}.txt`), abbreviate(sections.join('')));
}
