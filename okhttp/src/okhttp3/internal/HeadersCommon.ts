import { IllegalArgumentException } from '@okhttp-ts/okio';
import { requireString } from '@okhttp-ts/okio/internal';
import { equalsIgnoreCase } from './strings';
import { isSensitiveHeader } from './UtilCommon';

/** The most that the head of one message may hold. */
export const HEADER_LIMIT = 256 * 1024;

export function commonHeadersGet(namesAndValues: readonly string[], name: string): string | null {
  requireString('name', name);
  for (let i = namesAndValues.length - 2; i >= 0; i -= 2) {
    const candidate = namesAndValues[i];
    if (candidate.length === name.length && equalsIgnoreCase(name, candidate)) return namesAndValues[i + 1];
  }
  return null;
}

export function headersCheckName(name: string): void {
  requireString('name', name);
  if (name === '') throw new IllegalArgumentException('name is empty');
  const index = name.search(/[^\x21-\x7e]/);
  if (index !== -1) throw new IllegalArgumentException(`${unexpectedChar(name, index)} in header name: ${name}`);
}

export function headersCheckValue(value: string, name: string): void {
  requireString('value', value);
  refuse(/[^\t\x20-\x7e]/, value, name);
}

/** For values that upstream leaves unchecked: a line break would add headers, or end them. */
export function headersCheckSingleLine(value: string, name: string): void {
  refuse(/[\r\n]/, value, name);
}

function refuse(forbidden: RegExp, value: string, name: string): void {
  const index = value.search(forbidden);
  if (index === -1) return;
  const shown = isSensitiveHeader(name) ? '' : `: ${value}`;
  throw new IllegalArgumentException(`${unexpectedChar(value, index)} in ${name} value${shown}`);
}

function unexpectedChar(string: string, index: number): string {
  return `Unexpected char 0x${string.charCodeAt(index).toString(16).padStart(2, '0')} at ${index}`;
}
