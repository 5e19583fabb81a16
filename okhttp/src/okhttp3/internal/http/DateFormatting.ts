import { IllegalArgumentException } from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';

// Loaded on first use, to keep the package quick to import.
const formats = lazy(
  () => require('../../../java/SimpleDateFormat') as typeof import('../../../java/SimpleDateFormat'),
);

/** The last millisecond of the year 9999. */
export const MAX_DATE = 253_402_300_799_999;

/** The form that RFC 7231 asks senders to use. */
const STANDARD_DATE_FORMAT = /^\w{3}, \d\d \w{3} (?:19|[2-9]\d)\d\d \d\d:\d\d:\d\d GMT$/;

/** What else browsers accept, in the order to try. */
const BROWSER_COMPATIBLE_DATE_FORMATS = lazy(() =>
  [
    'EEE, dd MMM yyyy HH:mm:ss zzz',
    'EEEE, dd-MMM-yy HH:mm:ss zzz',
    'EEE MMM d HH:mm:ss yyyy',
    'EEE, dd-MMM-yyyy HH:mm:ss z',
    'EEE, dd-MMM-yyyy HH-mm-ss z',
    'EEE, dd MMM yy HH:mm:ss z',
    'EEE dd-MMM-yyyy HH:mm:ss z',
    'EEE dd MMM yyyy HH:mm:ss z',
    'EEE dd-MMM-yyyy HH-mm-ss z',
    'EEE dd-MMM-yy HH:mm:ss z',
    'EEE dd MMM yy HH:mm:ss z',
    'EEE,dd-MMM-yy HH:mm:ss z',
    'EEE,dd-MMM-yyyy HH:mm:ss z',
    'EEE, dd-MM-yyyy HH:mm:ss z',
    'EEE MMM d yyyy HH:mm:ss z',
  ].map((pattern) => new (formats().SimpleDateFormat)(pattern)),
);

/** Parses a date in any form that browsers accept. Text after the date is ignored. */
export function toHttpDateOrNull(string: string): Date | null {
  if (STANDARD_DATE_FORMAT.test(string)) {
    const date = new Date(string);
    if (date.toUTCString() === string) return date;
  }
  for (const format of BROWSER_COMPATIBLE_DATE_FORMATS()) {
    const date = format.parse(string);
    if (date !== null) return date;
  }
  return null;
}

export function toHttpDateString(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new IllegalArgumentException('Invalid Date');
  return date.toUTCString();
}
