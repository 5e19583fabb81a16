import { Punycode } from '../idn/Punycode';
import { PublicSuffixList } from './PublicSuffixList';

const WILDCARD_LABEL = '*';
const PREVAILING_RULE = [WILDCARD_LABEL];
const EXCEPTION_MARKER = '!';

/** Tells which part of a domain name can be registered. */
export class PublicSuffixDatabase {
  private static readonly instance = new PublicSuffixDatabase(PublicSuffixList.Default);

  constructor(private readonly publicSuffixList: PublicSuffixList) {}

  /**
   * Returns the public suffix of the canonical `domain` and one label more: `google.co.uk` for
   * `www.google.co.uk`. Returns null if `domain` is itself a public suffix.
   */
  getEffectiveTldPlusOne(domain: string): string | null {
    const labels = this.splitDomain(domain);
    // The rules are written in Unicode.
    const rule = this.findMatchingRule(labels.map((label) => Punycode.decode(label) ?? label));

    // An exception rule already includes the registrable label.
    const count = rule[0].startsWith(EXCEPTION_MARKER) ? rule.length : rule.length + 1;
    return count > labels.length ? null : labels.slice(-count).join('.');
  }

  private splitDomain(domain: string): string[] {
    return (domain.endsWith('.') ? domain.slice(0, -1) : domain).split('.');
  }

  private findMatchingRule(labels: readonly string[]): readonly string[] {
    const list = this.publicSuffixList;
    list.ensureLoaded();

    // Longest first, because the longest match wins.
    const suffixes = labels.map((_, i) => labels.slice(i).join('.'));
    const exactMatch = suffixes.find((suffix) => list.hasRule(suffix));
    const wildcardMatch = suffixes
      .slice(1)
      .map((suffix) => `${WILDCARD_LABEL}.${suffix}`)
      .find((rule) => list.hasRule(rule));

    if (wildcardMatch === undefined) return exactMatch?.split('.') ?? PREVAILING_RULE;

    const exception = suffixes.slice(0, -1).find((suffix) => list.hasException(suffix));
    if (exception !== undefined) return `${EXCEPTION_MARKER}${exception}`.split('.');

    const exactLabels = exactMatch?.split('.') ?? [];
    const wildcardLabels = wildcardMatch.split('.');
    return exactLabels.length > wildcardLabels.length ? exactLabels : wildcardLabels;
  }

  static get(): PublicSuffixDatabase {
    return PublicSuffixDatabase.instance;
  }
}
