// Read-only stand-ins for the JVM's sorted collections with String.CASE_INSENSITIVE_ORDER.
import { equalsIgnoreCase } from './strings';

export class CaseInsensitiveSet extends Set<string> {
  override has(name: string): boolean {
    return super.has(name) || [...this].some((it) => equalsIgnoreCase(it, name));
  }
}

/** The keys must be in lower case. */
export class CaseInsensitiveMap<V> extends Map<string, V> {
  override get(name: string): V | undefined {
    return super.get(name.toLowerCase());
  }

  override has(name: string): boolean {
    return super.has(name.toLowerCase());
  }
}
