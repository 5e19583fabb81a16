import { arrayToByteStringTest } from './shared/byteString';

describe('okio.ByteStringMoreTests', () => {
  arrayToByteStringTest();
});
