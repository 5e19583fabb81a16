// Reads the notations that scenarios use for bytes and headers.
import { ByteString } from '@okhttp-ts/okio';
import type { Bytes, HeaderLines } from '../Scenario';

export function bytesOf(bytes: Bytes): ByteString {
  if (typeof bytes === 'string') return ByteString.encodeUtf8(bytes);
  return 'hex' in bytes ? ByteString.decodeHex(bytes.hex) : ByteString.encodeUtf8(bytes.repeat.repeat(bytes.times));
}

export function headersOf(lines: HeaderLines = []): [name: string, value: string][] {
  return lines.map((line) => [line.slice(0, line.indexOf(': ')), line.slice(line.indexOf(': ') + 2)]);
}
