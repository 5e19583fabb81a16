// What the server serves, and so what every client checks.

export const SMALL_TEXT = 'x'.repeat(1024);
export const CACHED_TEXT = 'x'.repeat(10 * 1024);
export const LARGE_SIZE = 256 * 1024 * 1024;

const items = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id, name: `item ${id}`, price: (id * 7919) % 1000, tags: ['a', 'b'] }));

/** About 1 KiB as JSON. */
export const POSTED = { items: items(19) };
/** About 10 KiB as JSON, and 1 KiB gzipped. */
export const GZIPPED = { items: items(180) };

/** Where the servers listen. */
export interface Origins {
  http: string;
  /** TLS that offers HTTP/1.1 only. */
  https: string;
  h2: string;
  ws: string;
  /** The PEM file of the certificate that the TLS origins use. */
  certificate: string;
  /** A folder for what clients write. */
  scratch: string;
}
