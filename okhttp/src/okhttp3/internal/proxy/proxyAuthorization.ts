import { ByteString } from '@okhttp-ts/okio';
import type { Proxy } from '../../../java/Proxy';
import type { Headers } from '../../Headers';

/** Adds the credentials of `proxy` to headers that only it will read, unless they have some already. */
export function withProxyAuthorization(headers: Headers, proxy: Proxy): Headers {
  const credentials = proxy.credentials();
  if (credentials === null || headers.get('Proxy-Authorization') !== null) return headers;
  const token = ByteString.encodeUtf8(`${credentials.username}:${credentials.password}`).base64();
  return headers.newBuilder().add('Proxy-Authorization', `Basic ${token}`).build();
}
