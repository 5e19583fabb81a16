import { bufferTests } from './shared/buffer';

describe('okio.CommonBufferTest', () => {
  bufferTests();
});
