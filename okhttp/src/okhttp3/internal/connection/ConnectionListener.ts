import type { IOException } from '@okhttp-ts/okio';
import type { Call } from '../../Call';
import type { Connection } from '../../Connection';
import type { Route } from '../../Route';

/** Hears about the connections of one pool, whichever call they belong to. */
export abstract class ConnectionListener {
  connectStart(_route: Route, _call: Call): void {}

  connectFailed(_route: Route, _call: Call, _failure: IOException): void {}

  connectEnd(_connection: Connection, _route: Route, _call: Call): void {}

  connectionClosed(_connection: Connection): void {}

  connectionAcquired(_connection: Connection, _call: Call): void {}

  connectionReleased(_connection: Connection, _call: Call): void {}

  noNewExchanges(_connection: Connection): void {}

  static readonly NONE: ConnectionListener = new (class extends ConnectionListener {})();
}
