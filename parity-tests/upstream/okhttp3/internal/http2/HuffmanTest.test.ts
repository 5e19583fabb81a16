import { Buffer, ByteString } from '@okhttp-ts/okio';
import { Huffman } from '../../../../../okhttp/src/okhttp3/internal/http2/Huffman';
import { octetsToByteString } from '../../../../../okhttp/src/okhttp3/internal/http2/Octets';

describe('okhttp3.internal.http2.HuffmanTest', () => {
  function assertRoundTrip(data: ByteString) {
    const encoded = new Buffer();
    Huffman.encode(data, encoded);
    expect(Huffman.encodedLength(data)).toBe(encoded.size);
    expect(octetsToByteString(Huffman.decode(encoded, encoded.size))).toEqual(data);
  }

  test('roundTripForRequestAndResponse', () => {
    const text = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
    for (let i = 0; i < text.length; i++) assertRoundTrip(ByteString.encodeUtf8(text.slice(0, i)));

    let state = 123456789;
    const noise = Uint8Array.from(
      { length: 4096 },
      () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24,
    );
    expect(new Set(noise).size).toBe(256);
    assertRoundTrip(ByteString.of(noise));
  });
});
