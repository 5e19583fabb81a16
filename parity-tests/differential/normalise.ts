// Everything that is changed in a transcript before it is compared. A rule belongs here only if the
// text cannot be equal: it comes from a clock, from chance, or from the JDK rather than from OkHttp.
import type { Transcript } from './Side';

const HOUR = 3_600_000;

/** The rest of a field. */
const REST = '(?:(?! \\| ).)*';

const RULES: [RegExp, string][] = [
  // Chance and clocks.
  [/\/\/127\.0\.0\.1:\d{4,5}\//g, '//127.0.0.1:{port}/'],
  [/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g, '{uuid}'],
  [/(Sec-WebSocket-(?:Key|Accept)): [\w+/]{22,27}=+/g, '$1: {random}'],
  [/\b\d+ms\b(?=[,)]|\. )/g, '{n}ms'],

  // On the JVM, the socket's timer and Okio's race to end a read, and each has its own words.
  [new RegExp(`(SocketTimeoutException): (?:timeout|Read timed out)(?: \\| cause ${REST})?`, 'g'), '$1: timeout'],

  // The JDK's own words and private classes.
  [/(SocketException: Socket) is closed/g, '$1 closed'],
  [/(Unexpected handshake message): \w+/g, '$1'],
  [/sun\.security\.validator\.ValidatorException/g, 'java.security.cert.CertificateException'],
];

/** Also escapes what is not printable ASCII, so that a transcript is safe to store and to show. */
export function normalise(transcript: Transcript): Transcript {
  return transcript.map((line) => RULES.reduce((it, rule) => it.replace(...rule), relativeDates(escape(line))));
}

export function escape(line: string): string {
  return line.replace(/[^ -[\]-~]/g, (char) => {
    const short = JSON.stringify(char).slice(1, -1);
    return short === char ? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}` : short;
  });
}

/** Replaces `{now-2h}` and its kin with HTTP dates. */
export function fillInDates<T>(value: T): T {
  const now = Date.now();
  const date = (_: string, hours = '0'): string => new Date(now + Number(hours) * HOUR).toUTCString();
  return JSON.parse(JSON.stringify(value).replace(/\{now(?:([+-]\d+)h)?\}/g, date));
}

/** The reverse, for dates within a year of now. */
function relativeDates(line: string): string {
  return line.replace(/\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT/g, (date) => {
    const hours = Math.round((Date.parse(date) - Date.now()) / HOUR);
    if (!(Math.abs(hours) <= 366 * 24)) return date;
    return hours === 0 ? '{now}' : `{now${hours > 0 ? '+' : ''}${hours}h}`;
  });
}

/** A cache file holds clock readings and randomly signed certificates, which also vary its length. */
export function normaliseCacheFile(content: string): Transcript {
  return content
    .replace(/^(OkHttp-\w+-Millis): \d+$/gm, '$1: {millis}')
    .replace(/^MII[\w+/]+=*$/gm, '{certificate}')
    .replace(/^(CLEAN \w+) \d{4} /gm, '$1 {length with certificates} ')
    .split('\n')
    .map(escape);
}

/** For the results of a generated program, which has no clock and no socket. */
export function normaliseResults(results: Transcript): Transcript {
  return results.map(escape);
}
