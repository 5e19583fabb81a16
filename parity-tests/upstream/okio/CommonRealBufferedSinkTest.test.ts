import { realBufferedSinkTests } from './shared/realBufferedSink';

describe('okio.CommonRealBufferedSinkTest', () => {
  realBufferedSinkTests();
});
