import { EOFException, NumberFormatException } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { bufferedSourceTests } from './shared/bufferedSource';
import { forEachSource } from './shared/sourceSession';

describe('okio.CommonBufferedSourceTest', () => {
  forEachSource((it, factoryName) => {
    bufferedSourceTests(it, factoryName);

    it('longDecimalLoneDashThrows', async ({ source, feed }) => {
      await feed('-');
      await assertFails(EOFException, () => source.readDecimalLong());
    });

    it('longDecimalDashFollowedByNonDigitThrows', async ({ source, feed }) => {
      await feed('- ');
      await assertFails(NumberFormatException, () => source.readDecimalLong());
    });
  });
});
