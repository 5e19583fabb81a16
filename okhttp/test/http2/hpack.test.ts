import { createHash } from 'node:crypto';
import { Buffer, EOFException } from '@okhttp-ts/okio';
import { Header } from '../../src/okhttp3/internal/http2/Header';
import { Hpack } from '../../src/okhttp3/internal/http2/Hpack';
import { Huffman } from '../../src/okhttp3/internal/http2/Huffman';

test('values that are spelled out again, or nearly so, decode to themselves', () => {
  const wire = new Buffer();
  const reader = new Hpack.Reader(wire, 4096);
  // With no table to refer to, a writer spells everything out.
  const writers = [new Hpack.Writer(wire, 0, true), new Hpack.Writer(wire, 0, false)];
  const values = [
    '',
    'a',
    'b',
    'ab',
    'aa',
    'α',
    'nginx/1.22',
    'nginx/1.23',
    ...[62, 63, 64, 200].map((n) => '~'.repeat(n)),
  ];
  const names = [':status', 'server', 'www-authenticate', 'x-other'];

  let state = 1;
  const pick = <T>(list: T[]) => list[((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 16) % list.length];
  // The blocks are long enough for some values to straddle two segments.
  const headers = Array.from({ length: 5000 }, () => new Header(pick(names), pick(values)));
  for (const header of headers) pick(writers).writeHeaders([header]);
  reader.readHeaders();
  expect(reader.getAndResetHeaderList().map(String)).toEqual(headers.map(String));
});

test('a known value that is cut short is not completed from memory', () => {
  const wire = new Buffer();
  const reader = new Hpack.Reader(wire, 4096);
  wire.writeByte(0x08).writeByte(3).writeUtf8('418');
  reader.readHeaders();
  wire.writeByte(0x08).writeByte(3).writeUtf8('41');
  expect(() => reader.readHeaders()).toThrow(EOFException);
});

test('the Huffman code of every byte is that of RFC 7541', () => {
  const encoded = new Buffer();
  for (let byte = 0; byte < 256; byte++) Huffman.encode(String.fromCharCode(byte), encoded);
  expect(createHash('sha256').update(encoded.readByteArray()).digest('hex')).toBe(
    'dda1c703634594c42daff080ee46c3fcbbab265c301af8339a31985f4167acd2',
  );
});
