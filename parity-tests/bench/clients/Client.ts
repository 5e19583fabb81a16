/** What the workloads ask of a client. Each implements those that it takes part in, in its own idiom. */
export interface Client {
  getText(url: string): Promise<string>;
  postJson(url: string, value: unknown): Promise<unknown>;
  /** The reply is gzipped. */
  getJson(url: string): Promise<unknown>;
  /** Streams the body, and returns its length. */
  download(url: string): Promise<number>;
  /** PUTs `content`, and returns the status. */
  upload(url: string, content: Buffer): Promise<number>;
  /** Connects, and returns a function that sends a binary message and gives the length of its echo. */
  openEcho(url: string, message: Buffer): Promise<() => Promise<number>>;
  /** Starts a server that answers `text`, gets that from it, and closes it. */
  serveOnce(text: string): Promise<string>;
}

export interface ClientOptions {
  origin: string;
  http2: boolean;
  /** Where to keep an HTTP cache, or null for none. */
  cacheDirectory: string | null;
  /** A limit for a client that would open more connections than it has calls. */
  connections?: number;
}

export type ClientFactory = (options: ClientOptions) => Partial<Client> | Promise<Partial<Client>>;

export async function lengthOf(chunks: AsyncIterable<Uint8Array | string>): Promise<number> {
  let length = 0;
  for await (const chunk of chunks) length += chunk.length;
  return length;
}
