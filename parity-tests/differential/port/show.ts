// How values appear in a transcript. Show.java is its twin.
import type { X509Certificate } from 'node:crypto';
import type { Handshake, Headers, Request, Response } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { exceptionToString } from '@okhttp-ts/okio/internal';

export function bytes(it: ByteString): string {
  if (it.size > 600) return `${it.size} bytes with SHA-256 ${it.sha256().hex().slice(0, 16)}`;
  return ByteString.encodeUtf8(it.utf8()).equals(it) ? `"${it.utf8()}"` : `0x${it.hex()}`;
}

export function text(it: string): string {
  return bytes(ByteString.encodeUtf8(it));
}

export function list(items: readonly unknown[]): string {
  return `[${items.map(String).join(', ')}]`;
}

export function headers(it: Headers): string {
  return [...it].map(([name, value]) => ` | ${name}: ${value}`).join('');
}

export function request(it: Request): string {
  return `${it.method} ${it.url}${headers(it.headers)}`;
}

export function response(it: Response): string {
  return `${it.protocol} ${it.code} ${it.message}${headers(it.headers)}`;
}

/** A response, and all those that led to it. */
export function chain(it: Response): string[] {
  const lines = [`response ${response(it)}`, `request ${request(it.request)}`];
  if (it.handshake) lines.push(`handshake ${handshake(it.handshake)}`);
  if (it.networkResponse) lines.push(`network ${response(it.networkResponse)}`);
  if (it.cacheResponse) lines.push(`cached ${response(it.cacheResponse)}`);
  for (let prior = it.priorResponse; prior; prior = prior.priorResponse) {
    const source = (prior.networkResponse ? ' network' : '') + (prior.cacheResponse ? ' cached' : '');
    lines.push(`prior ${prior.code}${source} ${request(prior.request)}`);
  }
  return lines;
}

export function handshake(it: Handshake): string {
  const subjects = (certificates: readonly X509Certificate[]): string => list(certificates.map((c) => c.subject));
  const peers = `peer ${subjects(it.peerCertificates)} local ${subjects(it.localCertificates)}`;
  return `${it.tlsVersion.javaName} ${it.cipherSuite.javaName} ${peers}`;
}

export const exception = exceptionToString;

/** An exception with its cause, and the failures that preceded it. Node's own errors have no twin, and are left out. */
export function failure(error: unknown): string {
  const { cause, suppressed = [] } = error as { cause?: object; suppressed?: unknown[] };
  const fields = [`failure ${exception(error)}`];
  if (cause !== undefined && 'javaName' in cause) fields.push(`cause ${exception(cause)}`);
  return [...fields, ...suppressed.map((it) => `suppressed ${exception(it)}`)].join(' | ');
}
