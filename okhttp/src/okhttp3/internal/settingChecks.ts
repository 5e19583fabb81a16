import { IllegalArgumentException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { ProxySelector } from '../../java/ProxySelector';
import type { SocketFactory } from '../../java/Socket';
import type { HostnameVerifier } from '../../java/ssl/HostnameVerifier';
import type { SSLSocketFactory } from '../../java/ssl/SSLSocketFactory';
import type { X509TrustManager } from '../../java/ssl/X509TrustManager';
import type { Authenticator } from '../Authenticator';
import type { CookieJar } from '../CookieJar';
import { implementing, type OrFunction } from './OneMethod';

// The client's builder and the chain take the same settings, and check them alike.

export function asAuthenticator(name: string, value: OrFunction<Authenticator, 'authenticate'>): Authenticator {
  return implementing<Authenticator, 'authenticate'>(name, 'authenticate', value);
}

export function asProxySelector(value: OrFunction<ProxySelector, 'select'>): ProxySelector {
  return implementing<ProxySelector, 'select'>('proxySelector', 'select', value);
}

export function asHostnameVerifier(value: OrFunction<HostnameVerifier, 'verify'>): HostnameVerifier {
  return implementing<HostnameVerifier, 'verify'>('hostnameVerifier', 'verify', value);
}

export function asSocketFactory(value: OrFunction<SocketFactory, 'createSocket'>): SocketFactory {
  if (typeof value === 'object' && value !== null && 'supportedCipherSuites' in value) {
    throw new IllegalArgumentException('socketFactory instanceof SSLSocketFactory');
  }
  return implementing<SocketFactory, 'createSocket'>('socketFactory', 'createSocket', value);
}

export function checkTls(sslSocketFactory: SSLSocketFactory, trustManager: X509TrustManager): void {
  if (typeof sslSocketFactory?.createSocket !== 'function') {
    throw wrongType('sslSocketFactory', 'an SSLSocketFactory', sslSocketFactory);
  }
  if (typeof trustManager !== 'object' || trustManager === null) {
    throw wrongType('trustManager', 'an X509TrustManager', trustManager);
  }
}

export function checkCookieJar(value: CookieJar): CookieJar {
  if (typeof value?.loadForRequest === 'function' && typeof value.saveFromResponse === 'function') return value;
  throw wrongType('cookieJar', 'an object with loadForRequest() and saveFromResponse()', value);
}

export function checkBoolean(name: string, value: boolean): boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
  return value;
}

/** `typeName` is spelled out because a minifier may rename `type`. */
export function checkInstance<T>(name: string, value: T, type: { prototype: NonNullable<T> }, typeName: string): T {
  if (!Object.prototype.isPrototypeOf.call(type.prototype, value as object))
    throw wrongType(name, `a ${typeName}`, value);
  return value;
}
