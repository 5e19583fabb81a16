import { gzipSync } from 'node:zlib';
import { Buffer } from '@okhttp-ts/okio';

export function gzipped(text: string): Buffer {
  const result = new Buffer();
  result.write(gzipSync(text));
  return result;
}
