import { testDecoder, testEachStory } from './HpackDecodeTestBase';

describe('okhttp3.internal.http2.HpackDecodeInteropTest', () => {
  // The raw stories have no encoded form to decode.
  testEachStory('testGoodDecoderInterop', (folder) => folder !== 'raw-data', testDecoder);
});
