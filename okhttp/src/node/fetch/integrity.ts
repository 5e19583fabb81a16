import { IOException } from '@okhttp-ts/okio';
import { nodeCrypto } from '@okhttp-ts/okio/internal';
import { bufferAll, MAX_ARRAY_BYTES } from '../../okhttp3/internal/node/bufferAll';
import type { ResponseBody } from '../../okhttp3/ResponseBody';

/** Buffers `body`, leaving it unread, and checks it against the strongest hashes in `metadata`. */
export async function checkIntegrity(body: ResponseBody, metadata: string): Promise<void> {
  const hashes = Array.from(metadata.matchAll(/(?:^|\s)(sha(?:256|384|512))-([\w+/-]*)/gi), (match) => ({
    algorithm: match[1].toLowerCase(),
    digest: match[2].replaceAll('+', '-').replaceAll('/', '_'),
  }));
  if (hashes.length === 0) return;
  const strongest = hashes.reduce((a, b) => (b.algorithm > a.algorithm ? b : a)).algorithm;

  const source = body.source();
  await bufferAll(source, MAX_ARRAY_BYTES);
  const hash = nodeCrypto().createHash(strongest);
  for await (const chunk of source.buffer.copy()) hash.update(chunk);
  const actual = hash.digest('base64url');
  if (!hashes.some((it) => it.algorithm === strongest && it.digest === actual)) {
    throw new IOException('integrity mismatch');
  }
}
