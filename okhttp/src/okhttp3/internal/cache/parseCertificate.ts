import type { X509Certificate } from 'node:crypto';
import { ByteString, IOException } from '@okhttp-ts/okio';
import { nodeCrypto } from '@okhttp-ts/okio/internal';

const MAX_REMEMBERED = 64;

/** Parsing takes longer than all the rest of a cache hit, and a site's entries share their certificates. */
const remembered = new Map<string, X509Certificate>();

export function parseCertificate(base64: string): X509Certificate {
  let certificate = remembered.get(base64);
  if (certificate !== undefined) return certificate;

  const der = ByteString.decodeBase64(base64);
  if (der === null) throw new IOException('Corrupt certificate in cache entry');
  try {
    certificate = new (nodeCrypto().X509Certificate)(der.toByteArray());
  } catch (e) {
    throw new IOException((e as Error).message, e);
  }
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  remembered.set(base64, certificate);
  return certificate;
}
