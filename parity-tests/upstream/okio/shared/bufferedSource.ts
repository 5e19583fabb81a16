import { byteTests, peekTests } from './sourceBytes';
import { numberTests } from './sourceNumbers';
import { indexOfTests, rangeEqualsTests, selectTests } from './sourceSearches';
import type { SourceTest } from './sourceSession';

/** What `BufferedSourceTest` and `CommonBufferedSourceTest` have in common. */
export function bufferedSourceTests(it: SourceTest, factoryName: string) {
  for (const topic of [numberTests, byteTests, indexOfTests, selectTests, peekTests, rangeEqualsTests]) {
    topic(it, factoryName);
  }
}
