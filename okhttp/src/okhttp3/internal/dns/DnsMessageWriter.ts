import { Buffer, IllegalStateException, Utf8 } from '@okhttp-ts/okio';
import type { InetAddress } from '../../../java/InetAddress';
import {
  CLASS_IN,
  DEFAULT_ALPN_ID,
  type DnsMessage,
  type Question,
  ResourceRecord,
  SERVICE_PARAMETER_ALPN,
  SERVICE_PARAMETER_ECH,
  SERVICE_PARAMETER_IPV4_HINT,
  SERVICE_PARAMETER_IPV6_HINT,
  SERVICE_PARAMETER_NO_DEFAULT_ALPN,
  SERVICE_PARAMETER_PORT,
  TYPE_A,
  TYPE_AAAA,
  TYPE_HTTPS,
} from './DnsMessage';

/** Encodes one message, with compressed names. */
export class DnsMessageWriter {
  /** Where in the message each name, and each suffix of one, was first written. */
  private readonly labelToOffset = new Map<string, number>();
  private readonly messageStart: number;

  constructor(private readonly sink: Buffer) {
    this.messageStart = sink.size;
  }

  write(message: DnsMessage): void {
    const sections = [message.answers, message.authorityRecords, message.additionalRecords];
    this.sink.writeShort(message.id).writeShort(message.flags).writeShort(message.questions.length);
    for (const section of sections) this.sink.writeShort(section.length);
    for (const question of message.questions) this.writeQuestion(question);
    for (const record of sections.flat()) this.writeResourceRecord(record);
  }

  private writeQuestion(question: Question): void {
    this.writeName(this.sink, question.name);
    this.sink.writeShort(question.type).writeShort(question.class);
  }

  /** @param targetOffset where `target` will begin in the sink, if it is not the sink. */
  private writeName(target: Buffer, name: string, targetOffset = 0): void {
    while (name !== '') {
      const earlier = this.labelToOffset.get(name);
      if (earlier !== undefined) return void target.writeShort(0xc000 | earlier);
      const offset = targetOffset + target.size - this.messageStart;
      // A pointer has 14 bits.
      if (offset < 0x4000) this.labelToOffset.set(name, offset);

      const [label] = name.split('.', 1);
      const length = Utf8.size(label);
      if (length >= 64) throw new IllegalStateException('label too long');
      target.writeByte(length).writeUtf8(label);
      name = name.slice(label.length + 1);
    }
    target.writeByte(0);
  }

  private writeResourceRecord(record: ResourceRecord): void {
    if (record instanceof ResourceRecord.Https) this.writeHttps(record);
    else this.writeIpAddress(record);
  }

  private writeIpAddress({ name, timeToLive, address }: ResourceRecord.IpAddress): void {
    const bytes = address.address;
    this.writeName(this.sink, name);
    this.sink.writeShort(address.family === 4 ? TYPE_A : TYPE_AAAA).writeShort(CLASS_IN);
    this.sink.writeInt(timeToLive).writeShort(bytes.length).write(bytes);
  }

  private writeHttps(record: ResourceRecord.Https): void {
    const { sink } = this;
    this.writeName(sink, record.name);
    sink.writeShort(TYPE_HTTPS).writeShort(CLASS_IN).writeInt(record.timeToLive);

    const content = new Buffer().writeShort(record.priority);
    this.writeName(content, record.targetName, sink.size + 2);
    const parameter = (key: number, fill: (value: Buffer) => unknown): void => {
      const value = new Buffer();
      fill(value);
      content.writeShort(key).writeShort(value.size).writeAll(value);
    };
    const hints = (key: number, family: InetAddress['family']): void => {
      const addresses = record.ipAddressHints.filter((it) => it.family === family);
      if (addresses.length > 0) parameter(key, (value) => addresses.forEach((it) => value.write(it.address)));
    };

    // Parameters go in the order of their keys.
    const { alpnIds, port, echConfigList } = record;
    if (alpnIds !== null) {
      parameter(SERVICE_PARAMETER_ALPN, (value) => {
        for (const id of alpnIds) if (id !== DEFAULT_ALPN_ID) value.writeByte(Utf8.size(id)).writeUtf8(id);
      });
      if (!alpnIds.includes(DEFAULT_ALPN_ID)) content.writeShort(SERVICE_PARAMETER_NO_DEFAULT_ALPN).writeShort(0);
    }
    if (port !== 443) parameter(SERVICE_PARAMETER_PORT, (value) => value.writeShort(port));
    hints(SERVICE_PARAMETER_IPV4_HINT, 4);
    if (echConfigList !== null) parameter(SERVICE_PARAMETER_ECH, (value) => value.write(echConfigList));
    hints(SERVICE_PARAMETER_IPV6_HINT, 6);

    if (content.size >= 0xffff) throw new IllegalStateException('record too long');
    sink.writeShort(content.size).writeAll(content);
  }
}
