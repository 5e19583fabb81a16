import { Buffer, ByteString, ProtocolException } from '@okhttp-ts/okio';
import * as Adapters from '../../../../../../okhttp/src/okhttp3/tls/internal/der/Adapters';
import { asSequenceOf, withExplicitBox } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/BasicDerAdapter';
import { BitString } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/BitString';
import * as CertificateAdapters from '../../../../../../okhttp/src/okhttp3/tls/internal/der/CertificateAdapters';
import type { DerAdapter } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/DerAdapter';
import { DerHeader } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/DerHeader';
import { DerReader } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/DerReader';
import { DerWriter } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/DerWriter';
import { ObjectIdentifiers } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/ObjectIdentifiers';
import { assertThrows } from '../../../../../support/assertions';

const {
  TAG_CLASS_UNIVERSAL: UNIVERSAL,
  TAG_CLASS_APPLICATION: APPLICATION,
  TAG_CLASS_CONTEXT_SPECIFIC: CONTEXT,
} = DerHeader;
const { generalName, generalNameDnsName, generalNameIpAddress } = CertificateAdapters;
const hex = (text: string) => ByteString.decodeHex(text);
const utc = (text: string) => Date.parse(`${text}Z`);
const jones = ByteString.encodeUtf8('Jones');

function readerOf(bytes: string) {
  const buffer = new Buffer();
  buffer.write(hex(bytes));
  return new DerReader(buffer);
}

/** Reads the only value that `reader` has left. */
function expectOnly(
  reader: DerReader,
  tagClass: number,
  tag: number,
  length: number,
  content: (header: DerHeader) => void,
) {
  reader.read('test', (header) => {
    expect(header.tagClass).toBe(tagClass);
    expect(header.tag).toBe(tag);
    expect(header.length).toBe(length);
    content(header);
  });
  expect(reader.hasNext()).toBe(false);
}

function expectJones(reader: DerReader, tagClass: number, tag: number) {
  expectOnly(reader, tagClass, tag, 5, (header) => {
    expect(header.constructed).toBe(false);
    expect(reader.readOctetString()).toEqual(jones);
  });
}

function written(tagClass: number, tag: number, content: (writer: DerWriter) => void) {
  const buffer = new Buffer();
  const writer = new DerWriter(buffer);
  writer.write('test', tagClass, tag, () => content(writer));
  return buffer.readByteString();
}

const writeJones = (writer: DerWriter) => writer.writeOctetString(jones);
const writeTaggedJones = (writer: DerWriter) => writer.write('test', APPLICATION, 3, () => writeJones(writer));

function roundTrip<T>(name: string, adapter: DerAdapter<T>, bytes: string, value: NoInfer<T>) {
  test(name, () => {
    expect(adapter.fromDer(hex(bytes))).toEqual(value);
    expect(adapter.toDer(value)).toEqual(hex(bytes));
  });
}

function refused(name: string, adapter: DerAdapter<unknown>, bytes: string, message: string) {
  test(name, () => void assertThrows(ProtocolException, () => adapter.fromDer(hex(bytes)), message));
}

function badHeader(name: string, bytes: string, message: string) {
  test(name, () => void assertThrows(ProtocolException, () => readerOf(bytes).read('test', () => {}), message));
}

describe('okhttp3.tls.internal.der.DerTest', () => {
  test('decode tag and length', () => {
    expectOnly(readerOf('1e81c9'), UNIVERSAL, 30, 201, (header) => expect(header.constructed).toBe(false));
  });

  badHeader('decode length encoded with leading zero byte', '0282007f', 'invalid encoding for length');
  badHeader('decode length not encoded in shortest form possible', '02817f', 'invalid encoding for length');

  test('decode length equal to Long MAX_VALUE', () => {
    expect(readerOf('02887fffffffffffffff').readHeader().length).toBe(Number(2n ** 63n - 1n));
  });

  badHeader('decode length overflowing Long', '02888000000000000000', 'length > Long.MAX_VALUE');
  badHeader(
    'decode length encoded with more than 8 bytes',
    `0289${'ff'.repeat(10)}`,
    'length encoded with more than 8 bytes is not supported',
  );

  test('encode tag and length', () => {
    const bytes = written(UNIVERSAL, 30, (it) => it.writeUtf8('a'.repeat(201)));
    expect(bytes.substring(0, 3)).toEqual(hex('1e81c9'));
    expect(bytes.substring(3).utf8()).toBe('a'.repeat(201));
  });

  const bits = new BitString(hex('0a3b5f291cd0'), 4);

  test('decode primitive bit string', () => {
    const reader = readerOf('0307040a3b5f291cd0');
    expectOnly(reader, UNIVERSAL, 3, 7, () => expect(reader.readBitString()).toEqual(bits));
  });

  test('encode primitive bit string', () => {
    expect(written(UNIVERSAL, 3, (it) => it.writeBitString(bits))).toEqual(hex('0307040a3b5f291cd0'));
  });

  describe.each([
    ['primitive string', UNIVERSAL, 26, '1a054a6f6e6573'],
    ['implicit prefixed type', APPLICATION, 3, '43054a6f6e6573'],
    ['implicit implicit prefixed type', CONTEXT, 2, '82054a6f6e6573'],
  ])('%s', (name, tagClass, tag, bytes) => {
    test(`decode ${name}`, () => expectJones(readerOf(bytes), tagClass, tag));
    test(`encode ${name}`, () => expect(written(tagClass, tag, writeJones)).toEqual(hex(bytes)));
  });

  describe.each([
    ['tagged implicit prefixed type', CONTEXT, 2, 'a20743054a6f6e6573'],
    ['implicit tagged implicit prefixed type', APPLICATION, 7, '670743054a6f6e6573'],
  ])('%s', (name, tagClass, tag, bytes) => {
    test(`decode ${name}`, () => {
      const reader = readerOf(bytes);
      expectOnly(reader, tagClass, tag, 7, () => expectJones(reader, APPLICATION, 3));
    });
    test(`encode ${name}`, () => expect(written(tagClass, tag, writeTaggedJones)).toEqual(hex(bytes)));
  });

  test('decode object identifier without adapter', () => {
    const reader = readerOf('0603883703');
    expectOnly(reader, UNIVERSAL, 6, 3, () => expect(reader.readObjectIdentifier()).toBe('2.999.3'));
  });

  test('encode object identifier without adapter', () => {
    expect(written(UNIVERSAL, 6, (it) => it.writeObjectIdentifier('2.999.3'))).toEqual(hex('0603883703'));
  });

  test('decode relative object identifier', () => {
    const reader = readerOf('0d04c27b0302');
    expectOnly(reader, UNIVERSAL, 13, 4, () => expect(reader.readRelativeObjectIdentifier()).toBe('8571.3.2'));
  });

  test('encode relative object identifier', () => {
    expect(written(UNIVERSAL, 13, (it) => it.writeRelativeObjectIdentifier('8571.3.2'))).toEqual(hex('0d04c27b0302'));
  });

  test('decode raw sequence', () => {
    const reader = readerOf('300a1505536d6974680101ff');
    expectOnly(reader, UNIVERSAL, 16, 10, () => {
      expect(reader.read('test', ({ tag }) => [tag, reader.readOctetString().utf8()])).toEqual([21, 'Smith']);
      expectOnly(reader, UNIVERSAL, 1, 1, () => expect(reader.readBoolean()).toBe(true));
    });
  });

  test('encode raw sequence', () => {
    const bytes = written(UNIVERSAL, 16, (writer) => {
      writer.write('test', UNIVERSAL, 21, () => writer.writeOctetString(ByteString.encodeUtf8('Smith')));
      writer.write('test', UNIVERSAL, 1, () => writer.writeBoolean(true));
    });
    expect(bytes).toEqual(hex('300a1505536d6974680101ff'));
  });

  const long = Adapters.INTEGER_AS_LONG;
  const point = Adapters.sequence('Point', { x: long.withTag(0).optional(), y: long.withTag(1).optional() });

  roundTrip('sequence of', asSequenceOf(long), '3009020107020108020109', [7n, 8n, 9n]);
  roundTrip('point with only x set', point, '3003800109', { x: 9n, y: null });
  roundTrip('point with only y set', point, '3003810109', { x: null, y: 9n });
  roundTrip('point with both fields set', point, '3006800109810109', { x: 9n, y: 9n });
  roundTrip('implicit tag', Adapters.UTF8_STRING.withTag(5), '85026869', 'hi');
  roundTrip('encode implicit', Adapters.UTF8_STRING.withTag(5), '85026869', 'hi');
  roundTrip('explicit tag', withExplicitBox(Adapters.UTF8_STRING, 5), 'a5040c026869', 'hi');
  roundTrip('boolean', Adapters.BOOLEAN, '0101ff', true);
  roundTrip('positive integer', long, '020132', 50n);
  roundTrip('decode negative integer', long, '02019c', -100n);
  roundTrip('five byte integer', long, '02058000000001', -549755813887n);
  roundTrip('eight zeros', long, '020200ff', 255n);
  roundTrip('eight ones', long, '0201ff', -1n);
  roundTrip('last byte all zeros', long, '0202ff00', -256n);
  roundTrip('max long', long, '02087fffffffffffffff', 2n ** 63n - 1n);
  roundTrip('min long', long, '02088000000000000000', -(2n ** 63n));
  roundTrip('bigger than max long', Adapters.INTEGER_AS_BIG_INTEGER, '0209008000000000000001', 9223372036854775809n);
  roundTrip('utf8 string', Adapters.UTF8_STRING, '0c04f09f988e', '😎');
  roundTrip('ia5 string', Adapters.IA5_STRING, '16026869', 'hi');
  roundTrip('printable string', Adapters.PRINTABLE_STRING, '13026869', 'hi');

  const { UTC_TIME, GENERALIZED_TIME } = Adapters;
  const text = (header: string, content: string) => header + ByteString.encodeUtf8(content).hex();

  refused(
    'cannot decode utc time with offset',
    UTC_TIME,
    text('1711', '191215190210-0800'),
    'Failed to parse UTCTime 191215190210-0800',
  );
  roundTrip('utc time', UTC_TIME, text('170d', '191216030210Z'), utc('2019-12-16T03:02:10'));
  refused(
    'cannot decode malformed utc time',
    UTC_TIME,
    text('170d', '191216#30210Z'),
    'Failed to parse UTCTime 191216#30210Z',
  );
  refused(
    'cannot decode generalized time with offset',
    GENERALIZED_TIME,
    text('1813', '20191215190210-0800'),
    'Failed to parse GeneralizedTime 20191215190210-0800',
  );
  roundTrip('generalized time', GENERALIZED_TIME, text('180f', '20191216030210Z'), utc('2019-12-16T03:02:10'));
  refused(
    'cannot decode malformed generalized time',
    GENERALIZED_TIME,
    text('180f', '20191216#30210Z'),
    'Failed to parse GeneralizedTime 20191216#30210Z',
  );

  test('parse utc time', () => {
    expect(Adapters.parseUtcTime('920521000000Z')).toBe(utc('1992-05-21T00:00:00'));
    expect(Adapters.parseUtcTime('920622123421Z')).toBe(utc('1992-06-22T12:34:21'));
    expect(Adapters.parseUtcTime('920722132100Z')).toBe(utc('1992-07-22T13:21:00'));
  });

  test('decode utc time two digit year cutoff is 1950', () => {
    expect(Adapters.parseUtcTime('500101000000Z')).toBe(utc('1950-01-01T00:00:00'));
    expect(Adapters.parseUtcTime('500101010000Z')).toBe(utc('1950-01-01T01:00:00'));
    expect(Adapters.parseUtcTime('491231225959Z')).toBe(utc('2049-12-31T22:59:59'));
    expect(Adapters.parseUtcTime('491231235959Z')).toBe(utc('2049-12-31T23:59:59'));
  });

  test('encode utc time two digit year cutoff is 1950', () => {
    expect(Adapters.formatUtcTime(utc('1950-01-01T00:00:00'))).toBe('500101000000Z');
    expect(Adapters.formatUtcTime(utc('2049-12-31T23:59:59'))).toBe('491231235959Z');
  });

  const years = [1899, 1950, 2050, 2099];

  test('parse generalized time', () => {
    for (const year of years) expect(Adapters.parseGeneralizedTime(`${year}0101000000Z`)).toBe(Date.UTC(year, 0));
    expect(Adapters.parseGeneralizedTime('19920521000000Z')).toBe(utc('1992-05-21T00:00:00'));
    expect(Adapters.parseGeneralizedTime('19920622123421Z')).toBe(utc('1992-06-22T12:34:21'));
  });

  test('format generalized time', () => {
    for (const year of years) expect(Adapters.formatGeneralizedTime(Date.UTC(year, 0))).toBe(`${year}0101000000Z`);
  });

  const algorithm = ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION;
  const constructed = (kind: string) => `constructed ${kind} not supported for DER`;

  roundTrip('decode object identifier', Adapters.OBJECT_IDENTIFIER, '06092a864886f70d01010b', algorithm);
  roundTrip('null value', Adapters.NULL, '0500', null);
  roundTrip('sequence algorithm', CertificateAdapters.algorithmIdentifier, '300d06092a864886f70d01010b0500', {
    algorithm,
    parameters: null,
  });
  roundTrip('bit string', Adapters.BIT_STRING, '0304066e5dc0', new BitString(hex('6e5dc0'), 6));
  refused('cannot decode empty bit string', Adapters.BIT_STRING, '0300', 'malformed bit string');
  roundTrip('octet string', Adapters.OCTET_STRING, '0404030206a0', hex('030206a0'));
  refused(
    'cannot decode constructed octet string',
    Adapters.OCTET_STRING,
    '2410040668656c6c6f200406776f726c6421',
    constructed('octet strings'),
  );
  refused(
    'cannot decode constructed bit string',
    Adapters.BIT_STRING,
    '231203070068656c6c6f20030700776f726c6421',
    constructed('bit strings'),
  );
  refused(
    'cannot decode constructed string',
    Adapters.UTF8_STRING,
    '2c100c0668656c6c6f200c06776f726c6421',
    constructed('strings'),
  );
  refused(
    'cannot decode indefinite length bit string',
    Adapters.BIT_STRING,
    '23800303000a3b0305045f291cd00000',
    'indefinite length not permitted for DER',
  );

  test('cannot decode constructed octet string in enclosing sequence', () => {
    const reader = readerOf('3a0904034a6f6e04026573');
    assertThrows(
      ProtocolException,
      () => reader.read('test', () => reader.readOctetString()),
      constructed('octet strings'),
    );
  });

  roundTrip('choice IP address', generalName, '8704c0a80201', [generalNameIpAddress, ByteString.of(192, 168, 2, 1)]);
  roundTrip('choice dns', generalName, '820b6578616d706c652e636f6d', [generalNameDnsName, 'example.com']);
  roundTrip(
    'extension with type hint for basic constraints',
    CertificateAdapters.extension,
    '300f0603551d13040830060101ff020104',
    {
      id: ObjectIdentifiers.BASIC_CONSTRAINTS,
      critical: false,
      value: { ca: true, maxIntermediateCas: 4n },
    },
  );
  roundTrip(
    'extension with type hint for subject alternative names',
    CertificateAdapters.extension,
    '30210603551d11041a30188208636173682e617070820c7777772e636173682e617070',
    {
      id: ObjectIdentifiers.SUBJECT_ALTERNATIVE_NAME,
      critical: false,
      value: ['cash.app', 'www.cash.app'].map((it) => [generalNameDnsName, it]),
    },
  );
  roundTrip('extension with unknown type hint', CertificateAdapters.extension, '300f060355040304083006800109810109', {
    id: ObjectIdentifiers.COMMON_NAME,
    critical: false,
    value: hex('3006800109810109'),
  });
  roundTrip('large tag', Adapters.NULL.withTag(65_000, DerHeader.TAG_CLASS_PRIVATE), 'df83fb6800', null);
  refused(
    'large object inside small object',
    CertificateAdapters.subjectPublicKeyInfo,
    '301b300d06092a864886f70d010101050003847fffffff000504030201',
    'enclosed object too large',
  );
  refused(
    'variable length long outruns limit',
    Adapters.OBJECT_IDENTIFIER,
    '060229ffffff7f',
    'unexpected byte count at OBJECT IDENTIFIER',
  );
});
