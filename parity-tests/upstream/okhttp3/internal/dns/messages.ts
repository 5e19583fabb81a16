import { Buffer, ByteString } from '@okhttp-ts/okio';
import { DnsMessage, Question, ResourceRecord } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { DnsMessageReader } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessageReader';
import { ip } from '../../../../support/DnsTesting';

/** A successful response from a recursive server, as a signed 16-bit value. */
export const RESPONSE_FLAGS = -32384;

export const ECH_CONFIG_LIST = ByteString.decodeHex(
  '003dfe0d0039aa00200020a4a7bb34b77c43336c3a2931dd28c87d008218a99b44f1f0aa8a82537d487d43000400010001000a676f6f676c652e636f6d0000',
);

/** Decodes a message from hex digits, which may be spaced. */
export function decode(hex: string): DnsMessage {
  const buffer = new Buffer();
  buffer.write(ByteString.decodeHex(hex.replace(/\s/g, '')));
  return new DnsMessageReader(buffer).read();
}

export function response(name: string, type: number, answers: ResourceRecord[], rest = {}): DnsMessage {
  return new DnsMessage({ id: 0, flags: RESPONSE_FLAGS, questions: [new Question(name, type)], answers, ...rest });
}

export function addressRecord(name: string, timeToLive: number, address: string): ResourceRecord {
  return new ResourceRecord.IpAddress(name, timeToLive, ip(address));
}

export function httpsRecord(name: string, timeToLive: number, rest: Partial<ResourceRecord.Https>): ResourceRecord {
  return new ResourceRecord.Https({ name, timeToLive, ...rest });
}
