import type { X509Certificate } from 'node:crypto';

/**
 * Servers' certificates that were let through only because their host is an insecure one. Their
 * signatures may be sound, but another host must not be coalesced onto such a connection.
 */
export const excusedCertificates = new WeakSet<X509Certificate>();
