import type { Http2Reader } from '../../okhttp/src/okhttp3/internal/http2/Http2Reader';

const unexpected = (name: string) => (): never => {
  throw new Error(`unexpected call: ${name}`);
};

/** Fails on every frame. Spread it, and override the methods that a test expects. */
export const BaseTestHandler: Http2Reader.Handler = {
  data: unexpected('data'),
  headers: unexpected('headers'),
  rstStream: unexpected('rstStream'),
  settings: unexpected('settings'),
  ackSettings: unexpected('ackSettings'),
  ping: unexpected('ping'),
  goAway: unexpected('goAway'),
  windowUpdate: unexpected('windowUpdate'),
  priority: unexpected('priority'),
  pushPromise: unexpected('pushPromise'),
  alternateService: unexpected('alternateService'),
};
