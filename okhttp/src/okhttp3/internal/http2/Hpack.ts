import { type Buffer, type ByteString, IOException } from '@okhttp-ts/okio';
import { NodeBuffer } from '@okhttp-ts/okio/internal';
import { HEADER_LIMIT } from '../HeadersCommon';
import { DynamicTable } from './DynamicTable';
import { Header } from './Header';
import { Huffman } from './Huffman';
import { LiteralCache } from './LiteralCache';
import { type Octets, octetsOf, octetsToByteString, octetsToUtf8, toAsciiLowercase } from './Octets';

const PREFIX_4_BITS = 0x0f;
const PREFIX_5_BITS = 0x1f;
const PREFIX_6_BITS = 0x3f;
const PREFIX_7_BITS = 0x7f;

const SETTINGS_HEADER_TABLE_SIZE = 4096;
/** The most that the writer's table holds, however much the peer allows. */
const SETTINGS_HEADER_TABLE_SIZE_LIMIT = 16_384;

const field = (name: string, ...values: string[]): Header[] => values.map((value) => new Header(name, value));
const blank = (names: string): Header[] => names.split(/\s+/).map((name) => new Header(name, ''));

/** RFC 7541, appendix A. On the wire its indices start at 1, and the dynamic table's follow them. */
const STATIC_HEADER_TABLE: readonly Header[] = [
  ...blank(':authority'),
  ...field(':method', 'GET', 'POST'),
  ...field(':path', '/', '/index.html'),
  ...field(':scheme', 'http', 'https'),
  ...field(':status', '200', '204', '206', '304', '400', '404', '500'),
  ...blank('accept-charset'),
  ...field('accept-encoding', 'gzip, deflate'),
  ...blank(`accept-language accept-ranges accept access-control-allow-origin age allow authorization cache-control
    content-disposition content-encoding content-language content-length content-location content-range content-type
    cookie date etag expect expires from host if-match if-modified-since if-none-match if-range if-unmodified-since
    last-modified link location max-forwards proxy-authenticate proxy-authorization range referer refresh retry-after
    server set-cookie strict-transport-security transfer-encoding user-agent vary via www-authenticate`),
];
const FIRST_DYNAMIC_INDEX = STATIC_HEADER_TABLE.length + 1;

const NAME_TO_FIRST_INDEX = new Map(STATIC_HEADER_TABLE.map((it, i) => [it.nameOctets, i + 1] as const).reverse());

/** Header compression for HTTP/2: RFC 7541. */
export namespace Hpack {
  /** Decodes header blocks, each of which must be in `source` in full. */
  export class Reader extends DynamicTable {
    private headerList: Header[] = [];
    private headerListByteCount = 0;
    private readonly literalCache = new LiteralCache();

    constructor(
      private readonly source: Buffer,
      private readonly headerTableSizeSetting: number,
      maxDynamicTableByteCount: number = headerTableSizeSetting,
    ) {
      super(maxDynamicTableByteCount);
    }

    getAndResetHeaderList(): Header[] {
      const result = this.headerList;
      this.headerList = [];
      this.headerListByteCount = 0;
      return result;
    }

    maxDynamicTableByteCount(): number {
      return this.capacity;
    }

    readHeaders(): void {
      while (this.source.size > 0) {
        // The position of the first set bit tells what kind of field this is.
        const b = this.readByte();
        if (b >= 0x80) {
          if (b === 0x80) throw new IOException('index == 0');
          this.addHeader(this.getHeader(this.readInt(b, PREFIX_7_BITS)));
        } else if (b >= 0x40) {
          this.insertIntoDynamicTable(this.readLiteralHeader(this.readInt(b, PREFIX_6_BITS)));
        } else if (b >= 0x20) {
          const size = this.readInt(b, PREFIX_5_BITS);
          if (size > this.headerTableSizeSetting) throw new IOException(`Invalid dynamic table size update ${size}`);
          this.adjustDynamicTableByteCount(size);
        } else {
          // "Never indexed" concerns intermediaries only, so it reads the same as "not indexed".
          this.readLiteralHeader(this.readInt(b, PREFIX_4_BITS));
        }
      }
    }

    /** @param nameIndex 0 if the name is spelled out. */
    private readLiteralHeader(nameIndex: number): Header {
      const cache = nameIndex > 0 && nameIndex < FIRST_DYNAMIC_INDEX ? this.literalCache : null;
      let header = cache?.take(nameIndex, this.source) ?? null;
      if (header === null) {
        const name = nameIndex === 0 ? checkLowercase(this.readOctets()) : this.getHeader(nameIndex).nameOctets;
        header = new Header(name, this.readOctets(), true);
        cache?.put(nameIndex, header);
      }
      this.addHeader(header);
      return header;
    }

    private getHeader(index: number): Header {
      if (index < FIRST_DYNAMIC_INDEX) return STATIC_HEADER_TABLE[index - 1];
      if (index - FIRST_DYNAMIC_INDEX >= this.headerCount) throw new IOException(`Header index too large ${index}`);
      return this.entry(index - FIRST_DYNAMIC_INDEX);
    }

    private readByte(): number {
      return this.source.readByte() & 0xff;
    }

    readInt(firstByte: number, prefixMask: number): number {
      let result = firstByte & prefixMask;
      if (result < prefixMask) return result;

      // Seven more bits come in each further byte, and five bytes are enough for 31.
      for (let shift = 0; shift <= 28; shift += 7) {
        const b = this.readByte();
        result += (b & 0x7f) * (1 << shift);
        if (result > 0x7fffffff) break;
        if (b < 0x80) return result;
      }
      throw new IOException('HPACK integer overflow');
    }

    readByteString(): ByteString {
      return octetsToByteString(this.readOctets());
    }

    private readOctets(): Octets {
      const source = this.source;
      const firstByte = this.readByte();
      const length = this.readInt(firstByte, PREFIX_7_BITS);
      if (this.headerListByteCount + length > HEADER_LIMIT) throw headerLimitExceeded();
      if (firstByte >= 0x80) return Huffman.decode(source, length);

      const head = source.head;
      if (head === null || head.pos + length > head.limit) return octetsOf(source.readByteString(length));
      const result = head.data.toString('latin1', head.pos, head.pos + length);
      source.skip(length);
      return result;
    }

    private addHeader(header: Header): void {
      this.headerList.push(header);
      // An empty field counts as one byte, or a list of them would have no limit.
      this.headerListByteCount += header.nameOctets.length + header.valueOctets.length || 1;
      if (this.headerListByteCount > HEADER_LIMIT) throw headerLimitExceeded();
    }
  }

  export class Writer extends DynamicTable {
    /** The peer must learn of the lowest size since the last block, as well as of the latest. */
    private smallestHeaderTableSizeSetting = Infinity;
    private emitDynamicTableSizeUpdate = false;

    constructor(
      private readonly out: Buffer,
      public headerTableSizeSetting: number = SETTINGS_HEADER_TABLE_SIZE,
      private readonly useCompression = true,
    ) {
      super(headerTableSizeSetting);
    }

    get maxDynamicTableByteCount(): number {
      return this.capacity;
    }

    writeHeaders(headerBlock: readonly Header[]): void {
      if (this.emitDynamicTableSizeUpdate) {
        const smallest = this.smallestHeaderTableSizeSetting;
        if (smallest < this.capacity) this.writeInt(smallest, PREFIX_5_BITS, 0x20);
        this.writeInt(this.capacity, PREFIX_5_BITS, 0x20);
        this.emitDynamicTableSizeUpdate = false;
        this.smallestHeaderTableSizeSetting = Infinity;
      }
      for (const header of headerBlock) this.writeHeader(header);
    }

    private writeHeader(header: Header): void {
      const value = header.valueOctets;
      let name = header.nameOctets;
      let nameIndex = NAME_TO_FIRST_INDEX.get(name) ?? NAME_TO_FIRST_INDEX.get((name = toAsciiLowercase(name))) ?? 0;

      // Of the static values, only the pairs for :method, :path and :scheme are tried.
      if (nameIndex >= 2 && nameIndex <= 7) {
        for (let index = nameIndex; index <= nameIndex + 1; index++) {
          if (STATIC_HEADER_TABLE[index - 1].valueOctets === value) return this.writeInt(index, PREFIX_7_BITS, 0x80);
        }
      }

      for (let age = 0; age < this.headerCount; age++) {
        const entry = this.entry(age);
        if (entry.nameOctets !== name) continue;
        if (entry.valueOctets === value) return this.writeInt(FIRST_DYNAMIC_INDEX + age, PREFIX_7_BITS, 0x80);
        nameIndex ||= FIRST_DYNAMIC_INDEX + age;
      }

      if (nameIndex !== 0 && name[0] === ':' && name !== Header.TARGET_AUTHORITY_UTF8) {
        // Paths and the like rarely repeat, and would only push useful entries out.
        this.writeInt(nameIndex, PREFIX_4_BITS, 0);
      } else {
        this.writeInt(nameIndex, PREFIX_6_BITS, 0x40);
        if (nameIndex === 0) this.writeByteString(name);
        this.insertIntoDynamicTable(header);
      }
      this.writeByteString(value);
    }

    writeInt(value: number, prefixMask: number, bits: number): void {
      const out = this.out;
      out.writeByte(bits | Math.min(value, prefixMask));
      if (value < prefixMask) return;
      for (value -= prefixMask; value >= 0x80; value >>>= 7) out.writeByte(value | 0x80);
      out.writeByte(value);
    }

    writeByteString(data: ByteString | Octets): void {
      const octets = typeof data === 'string' ? data : octetsOf(data);
      const encodedLength = this.useCompression ? Huffman.encodedLength(octets) : Infinity;
      if (encodedLength < octets.length) {
        this.writeInt(encodedLength, PREFIX_7_BITS, 0x80);
        Huffman.encode(octets, this.out);
      } else {
        this.writeInt(octets.length, PREFIX_7_BITS, 0);
        if (octets.length > 32) this.out.write(NodeBuffer.from(octets, 'latin1'));
        else for (let i = 0; i < octets.length; i++) this.out.writeByte(octets.charCodeAt(i));
      }
    }

    resizeHeaderTable(headerTableSizeSetting: number): void {
      this.headerTableSizeSetting = headerTableSizeSetting;
      const size = Math.min(headerTableSizeSetting, SETTINGS_HEADER_TABLE_SIZE_LIMIT);
      if (size === this.capacity) return;

      if (size < this.capacity)
        this.smallestHeaderTableSizeSetting = Math.min(this.smallestHeaderTableSizeSetting, size);
      this.emitDynamicTableSizeUpdate = true;
      this.adjustDynamicTableByteCount(size);
    }
  }
}

function checkLowercase(name: Octets): Octets {
  if (toAsciiLowercase(name) === name) return name;
  throw new IOException(`PROTOCOL_ERROR response malformed: mixed case name: ${octetsToUtf8(name)}`);
}

export function headerLimitExceeded(): IOException {
  return new IOException(`header byte count limit of ${HEADER_LIMIT} exceeded`);
}
