import { Header } from '../../okhttp/src/okhttp3/internal/http2/Header';

/** An HTTP/2 header list from alternating names and values. */
export function headerEntries(...elements: string[]): Header[] {
  return Array.from({ length: elements.length / 2 }, (_, i) => new Header(elements[2 * i], elements[2 * i + 1]));
}
