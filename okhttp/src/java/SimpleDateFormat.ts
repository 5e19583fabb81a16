const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** The zone abbreviations in common use, by their hours east of GMT. Ambiguous ones mean what they do to the JVM. */
const ZONES: readonly [hours: number, names: string][] = [
  [-10, 'hst'],
  [-9, 'akst'],
  [-8, 'akdt pst'],
  [-7, 'mst pdt'],
  [-6, 'cst mdt'],
  [-5, 'cdt est'],
  [-4, 'ast edt'],
  [-3.5, 'nst'],
  [-3, 'adt art brt'],
  [-2.5, 'ndt'],
  [0, 'utc wet'],
  [1, 'bst cet met wat west'],
  [2, 'cat cest eet ist mest sast'],
  [3, 'eat eest idt msk trt'],
  [5, 'pkt'],
  [7, 'ict wib'],
  [8, 'awst hkt myt sgt'],
  [9, 'jst kst'],
  [9.5, 'acst acdt'],
  [10, 'aest'],
  [11, 'aedt'],
  [12, 'nzst'],
  [13, 'nzdt'],
];

const MINUTE = 60_000;
const DAY = 86_400_000;
const GREGORIAN_CUTOVER = Date.UTC(1582, 9, 15);

const NUMBER = /[ \t]*(-?\d+)/y;
// After extra space, Java takes GMT for a zone's name and ignores an offset.
const NUMERIC_ZONE = /[ \t]*([+-])(\d\d)(\d\d)|gmt(?:([+-])(\d\d?):(\d\d)|(?![+-]))|[ \t]+gmt/iy;
const ZONE_NAME = new RegExp(`[ \\t]*(${ZONES.flatMap(([, names]) => names.split(' ')).join('|')})`, 'iy');
const WEEKDAY_NAME = namePattern(WEEKDAYS);
const MONTH_NAME = namePattern(MONTHS);

function namePattern(names: readonly string[]): RegExp {
  return new RegExp([...names, ...names.map((name) => name.slice(0, 3))].join('|'), 'iy');
}

/**
 * The parsing half of Java's class, for the fields that HTTP dates have: lenient, in US English, and
 * in GMT unless the text names a zone. Lenient means that a field out of range rolls over.
 */
export class SimpleDateFormat {
  /** Runs of one pattern letter, and single literal characters. */
  private readonly elements: readonly string[];

  constructor(pattern: string) {
    this.elements = pattern.match(/([EdMyHmsz])\1*|./g) ?? [];
  }

  /** Reads a date from the start of `text`, and ignores the rest. */
  parse(text: string): Date | null {
    const fields: Record<string, number> = { y: 1970, M: 1, d: 1, H: 0, m: 0, s: 0, z: 0 };
    let twoDigitYear = false;
    let pos = 0;

    const read = (pattern: RegExp): RegExpExecArray | null => {
      pattern.lastIndex = pos;
      const match = pattern.exec(text);
      if (match !== null) pos = pattern.lastIndex;
      return match;
    };

    for (const element of this.elements) {
      const letter = element[0];
      if (letter === 'E') {
        if (read(WEEKDAY_NAME) === null) return null;
      } else if (element === 'MMM') {
        const name = read(MONTH_NAME)?.[0].toLowerCase();
        if (name === undefined) return null;
        fields.M = MONTHS.findIndex((month) => month.startsWith(name)) + 1;
      } else if (letter === 'z') {
        const offset = numericZoneOffset(read(NUMERIC_ZONE)) ?? namedZoneOffset(read(ZONE_NAME));
        if (Number.isNaN(offset)) return null;
        fields.z = offset;
      } else if (letter in fields) {
        const digits = read(NUMBER)?.[1];
        if (digits === undefined) return null;
        fields[letter] = Number(digits) | 0;
        if (element === 'yy') twoDigitYear = /^\d\d$/.test(digits);
      } else if (text[pos++] !== element) {
        return null;
      }
    }

    const timeOfDay = (fields.H * 60 + fields.m - fields.z) * MINUTE + fields.s * 1000;
    const inYear = (year: number): number => startOfDay(year, fields.M, fields.d, timeOfDay) + timeOfDay;
    const date = new Date(twoDigitYear ? inNearestCentury(fields.y, inYear) : inYear(fields.y));
    return Number.isNaN(date.getTime()) ? null : date;
  }
}

/** Returns minutes east of GMT: NaN if they are out of range, and null without a match. */
function numericZoneOffset(match: RegExpExecArray | null): number | null {
  if (match === null) return null;
  const [sign, hours = '0', minutes = '0'] = match[1] !== undefined ? match.slice(1) : match.slice(4);
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function namedZoneOffset(match: RegExpExecArray | null): number {
  const name = match?.[1].toLowerCase() ?? '';
  return (ZONES.find(([, names]) => names.split(' ').includes(name))?.[0] ?? NaN) * 60;
}

/** A two-digit year falls in the century that began 80 years ago. */
function inNearestCentury(twoDigits: number, inYear: (year: number) => number): number {
  const start = new Date();
  start.setUTCFullYear(start.getUTCFullYear() - 80);
  const startYear = start.getUTCFullYear();
  const year = startYear + ((twoDigits - (startYear % 100) + 100) % 100);
  return year === startYear && inYear(year) < start.getTime() ? inYear(year + 100) : inYear(year);
}

/** Java reads a day before 15 October 1582 in the Julian calendar. */
function startOfDay(year: number, month: number, day: number, timeOfDay: number): number {
  const firstOfMonth = new Date(0);
  firstOfMonth.setUTCFullYear(year, month - 1, 1);
  const gregorian = firstOfMonth.getTime() + (day - 1) * DAY;
  if (gregorian + timeOfDay >= GREGORIAN_CUTOVER) return gregorian;

  const leapYear = firstOfMonth.getUTCFullYear() - (firstOfMonth.getUTCMonth() < 2 ? 1 : 0);
  return gregorian + (Math.floor(leapYear / 100) - Math.floor(leapYear / 400) - 2) * DAY;
}
