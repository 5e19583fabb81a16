import { Buffer, ByteString, IOException } from '@okhttp-ts/okio';
import type { DynamicTable } from '../../../../../okhttp/src/okhttp3/internal/http2/DynamicTable';
import { Hpack } from '../../../../../okhttp/src/okhttp3/internal/http2/Hpack';
import { assertThrows } from '../../../../support/assertions';
import { headerEntries } from '../../../../support/headerEntries';

/** A number is one byte, and a string is its length followed by its text. */
type Piece = number | string | ByteString;

const hex = (digits: string) => ByteString.decodeHex(digits);

function bytes(...pieces: Piece[]): Buffer {
  const result = new Buffer();
  for (const piece of pieces) {
    if (typeof piece === 'number') result.writeByte(piece);
    else if (typeof piece === 'string') result.writeByte(piece.length).writeUtf8(piece);
    else result.write(piece);
  }
  return result;
}

describe('okhttp3.internal.http2.HpackTest', () => {
  let bytesIn: Buffer;
  let bytesOut: Buffer;
  let reader: Hpack.Reader;
  let writer: Hpack.Writer;

  beforeEach(() => {
    bytesIn = new Buffer();
    bytesOut = new Buffer();
    reader = new Hpack.Reader(bytesIn, 4096);
    writer = new Hpack.Writer(bytesOut, 4096, false);
  });

  const newReader = (...pieces: Piece[]) => new Hpack.Reader(bytes(...pieces), 4096);
  const write = (...namesAndValues: string[]) => writer.writeHeaders(headerEntries(...namesAndValues));
  const assertBytes = (...pieces: Piece[]) =>
    expect(bytesOut.readByteString().hex()).toBe(
      bytes(...pieces)
        .snapshot()
        .hex(),
    );
  const assertHeaders = (...namesAndValues: string[]) =>
    expect(reader.getAndResetHeaderList()).toEqual(headerEntries(...namesAndValues));

  function read(...pieces: Piece[]) {
    bytesIn.writeAll(bytes(...pieces));
    reader.readHeaders();
  }

  const assertRejected = (message: string, ...pieces: Piece[]) =>
    assertThrows(IOException, () => read(...pieces), message);

  /** `entries` are name, value and size, oldest first. */
  function assertTable(table: DynamicTable, ...entries: [string, string, number][]) {
    expect(table.headerCount).toBe(entries.length);
    expect(table.dynamicTableByteCount).toBe(entries.reduce((sum, it) => sum + it[2], 0));
    const actual = table.dynamicTable.toReversed().slice(0, entries.length);
    expect(actual.map((it) => [it!.name.utf8(), it!.value.utf8(), it!.hpackSize])).toEqual(entries);
  }

  const custom = ['custom-key', 'custom-header'];
  const customEntry: [string, string, number] = ['custom-key', 'custom-header', 55];
  const threeNames = ['custom-foo', 'custom-bar', 'custom-baz'];
  const threeHeaders = threeNames.flatMap((name) => [name, 'custom-header']);
  const threeLiterals = threeNames.flatMap((name) => [0x40, name, 'custom-header']);

  test('largeHeaderValue', () => {
    write('cookie', '!'.repeat(4096));
    read(bytesOut.readByteString());
    assertTable(reader);
    assertHeaders('cookie', '!'.repeat(4096));
  });

  test('tooLargeToHPackIsStillEmitted', () => {
    read(0x21, 0x00, ...custom);
    assertTable(reader);
    assertHeaders(...custom);
  });

  test('writerEviction', () => {
    writer = new Hpack.Writer(bytesOut, 110, false);
    write(...threeHeaders);
    assertBytes(...threeLiterals);
    assertTable(writer, ['custom-bar', 'custom-header', 55], ['custom-baz', 'custom-header', 55]);
  });

  test('readerEviction', () => {
    read(0x3f, 0x4f, ...threeLiterals); // The table holds 110 bytes.
    assertTable(reader, ['custom-bar', 'custom-header', 55], ['custom-baz', 'custom-header', 55]);
    assertHeaders(...threeHeaders);
    read(0x3f, 0x18); // Now 55.
    assertTable(reader, ['custom-baz', 'custom-header', 55]);
  });

  test('dynamicallyGrowsBeyond64Entries', () => {
    reader = new Hpack.Reader(bytesIn, 16384, 4096);
    read(0x3f, 0xe1, 0x7f, ...Array.from({ length: 256 }, () => [0x40, 'custom-foo', 'custom-header']).flat());
    expect(reader.headerCount).toBe(256);
  });

  test('huffmanDecodingSupported', () => {
    read(0x44, 0x8c, hex('f1e3c2e5f23a6ba0ab90f4ff'));
    assertTable(reader, [':path', 'www.example.com', 52]);
  });

  test('readLiteralHeaderFieldWithIndexing', () => {
    read(0x40, ...custom);
    assertTable(reader, customEntry);
    assertHeaders(...custom);
  });

  test('literalHeaderFieldWithoutIndexingIndexedName', () => {
    write(':path', '/sample/path');
    assertBytes(0x04, '/sample/path');
    read(0x04, '/sample/path');
    assertTable(reader);
    assertHeaders(':path', '/sample/path');
  });

  test('literalHeaderFieldWithoutIndexingNewName', () => {
    read(0x00, ...custom);
    assertTable(reader);
    assertHeaders(...custom);
  });

  test('literalHeaderFieldNeverIndexedIndexedName', () => {
    read(0x14, '/sample/path');
    assertTable(reader);
    assertHeaders(':path', '/sample/path');
  });

  test('literalHeaderFieldNeverIndexedNewName', () => {
    read(0x10, ...custom);
    assertTable(reader);
    assertHeaders(...custom);
  });

  test('literalHeaderFieldWithIncrementalIndexingIndexedName', () => {
    read(0x44, '/sample/path');
    expect(reader.headerCount).toBe(1);
    assertHeaders(':path', '/sample/path');
  });

  test('literalHeaderFieldWithIncrementalIndexingNewName', () => {
    write(...custom);
    assertBytes(0x40, ...custom);
    assertTable(writer, customEntry);
    read(0x40, ...custom);
    assertTable(reader, customEntry);
    assertHeaders(...custom);
  });

  test('theSameHeaderAfterOneIncrementalIndexed', () => {
    write(...custom, ...custom);
    assertBytes(0x40, ...custom, 0xbe);
    assertTable(writer, customEntry);
    read(0x40, ...custom, 0xbe);
    assertTable(reader, customEntry);
    assertHeaders(...custom, ...custom);
  });

  test('staticHeaderIsNotCopiedIntoTheIndexedTable', () => {
    read(0x82);
    assertTable(reader);
    expect(reader.dynamicTable.at(-1)).toBeNull();
    assertHeaders(':method', 'GET');
  });

  test('readIndexedHeaderFieldIndex0', () => {
    assertRejected('index == 0', 0x80);
  });

  test('readIndexedHeaderFieldTooLargeIndex', () => {
    assertRejected('Header index too large 127', 0xff, 0x00);
  });

  test('readIndexedHeaderFieldInsidiousIndex', () => {
    assertRejected('HPACK integer overflow', 0xff, hex('8080808008'));
  });

  test('minMaxHeaderTableSize', () => {
    read(0x20);
    expect(reader.maxDynamicTableByteCount()).toBe(0);
    read(0x3f, 0xe1, 0x1f);
    expect(reader.maxDynamicTableByteCount()).toBe(4096);
  });

  test('cannotSetTableSizeLargerThanSettingsValue', () => {
    assertRejected('Invalid dynamic table size update 4097', 0x3f, 0xe2, 0x1f);
  });

  test('readHeaderTableStateChangeInsidiousMaxHeaderByteCount', () => {
    assertRejected('HPACK integer overflow', 0x3f, hex('e1ffffff07'));
  });

  test('dynamicTableSizeUpdateRejectsWrappedSmallPositive', () => {
    assertRejected('HPACK integer overflow', 0x3f, hex('ffffffff8f00'));
  });

  test('readIndexedHeaderFieldFromStaticTableWithoutBuffering', () => {
    read(0x20, 0x82);
    assertTable(reader);
    assertHeaders(':method', 'GET');
  });

  test('readLiteralHeaderWithIncrementalIndexingStaticName', () => {
    read(0x7d, 'Basic');
    assertHeaders('www-authenticate', 'Basic');
  });

  test('readLiteralHeaderWithIncrementalIndexingDynamicName', () => {
    read(0x40, 'custom-foo', 'Basic', 0x7e, 'Basic2');
    assertHeaders('custom-foo', 'Basic', 'custom-foo', 'Basic2');
  });

  /** The three requests of RFC 7541, appendices C.3 and C.4, given the encodings of their four strings. */
  function readRequestExamples(host: Piece, noCache: Piece, key: Piece, value: Piece) {
    const authority: [string, string, number] = [':authority', 'www.example.com', 57];
    const cacheControl: [string, string, number] = ['cache-control', 'no-cache', 53];
    const line = (scheme: string, path: string) => [
      ...[':method', 'GET', ':scheme', scheme],
      ...[':path', path, ':authority', 'www.example.com'],
    ];

    read(0x82, 0x86, 0x84, 0x41, host);
    assertTable(reader, authority);
    assertHeaders(...line('http', '/'));

    read(0x82, 0x86, 0x84, 0xbe, 0x58, noCache);
    assertTable(reader, authority, cacheControl);
    assertHeaders(...line('http', '/'), 'cache-control', 'no-cache');

    read(0x82, 0x87, 0x85, 0xbf, 0x40, key, value);
    assertTable(reader, authority, cacheControl, ['custom-key', 'custom-value', 54]);
    assertHeaders(...line('https', '/index.html'), 'custom-key', 'custom-value');
  }

  test('readRequestExamplesWithoutHuffman', () => {
    readRequestExamples('www.example.com', 'no-cache', 'custom-key', 'custom-value');
  });

  test('readFailingRequestExample', () => {
    assertRejected('Header index too large 78', 0x82, 0x86, 0x84, 0x7f, 'www.example.com');
  });

  test('readRequestExamplesWithHuffman', () => {
    readRequestExamples(
      hex('8cf1e3c2e5f23a6ba0ab90f4ff'),
      hex('86a8eb10649cbf'),
      hex('8825a849e95ba97d7f'),
      hex('8925a849e95bb8e8b4bf'),
    );
  });

  test('readSingleByteInt', () => {
    expect(newReader().readInt(10, 31)).toBe(10);
    expect(newReader().readInt(0xe0 | 10, 31)).toBe(10);
  });

  test('readMultibyteInt', () => {
    expect(newReader(154, 10).readInt(31, 31)).toBe(1337);
  });

  test('writeSingleByteInt', () => {
    for (const bits of [0, 0xe0]) {
      writer.writeInt(10, 31, bits);
      assertBytes(bits | 10);
    }
  });

  test('writeMultibyteInt', () => {
    for (const bits of [0, 0xe0]) {
      writer.writeInt(1337, 31, bits);
      assertBytes(bits | 31, 154, 10);
    }
  });

  test('max31BitValue', () => {
    writer.writeInt(0x7fffffff, 31, 0);
    assertBytes(31, 224, 255, 255, 255, 7);
    expect(newReader(224, 255, 255, 255, 7).readInt(31, 31)).toBe(0x7fffffff);
  });

  test('overflowingValueRejected', () => {
    assertThrows(IOException, () => newReader(hex('8080808008')).readInt(0xff, 0x7f), 'HPACK integer overflow');
  });

  test('tooManyContinuationBytesRejected', () => {
    assertThrows(IOException, () => newReader(hex('808080808001')).readInt(0x1f, 0x1f), 'HPACK integer overflow');
  });

  test('stringLengthOverflowRejected', () => {
    assertRejected('HPACK integer overflow', 0x00, 0x7f, hex('8080808008'));
  });

  test('prefixMask', () => {
    writer.writeInt(31, 31, 0);
    assertBytes(31, 0);
    expect(newReader(0).readInt(31, 31)).toBe(31);
  });

  test('prefixMaskMinusOne', () => {
    writer.writeInt(30, 31, 0);
    assertBytes(30);
    expect(newReader(0).readInt(31, 31)).toBe(31);
  });

  test('zero', () => {
    writer.writeInt(0, 31, 0);
    assertBytes(0);
    expect(newReader().readInt(0, 31)).toBe(0);
  });

  test('lowercaseHeaderNameBeforeEmit', () => {
    write('FoO', 'BaR');
    assertBytes(0x40, 'foo', 'BaR');
  });

  test('mixedCaseHeaderNameIsMalformed', () => {
    assertRejected('PROTOCOL_ERROR response malformed: mixed case name: Foo', 0, 'Foo', 'BaR');
  });

  test('emptyHeaderName', () => {
    writer.writeByteString(ByteString.EMPTY);
    assertBytes(0);
    expect(newReader(0).readByteString()).toEqual(ByteString.EMPTY);
  });

  /** Applies each of `sizes`, then expects the next block to begin with `updates`. */
  function assertSizeUpdates(sizes: number[], updates: number[], name = 'foo', value = 'bar') {
    for (const size of sizes) writer.resizeHeaderTable(size);
    write(name, value);
    assertBytes(...updates, 0x40, name, value);
  }

  test('emitsDynamicTableSizeUpdate', () => {
    assertSizeUpdates([2048], [0x3f, 0xe1, 0x0f]);
    assertSizeUpdates([8192], [0x3f, 0xe1, 0x3f], 'bar', 'foo');
    assertSizeUpdates([], [], 'far', 'boo');
  });

  test('noDynamicTableSizeUpdateWhenSizeIsEqual', () => {
    assertSizeUpdates([writer.headerTableSizeSetting], []);
  });

  test('growDynamicTableSize', () => {
    assertSizeUpdates([8192, 16384], [0x3f, 0xe1, 0x7f]);
  });

  test('shrinkDynamicTableSize', () => {
    assertSizeUpdates([2048, 0], [0x20]);
  });

  test('manyDynamicTableSizeChanges', () => {
    assertSizeUpdates([16384, 8096, 0, 4096, 2048], [0x20, 0x3f, 0xe1, 0x0f]);
  });

  test('dynamicTableEvictionWhenSizeLowered', () => {
    write('custom-key1', 'custom-header', 'custom-key2', 'custom-header');
    expect(writer.headerCount).toBe(2);
    writer.resizeHeaderTable(56);
    expect(writer.headerCount).toBe(1);
    writer.resizeHeaderTable(0);
    expect(writer.headerCount).toBe(0);
  });

  test('noEvictionOnDynamicTableSizeIncrease', () => {
    write('custom-key1', 'custom-header', 'custom-key2', 'custom-header');
    expect(writer.headerCount).toBe(2);
    writer.resizeHeaderTable(8192);
    expect(writer.headerCount).toBe(2);
  });

  test('dynamicTableSizeHasAnUpperBound', () => {
    writer.resizeHeaderTable(1048576);
    expect(writer.maxDynamicTableByteCount).toBe(16384);
  });

  test('huffmanEncode', () => {
    writer = new Hpack.Writer(bytesOut, 4096, true);
    write('foo', 'bar');
    assertBytes(0x40, 0x82, 0x94, 0xe7, 'bar');
  });

  function assertEncodes(name: string, value: string, expected: Piece[], headerCount: number) {
    write(name, value);
    assertBytes(...expected);
    expect(writer.headerCount).toBe(headerCount);
  }

  test('staticTableIndexedHeaders', () => {
    assertEncodes(':method', 'GET', [0x82], 0);
    assertEncodes(':method', 'POST', [0x83], 0);
    assertEncodes(':path', '/', [0x84], 0);
    assertEncodes(':path', '/index.html', [0x85], 0);
    assertEncodes(':scheme', 'http', [0x86], 0);
    assertEncodes(':scheme', 'https', [0x87], 0);
  });

  test('dynamicTableIndexedHeader', () => {
    assertEncodes('custom-key', 'custom-header', [0x40, ...custom], 1);
    assertEncodes('custom-key', 'custom-header', [0xbe], 1);
  });

  test('doNotIndexPseudoHeaders', () => {
    assertEncodes(':method', 'PUT', [0x02, 'PUT'], 0);
    assertEncodes(':path', '/okhttp', [0x04, '/okhttp'], 0);
  });

  test('incrementalIndexingWithAuthorityPseudoHeader', () => {
    assertEncodes(':authority', 'foo.com', [0x41, 'foo.com'], 1);
    assertEncodes(':authority', 'foo.com', [0xbe], 1);
    assertEncodes(':authority', 'bar.com', [0x41, 'bar.com'], 2);
    assertEncodes(':authority', 'bar.com', [0xbe], 2);
  });

  test('incrementalIndexingWithStaticTableIndexedName', () => {
    assertEncodes('accept-encoding', 'gzip', [0x50, 'gzip'], 1);
    assertEncodes('accept-encoding', 'gzip', [0xbe], 1);
  });

  test('incrementalIndexingWithDynamicTableIndexedName', () => {
    assertEncodes('foo', 'bar', [0x40, 'foo', 'bar'], 1);
    assertEncodes('foo', 'bar1', [0x7e, 'bar1'], 2);
    assertEncodes('foo', 'bar1', [0xbe], 2);
  });
});
