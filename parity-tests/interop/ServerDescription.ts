/** Where a server runs: a folder of its own, and loopback ports. Both launchers give it the same view. */
export interface Place<Port extends string> {
  readonly directory: string;
  readonly ports: Readonly<Record<Port, number>>;
}

/** All that a launcher needs to know of a server. */
export interface ServerDescription<Port extends string = string> {
  readonly command: string;
  readonly debianPackage: string;
  /** The server is ready when the first of these accepts connections. */
  readonly portNames: readonly Port[];
  /** The content of each file to put in its folder, by relative path. */
  files?(place: Place<Port>): Record<string, string | Uint8Array>;
  args(place: Place<Port>): string[];
}

export interface Launcher {
  /** Why this launcher cannot start `server`, or null if it can. */
  obstacle(server: ServerDescription): string | null;
  start(server: ServerDescription, place: Place<string>): Promise<{ close(): Promise<unknown> }>;
}
