import { bufferedSinkTests, forEachSink } from './shared/bufferedSink';

describe('okio.CommonBufferedSinkTest', () => {
  forEachSink(bufferedSinkTests);
});
