import type { Awaitable } from '@okhttp-ts/okio';
import type { SSLSession } from './SSLSession';

/** Decides whether a trusted peer may speak for `hostname`. A plain function may be given wherever one is expected. */
export interface HostnameVerifier {
  verify(hostname: string, session: SSLSession): Awaitable<boolean>;
}
