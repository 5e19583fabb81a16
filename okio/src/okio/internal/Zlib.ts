export const DEFAULT_COMPRESSION = -1;

/** Reads the parts as local time. `month` counts from 1, and a part that is out of range carries over. */
export function datePartsToEpochMillis(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): number {
  return new Date(year, month - 1, day, hour, minute, second).getTime();
}
