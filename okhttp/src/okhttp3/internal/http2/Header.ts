import { ByteString } from '@okhttp-ts/okio';
import { type Octets, octetsOf, octetsToByteString, octetsToUtf8 } from './Octets';

/** One field of an HTTP/2 header block. Its name and value are bytes, conventionally UTF-8. */
export class Header {
  readonly nameOctets: Octets;
  readonly valueOctets: Octets;
  // A header in an HPACK table is delivered many times, and decoded once.
  private nameText: string | null = null;
  private valueText: string | null = null;

  /** @param areOctets true if the two strings hold bytes already, and must not be encoded. */
  constructor(name: string | ByteString, value: string | ByteString, areOctets = false) {
    this.nameOctets = areOctets ? (name as Octets) : octetsOf(name);
    this.valueOctets = areOctets ? (value as Octets) : octetsOf(value);
  }

  get name(): ByteString {
    return octetsToByteString(this.nameOctets);
  }

  get value(): ByteString {
    return octetsToByteString(this.valueOctets);
  }

  get hpackSize(): number {
    return 32 + this.nameOctets.length + this.valueOctets.length;
  }

  nameUtf8(): string {
    return (this.nameText ??= octetsToUtf8(this.nameOctets));
  }

  valueUtf8(): string {
    return (this.valueText ??= octetsToUtf8(this.valueOctets));
  }

  equals(other: unknown): boolean {
    return other instanceof Header && other.nameOctets === this.nameOctets && other.valueOctets === this.valueOctets;
  }

  toString(): string {
    return `${this.nameUtf8()}: ${this.valueUtf8()}`;
  }

  static readonly PSEUDO_PREFIX = ByteString.encodeUtf8(':');

  static readonly RESPONSE_STATUS_UTF8 = ':status';
  static readonly TARGET_METHOD_UTF8 = ':method';
  static readonly TARGET_PATH_UTF8 = ':path';
  static readonly TARGET_SCHEME_UTF8 = ':scheme';
  static readonly TARGET_AUTHORITY_UTF8 = ':authority';

  static readonly RESPONSE_STATUS = ByteString.encodeUtf8(this.RESPONSE_STATUS_UTF8);
  static readonly TARGET_METHOD = ByteString.encodeUtf8(this.TARGET_METHOD_UTF8);
  static readonly TARGET_PATH = ByteString.encodeUtf8(this.TARGET_PATH_UTF8);
  static readonly TARGET_SCHEME = ByteString.encodeUtf8(this.TARGET_SCHEME_UTF8);
  static readonly TARGET_AUTHORITY = ByteString.encodeUtf8(this.TARGET_AUTHORITY_UTF8);
}
