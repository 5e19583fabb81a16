import { HttpUrl } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../../support/assertions';

export const parse = (url: string) => HttpUrl.get(url);

/** A builder that starts from `url`. */
export const from = (url = 'http://host/') => parse(url).newBuilder();

export function expectInvalidHosts(...hosts: string[]) {
  for (const host of hosts) {
    assertThrows(IllegalArgumentException, () => parse(`http://${host}/`), `Invalid URL host: "${host}"`);
  }
}

/** Each key is a host as written, and its value is the canonical host. */
export function expectHosts(hosts: Record<string, string>) {
  for (const [written, canonical] of Object.entries(hosts)) expect(parse(`http://${written}`).host).toBe(canonical);
}

/** Each key is a link, and its value is where it leads from `base`. */
export function expectLinks(base: string, links: Record<string, string | null>) {
  for (const [link, target] of Object.entries(links)) {
    expect([link, parse(base).resolve(link)?.toString() ?? null]).toEqual([link, target]);
  }
}
