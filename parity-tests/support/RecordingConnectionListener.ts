import type { Call, Connection, IOException, Route } from '@okhttp-ts/okhttp';
import { ConnectionListener } from '../../okhttp/src/okhttp3/internal/connection/ConnectionListener';

export interface ConnectionEvent {
  readonly name:
    | 'ConnectStart'
    | 'ConnectFailed'
    | 'ConnectEnd'
    | 'ConnectionClosed'
    | 'ConnectionAcquired'
    | 'ConnectionReleased'
    | 'NoNewExchanges';
  readonly route?: Route;
  readonly call?: Call;
  readonly connection?: Connection;
  readonly exception?: IOException;
}

/** The event that each of these must follow. */
const OPENED_BY: Partial<Record<ConnectionEvent['name'], ConnectionEvent['name']>> = {
  ConnectFailed: 'ConnectStart',
  ConnectEnd: 'ConnectStart',
  ConnectionReleased: 'ConnectionAcquired',
};

/** Records a pool's events. Reading them fails if something ended that had not started. */
export class RecordingConnectionListener extends ConnectionListener {
  private readonly history: ConnectionEvent[] = [];
  private taken = 0;

  constructor(private readonly enforceOrder = true) {
    super();
  }

  /** The events not yet taken. */
  get eventSequence(): ConnectionEvent[] {
    if (this.enforceOrder) this.history.forEach((event, i) => checkOpened(event, this.history.slice(0, i)));
    return this.history.slice(this.taken);
  }

  removeUpToEvent(name: ConnectionEvent['name']): ConnectionEvent {
    const names = this.recordedEventTypes();
    expect(names).toContain(name);
    this.taken += names.indexOf(name) + 1;
    return this.history[this.taken - 1];
  }

  recordedEventTypes(): string[] {
    return this.eventSequence.map((it) => it.name);
  }

  clearAllEvents(): void {
    this.taken = this.history.length;
  }

  override connectStart(route: Route, call: Call): void {
    this.history.push({ name: 'ConnectStart', route, call });
  }

  override connectFailed(route: Route, call: Call, exception: IOException): void {
    this.history.push({ name: 'ConnectFailed', route, call, exception });
  }

  override connectEnd(connection: Connection, route: Route, call: Call): void {
    this.history.push({ name: 'ConnectEnd', connection, route, call });
  }

  override connectionClosed(connection: Connection): void {
    this.history.push({ name: 'ConnectionClosed', connection });
  }

  override connectionAcquired(connection: Connection, call: Call): void {
    this.history.push({ name: 'ConnectionAcquired', connection, call });
  }

  override connectionReleased(connection: Connection, call: Call): void {
    this.history.push({ name: 'ConnectionReleased', connection, call });
  }

  override noNewExchanges(connection: Connection): void {
    this.history.push({ name: 'NoNewExchanges', connection });
  }
}

function checkOpened(event: ConnectionEvent, earlier: ConnectionEvent[]): void {
  const opener = OPENED_BY[event.name];
  const opens = (it: ConnectionEvent) =>
    it.name === opener &&
    it.call === event.call &&
    (it.route?.equals(event.route) ?? it.connection === event.connection);
  if (opener && !earlier.some(opens)) throw new Error(`${event.name} without a matching ${opener}`);
}
