import { IllegalStateException } from '@okhttp-ts/okio';
import type { PublicSuffixList } from './PublicSuffixList';

/** Returns the public suffix of a domain. */
export type PublicSuffixLookup = (domain: string) => string | null;

/** A list that is loaded on first use, once. */
export abstract class BasePublicSuffixList implements PublicSuffixList {
  private listRead = false;
  private publicSuffixOf: PublicSuffixLookup | null = null;
  private readFailure: unknown = null;

  private readTheList(): void {
    this.listRead = true;
    try {
      this.publicSuffixOf = this.listSource();
    } catch (e) {
      this.readFailure = e;
    }
  }

  abstract listSource(): PublicSuffixLookup;

  ensureLoaded(): void {
    if (!this.listRead) this.readTheList();
    if (this.publicSuffixOf === null) {
      throw new IllegalStateException(`Unable to load ${this.path} resource.`, this.readFailure);
    }
  }

  abstract readonly path: string;

  hasRule(rule: string): boolean {
    // The source takes any lone label for a rule, even one that would read as an exception.
    if (rule.startsWith('!') || this.publicSuffixOf!(rule) !== rule) return false;
    // The source takes `*.kobe.jp` to cover `kobe.jp` too. Upstream does not.
    return rule.startsWith('*.') || !this.hasRule(`*.${rule}`);
  }

  hasException(domain: string): boolean {
    const parent = domain.slice(domain.indexOf('.') + 1);
    return this.publicSuffixOf!(domain) === parent && this.hasRule(`*.${parent}`);
  }
}
