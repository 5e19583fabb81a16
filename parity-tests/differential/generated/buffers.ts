import fc from 'fast-check';
import { type Argument, each, type Program, result } from './Program';
import { character, damaged, integer, invocation, invocations, mostly, oneOf, repeated, word } from './text';

/** Small, or next to the size of a segment or of the smallest part of one that is shared. */
const count = mostly(fc.nat(9), oneOf(-1, 1023, 1024, 4096, 8191, 8192, 8193, 16_384));
const text = repeated(mostly(word('a b 0 7 f - \n \r\n é € 😀'), character), 6);
const smallBytes = fc.oneof(
  fc.uint8Array({ maxLength: 6 }).map((it) => ({ hex: Buffer.from(it).toString('hex') })),
  word('61 6162 0a c3 e282 f09f98 eda080 c080 f4908080 feff fffe').map((hex) => ({ hex })),
);
const bytes = mostly<Argument>(
  smallBytes,
  fc.record({ repeat: word('a b'), times: oneOf(1024, 8185, 8190, 8192, 20_000) }),
);
const long = fc
  .oneof(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), fc.bigInt({ min: -999n, max: 999n }))
  .map((it) => ({ long: String(it) }));
const charset = word('UTF-8 UTF-16 UTF-16LE UTF-32BE ISO-8859-1 US-ASCII').map((it) => ({ charset: it }));
const byte = oneOf(10, 48, 97, 98, -61, 0);

function operation(other: Argument) {
  return fc.oneof(
    invocation('write', bytes),
    invocation('write', bytes),
    invocation('writeUtf8', fc.oneof(text, integer)),
    invocation('writeUtf8', text, fc.nat(2), fc.nat(6)),
    invocation('writeUtf8CodePoint', oneOf(0, 0x7f, 0x80, 0x800, 0xd800, 0xffff, 0x10000, 0x10ffff, 0x110000)),
    invocation('writeString', text, charset),
    invocation('writeByte writeShort writeShortLe writeInt writeIntLe', fc.integer()),
    invocation('writeLong writeLongLe writeDecimalLong writeHexadecimalUnsignedLong', long),
    invocation('readByte readShort readShortLe readInt readIntLe readLong readLongLe'),
    invocation('readDecimalLong readHexadecimalUnsignedLong readUtf8CodePoint readUtf8Line readUtf8LineStrict'),
    invocation('readUtf8 readByteString readByteArray readUtf8LineStrict skip require request snapshot', count),
    invocation('readString', count, charset),
    invocation('indexOf', fc.oneof(byte, smallBytes), count),
    invocation('indexOf', fc.oneof(byte, smallBytes), count, count),
    invocation('indexOfElement', smallBytes, count),
    invocation('rangeEquals', count, smallBytes),
    invocation('completeSegmentByteCount exhausted toString md5'),
    invocation('write read readFully', fc.constant(other), count),
    invocation('copyTo', fc.constant(other), count, count),
    invocation('writeAll readAll equals', fc.constant(other)),
  );
}

/** Operations on two buffers, which move and share segments between them. */
export const buffers = fc
  .array(fc.oneof(...[0, 0, 1].map((i) => operation(result(1 - i)).map((it) => each(result(i), [it])[0]))), {
    minLength: 1,
    maxLength: 24,
    size: 'max',
  })
  .map((operations): Program => [
    ...each('okio.Buffer', [['new'], ['new']]),
    ...operations,
    ...[0, 1].flatMap((i) => each(result(i), [['readByteString']])),
  ]);

const index = fc.integer({ min: -1, max: 7 });

export const byteStrings = fc
  .tuple(
    fc.oneof(
      invocation('encodeUtf8', repeated(text, 20)),
      invocation('encodeString', text, charset),
      invocation('decodeHex', damaged(smallBytes.map((it) => it.hex))),
      invocation('decodeBase64', damaged(repeated(word('YQ YWI YWJj +/ -_ = \n'), 4))),
    ),
    invocations(
      4,
      invocation('utf8 hex base64 base64Url toAsciiLowercase toAsciiUppercase toString sha1'),
      invocation('string', charset),
      invocation('substring', index, index),
      invocation('indexOf lastIndexOf', smallBytes, index),
      invocation('startsWith endsWith compareTo hmacSha256', smallBytes),
    ),
  )
  .map(([creation, queries]): Program => [...each('okio.ByteString', [creation]), ...each(result(0), queries)]);
