import { BasePublicSuffixList, type PublicSuffixLookup } from './BasePublicSuffixList';

/** The rules of https://publicsuffix.org. */
export interface PublicSuffixList {
  ensureLoaded(): void;

  /** True if the list makes `rule`, such as `co.uk` or `*.ck`, a public suffix. */
  hasRule(rule: string): boolean;

  /** True if the list exempts `domain` from a wildcard rule, as `!www.ck` does. */
  hasException(domain: string): boolean;
}

export namespace PublicSuffixList {
  /** The list that `tldts` ships, with its private section. */
  export const Default: PublicSuffixList = new (class extends BasePublicSuffixList {
    readonly path = 'tldts';

    listSource(): PublicSuffixLookup {
      const { getPublicSuffix } = require('tldts') as typeof import('tldts');
      const options = { allowPrivateDomains: true, detectIp: false, extractHostname: false, validateHostname: false };
      return (domain) => getPublicSuffix(domain, options);
    }
  })();
}
