import { Buffer } from '@okhttp-ts/okio';
import { Hpack } from '../../../../../okhttp/src/okhttp3/internal/http2/Hpack';
import { testDecoder, testEachStory } from './HpackDecodeTestBase';

describe('okhttp3.internal.http2.HpackRoundTripTest', () => {
  testEachStory(
    'testRoundTrip',
    (folder) => folder === 'raw-data',
    (cases) => {
      const bytesOut = new Buffer();
      const writer = new Hpack.Writer(bytesOut);
      for (const it of cases) {
        writer.writeHeaders(it.headersList);
        it.wire = bytesOut.readByteString();
      }
      testDecoder(cases);
    },
  );
});
