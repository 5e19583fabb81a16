import fc from 'fast-check';
import { each, type Program, result } from './Program';
import { character, invocation, invocations, mostly, oneOf, repeated, word } from './text';

const codec = (headerTableSize: number): Program => each('Probes', [['hpack', headerTableSize]]);

const name = word(':method :path :status :authority :scheme accept-encoding cookie Content-Type custom x');
const value = mostly(
  word('GET POST / /index.html 200 404 https a', '', 'gzip, deflate', 'v'.repeat(130), 'w'.repeat(1400)),
  repeated(character, 6),
);
const block = fc.array(fc.tuple(name, value), { maxLength: 5 }).map((it) => it.flat());

/** Encodes blocks while the table is resized, and decodes what came out. */
export const hpackRoundTrips = invocations(
  6,
  invocation('encode', block),
  invocation('encode', block),
  invocation('resize', oneOf(0, 40, 100, 1500, 4096, 20_000)),
).map((steps) => {
  const program = codec(16_384);
  for (const step of steps) {
    program.push(...each(result(0), [step]));
    if (step[0] === 'encode') program.push(...each(result(0), [['decode', result(program.length - 1)]]));
  }
  return program;
});

const hex = (maxLength: number) => fc.uint8Array({ maxLength }).map((it) => Buffer.from(it).toString('hex'));
const length = (flag: number, bytes: string): string =>
  (flag | (bytes.length / 2)).toString(16).padStart(2, '0') + bytes;

/** Plain or Huffman-coded, the latter well-formed or not. */
const literal = fc.oneof(
  word('0161 0141 00 811f 8825a849e95ba97d7f 84ffffffff'),
  hex(4).map((it) => length(0x80, it)),
);
const field = fc.oneof(
  word('82 88 bd be bf c0 80 ff00 ffffffffff07 ffffffffff0f ff80808080808000'),
  word('20 3f21 3fe11f 3fe21f'),
  fc.tuple(word('41 7e 7f00 04 0f2f 14'), literal).map((it) => it.join('')),
  fc.tuple(word('40 40 00 10'), literal, literal).map((it) => it.join('')),
);

/** Decodes blocks that no encoder would write. */
export const hpackDecoding = invocations(
  3,
  invocation(
    'decode',
    repeated(mostly(field, hex(2)), 4).map((it) => ({ hex: it })),
  ),
).map((steps): Program => [...codec(4096), ...each(result(0), steps)]);
