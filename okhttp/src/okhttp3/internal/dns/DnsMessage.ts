import type { ByteString } from '@okhttp-ts/okio';
import type { InetAddress } from '../../../java/InetAddress';

/** A query or a response, as RFC 1035 defines them. */
export class DnsMessage {
  readonly id: number;
  readonly flags: number;
  readonly questions: readonly Question[];
  readonly answers: readonly ResourceRecord[];
  readonly authorityRecords: readonly ResourceRecord[];
  readonly additionalRecords: readonly ResourceRecord[];

  constructor(fields: Pick<DnsMessage, 'id' | 'flags' | 'questions'> & Partial<DnsMessage>) {
    this.id = fields.id;
    this.flags = fields.flags;
    this.questions = fields.questions;
    this.answers = fields.answers ?? [];
    this.authorityRecords = fields.authorityRecords ?? [];
    this.additionalRecords = fields.additionalRecords ?? [];
  }

  get responseCode(): number {
    return this.flags & 0xf;
  }

  static query(question: Question): DnsMessage {
    return new DnsMessage({ id: 0, flags: FLAG_RECURSION_DESIRED, questions: [question] });
  }

  static response(fields: Pick<DnsMessage, 'questions' | 'answers'> & { id?: number }): DnsMessage {
    return new DnsMessage({ id: 0, ...fields, flags: FLAG_RESPONSE });
  }
}

export class Question {
  readonly class: number;

  constructor(
    readonly name: string,
    readonly type: number,
    questionClass: number = CLASS_IN,
  ) {
    this.class = questionClass;
  }

  /** Equal questions have equal keys. */
  get key(): string {
    return `${this.class} ${this.type} ${this.name}`;
  }
}

export type ResourceRecord = ResourceRecord.IpAddress | ResourceRecord.Https;

export namespace ResourceRecord {
  export class IpAddress {
    constructor(
      readonly name: string,
      /** In seconds. */
      readonly timeToLive: number,
      readonly address: InetAddress,
    ) {}
  }

  export class Https {
    readonly name: string;
    /** In seconds. */
    readonly timeToLive: number;
    /** Lower is better, but zero makes the record an alias. */
    readonly priority: number;
    readonly targetName: string;
    readonly alpnIds: readonly string[] | null;
    readonly port: number;
    readonly ipAddressHints: readonly InetAddress[];
    readonly echConfigList: ByteString | null;

    constructor(fields: Pick<Https, 'name' | 'timeToLive'> & Partial<Https>) {
      this.name = fields.name;
      this.timeToLive = fields.timeToLive;
      this.priority = fields.priority ?? 1;
      this.targetName = fields.targetName ?? '';
      this.alpnIds = fields.alpnIds ?? null;
      this.port = fields.port ?? 443;
      this.ipAddressHints = fields.ipAddressHints ?? [];
      this.echConfigList = fields.echConfigList ?? null;
    }
  }
}

const FLAG_RESPONSE = 0x8000;
const FLAG_RECURSION_DESIRED = 0x0100;

export const TYPE_A = 1;
export const TYPE_AAAA = 28;
export const TYPE_HTTPS = 65;

export const CLASS_IN = 1;

export const RESPONSE_CODE_SUCCESS = 0;
export const RESPONSE_CODE_SERVER_FAILURE = 2;

export const SERVICE_PARAMETER_MANDATORY = 0;
export const SERVICE_PARAMETER_ALPN = 1;
export const SERVICE_PARAMETER_NO_DEFAULT_ALPN = 2;
export const SERVICE_PARAMETER_PORT = 3;
export const SERVICE_PARAMETER_IPV4_HINT = 4;
export const SERVICE_PARAMETER_ECH = 5;
export const SERVICE_PARAMETER_IPV6_HINT = 6;

/** The protocol that an `HTTPS` record implies unless it says otherwise. */
export const DEFAULT_ALPN_ID = 'http/1.1';
