import { Buffer, type ByteString, ProtocolException } from '@okhttp-ts/okio';
import { InetAddress } from '../../../java/InetAddress';
import {
  CLASS_IN,
  DEFAULT_ALPN_ID,
  DnsMessage,
  Question,
  ResourceRecord,
  SERVICE_PARAMETER_ALPN,
  SERVICE_PARAMETER_ECH,
  SERVICE_PARAMETER_IPV4_HINT,
  SERVICE_PARAMETER_IPV6_HINT,
  SERVICE_PARAMETER_MANDATORY,
  SERVICE_PARAMETER_NO_DEFAULT_ALPN,
  SERVICE_PARAMETER_PORT,
  TYPE_A,
  TYPE_AAAA,
  TYPE_HTTPS,
} from './DnsMessage';

/** RFC 1035's limit. Without it, pointers could expand a small message to gigabytes. */
const MAX_NAME_LENGTH = 255;
/** A name of that length has no more labels than this, so it needs no more pointers. */
const MAX_POINTERS = 128;

/** Decodes one message, which must be all that the buffer holds. */
export class DnsMessageReader {
  private readonly source: Buffer;

  /** @param sourceOffsetZero stays whole until the end, because names point back into it. */
  constructor(private readonly sourceOffsetZero: Buffer) {
    this.source = sourceOffsetZero.copy();
  }

  read(): DnsMessage {
    const { source } = this;
    const id = source.readShort();
    const flags = source.readShort();
    const [questionCount, ...recordCounts] = times(4, () => readUShort(source));

    const questions = times(questionCount, () => this.readQuestion());
    const [answers, authorityRecords, additionalRecords] = recordCounts.map((count) =>
      times(count, () => this.readResourceRecord()).filter((it) => it !== null),
    );
    if (!source.exhausted()) throw new ProtocolException('unexpected trailing data in message');

    this.sourceOffsetZero.clear();
    return new DnsMessage({ id, flags, questions, answers, authorityRecords, additionalRecords });
  }

  private readQuestion(): Question {
    return new Question(this.readName(this.source), this.source.readShort(), this.source.readShort());
  }

  private readName(source: Buffer): string {
    const name = new Buffer();
    let maxOffset = Infinity;
    let pointers = 0;
    for (let head = readUByte(source); head !== 0; head = readUByte(source)) {
      if (head < 0x40) {
        if (name.size > 0) name.writeUtf8('.');
        source.readFully(name, head);
        if (name.size > MAX_NAME_LENGTH) throw new ProtocolException('malformed DNS message');
      } else if (head >= 0xc0) {
        // Each pointer must lead further back than the last, so there can be no cycle.
        const offset = ((head & 0x3f) << 8) | readUByte(source);
        if (offset >= maxOffset || ++pointers > MAX_POINTERS) throw new ProtocolException('malformed DNS message');
        maxOffset = offset;
        source = this.sourceOffsetZero.copy();
        source.skip(offset);
      } else {
        throw new ProtocolException('unsupported label type');
      }
    }
    return name.readUtf8();
  }

  /** Skips a record of no use for connecting, and returns null. */
  private readResourceRecord(): ResourceRecord | null {
    const { source } = this;
    const name = this.readName(source);
    const type = source.readShort();
    const isInternet = source.readShort() === CLASS_IN;
    const timeToLive = source.readInt();
    const length = readUShort(source);

    if (isInternet && (type === TYPE_A || type === TYPE_AAAA)) {
      if (length !== (type === TYPE_A ? 4 : 16)) throw new ProtocolException('unexpected record length');
      return new ResourceRecord.IpAddress(name, timeToLive, InetAddress.getByAddress(source.readByteArray(length)));
    }
    if (isInternet && type === TYPE_HTTPS) return this.readHttpsResourceRecord(take(source, length), name, timeToLive);
    source.skip(length);
    return null;
  }

  /** See RFC 9460, section 2.2. */
  private readHttpsResourceRecord(source: Buffer, name: string, timeToLive: number): ResourceRecord.Https {
    const priority = readUShort(source);
    const targetName = this.readName(source);
    const ipAddressHints: InetAddress[] = [];
    let alpnIds: string[] | null = null;
    let noDefaultAlpn = false;
    let port = 443;
    let echConfigList: ByteString | null = null;

    for (let lastKey = -1; !source.exhausted();) {
      const key = readUShort(source);
      if (key <= lastKey) throw new ProtocolException('malformed HTTPS resource record');
      lastKey = key;
      const length = readUShort(source);

      switch (key) {
        case SERVICE_PARAMETER_MANDATORY:
          if (length % 2 !== 0) throw malformed('mandatory');
          for (let i = 0; i < length; i += 2) {
            const mandatory = readUShort(source);
            if (mandatory > SERVICE_PARAMETER_IPV6_HINT) {
              throw new ProtocolException(`unsupported HTTPS mandatory parameter ${mandatory}`);
            }
          }
          break;
        case SERVICE_PARAMETER_ALPN:
          alpnIds = [];
          for (let left = length; left > 0;) {
            const idLength = readUByte(source);
            left -= 1 + idLength;
            if (left < 0) throw malformed('alpn');
            alpnIds.push(source.readUtf8(idLength));
          }
          break;
        case SERVICE_PARAMETER_NO_DEFAULT_ALPN:
          if (length !== 0) throw malformed('no-default-alpn');
          noDefaultAlpn = true;
          break;
        case SERVICE_PARAMETER_PORT:
          if (length !== 2) throw malformed('port');
          port = readUShort(source);
          break;
        case SERVICE_PARAMETER_IPV4_HINT:
          if (length % 4 !== 0) throw malformed('ipv4hint');
          ipAddressHints.push(...times(length / 4, () => InetAddress.getByAddress(source.readByteArray(4))));
          break;
        case SERVICE_PARAMETER_ECH:
          echConfigList = source.readByteString(length);
          break;
        case SERVICE_PARAMETER_IPV6_HINT:
          if (length % 16 !== 0) throw malformed('ipv6hint');
          ipAddressHints.push(...times(length / 16, () => InetAddress.getByAddress(source.readByteArray(16))));
          break;
        default:
          source.skip(length);
      }
    }

    if (noDefaultAlpn && alpnIds === null) throw malformed('no-default-alpn');
    if (!noDefaultAlpn && alpnIds?.includes(DEFAULT_ALPN_ID) === false) alpnIds.push(DEFAULT_ALPN_ID);
    const parameters = { alpnIds, port, ipAddressHints, echConfigList };
    return new ResourceRecord.Https({ name, timeToLive, priority, targetName, ...parameters });
  }
}

function readUByte(source: Buffer): number {
  return source.readByte() & 0xff;
}

function readUShort(source: Buffer): number {
  return source.readShort() & 0xffff;
}

function take(source: Buffer, byteCount: number): Buffer {
  const result = new Buffer();
  source.readFully(result, byteCount);
  return result;
}

function times<T>(count: number, read: () => T): T[] {
  const result: T[] = [];
  while (result.length < count) result.push(read());
  return result;
}

function malformed(parameter: string): ProtocolException {
  return new ProtocolException(`malformed HTTPS / ${parameter}`);
}
