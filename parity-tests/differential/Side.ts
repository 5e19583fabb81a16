import type { Program } from './generated/Program';
import type { ClientStep, Server, Settings, Wait } from './Scenario';

/** Lines of text. ` | ` separates the fields of a line. */
export type Transcript = string[];

/**
 * All that a client can reach. Its `Dns` and its sockets consult nothing else, so scenarios use
 * fixed names and ports, and no redirect leads anywhere but to the scenario's own servers.
 */
export interface Network {
  addresses: Record<string, string[]>;
  /** From `address:port` to the port on 127.0.0.1 that stands in for it. */
  ports: Record<string, number>;
}

export interface RunningServer {
  port: number;
  wait(wait: Wait): Promise<void>;
  /** Returns the requests that the server saw. */
  close(): Promise<Transcript>;
}

export interface RunningClient {
  run(step: ClientStep): Promise<Transcript>;
  close(): Promise<void>;
}

export interface ClientSide {
  readonly name: string;
  openClient(settings: Settings, network: Network, cacheDirectory: string): Promise<RunningClient>;
}

/** An implementation of OkHttp: the published jars, or the port. */
export interface Side extends ClientSide {
  startServer(server: Server): Promise<RunningServer>;
  evaluate(programs: Program[]): Promise<Transcript[]>;
}
