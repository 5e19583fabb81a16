import type { KeyObject, X509Certificate } from 'node:crypto';
import { SSLHandshakeException } from './exceptions';
import type { SSLSocket } from './SSLSocket';
import type { X509KeyManager } from './X509KeyManager';

/** A private key with its certificate and that one's intermediates. */
export interface Identity {
  readonly privateKey: KeyObject;
  readonly chain: readonly X509Certificate[];
}

/** Java's names for Node's key types. */
const KEY_TYPES: Readonly<Record<string, string>> = {
  ec: 'EC',
  rsa: 'RSA',
  'rsa-pss': 'RSASSA-PSS',
  ed25519: 'EdDSA',
  ed448: 'EdDSA',
};

export function keyTypeOf(key: KeyObject): string {
  return KEY_TYPES[key.asymmetricKeyType ?? ''] ?? 'UNKNOWN';
}

/** Asks `keyManager` what `socket` should present. */
export function chooseIdentity(keyManager: X509KeyManager | null, socket: SSLSocket): Identity | null {
  if (keyManager === null) return null;
  const keyTypes = [...new Set(Object.values(KEY_TYPES))];
  let alias: string | null = null;
  if (socket.useClientMode) alias = keyManager.chooseClientAlias(keyTypes, null, socket);
  else for (const keyType of keyTypes) alias ??= keyManager.chooseServerAlias(keyType, null, socket);
  if (alias === null || alias === undefined) return null;

  const privateKey = keyManager.getPrivateKey(alias);
  const chain = keyManager.getCertificateChain(alias);
  if (!privateKey || !chain?.length) {
    throw new SSLHandshakeException(`The key manager has no private key or no certificate for the alias ${alias}`);
  }
  return { privateKey, chain };
}

/** A key manager that has at most one identity. */
export function singleKeyManager(alias: string, identity: Identity | null): X509KeyManager {
  const aliasFor = (keyTypes: readonly string[]): string | null =>
    identity !== null && keyTypes.includes(keyTypeOf(identity.privateKey)) ? alias : null;
  const find = (name: string): Identity | null => (name === alias ? identity : null);
  return {
    chooseClientAlias: aliasFor,
    chooseServerAlias: (keyType) => aliasFor([keyType]),
    getCertificateChain: (name) => find(name)?.chain.slice() ?? null,
    getPrivateKey: (name) => find(name)?.privateKey ?? null,
  };
}
