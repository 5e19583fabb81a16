import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, NodeBuffer, requireString } from '@okhttp-ts/okio/internal';
import { children, type Element, objectIdentifier } from './asn1';

interface Attribute {
  /** An object identifier. */
  readonly type: string;
  readonly value: string;
}

/** The keywords of RFC 2253. */
const STANDARD_KEYWORDS: Readonly<Record<string, string>> = {
  '2.5.4.3': 'CN',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'STREET',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
  '0.9.2342.19200300.100.1.1': 'UID',
  '0.9.2342.19200300.100.1.25': 'DC',
};

const KEYWORDS: Readonly<Record<string, string>> = {
  ...STANDARD_KEYWORDS,
  '2.5.4.4': 'SURNAME',
  '2.5.4.5': 'SERIALNUMBER',
  '2.5.4.12': 'T',
  '2.5.4.42': 'GIVENNAME',
  '2.5.4.43': 'INITIALS',
  '2.5.4.44': 'GENERATION',
  '2.5.4.46': 'DNQ',
  '1.2.840.113549.1.9.1': 'EMAILADDRESS',
};

/** A keyword, a quoted or a bare value, and what follows it. */
const ATTRIBUTE = /\s*([\w.]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"\s*|((?:\\.|[^,;+"\\])*))([,;+]|$)/sy;

/** The name of a certificate's subject or issuer, such as `CN=example.com, O=Example`. */
export class X500Principal {
  /** The most specific part first, which is the reverse of a certificate's order. */
  private parts: readonly (readonly Attribute[])[];
  private canonicalParts: readonly string[] | null = null;

  constructor(name: string) {
    requireString('name', name);
    this.parts = parse(name);
  }

  /** @internal */
  static decode(name: Element): X500Principal {
    const result = new X500Principal('');
    result.parts = children(name)
      .map((part) =>
        children(part)
          .map(children)
          .map(([type, value]) => ({ type: objectIdentifier(type), value: decodeString(value) })),
      )
      .reverse();
    return result;
  }

  /** The name as RFC 2253 writes it: `CN=example.com,O=Example`. */
  get name(): string {
    const format = ({ type, value }: Attribute): string =>
      `${STANDARD_KEYWORDS[type] ?? type}=${value.replace(/[,=+<>#;"\\]|^ | $/g, '\\$&')}`;
    return this.parts.map((part) => part.map(format).join('+')).join(',');
  }

  /** @internal The same for equal names, whatever their case, spacing and string types. */
  get canonical(): string {
    return this.canonicalize().join();
  }

  /** @internal True if this name is `base` or lies below it in the directory. */
  isWithin(base: X500Principal): boolean {
    const parts = this.canonicalize();
    return base.canonicalize().every((part, i, all) => part === parts[parts.length - all.length + i]);
  }

  private canonicalize(): readonly string[] {
    const fold = ({ type, value }: Attribute): string =>
      type + JSON.stringify(value.trim().replace(/ +/g, ' ').toLowerCase().normalize('NFKD'));
    return (this.canonicalParts ??= this.parts.map((part) => part.map(fold).sort().join('+')));
  }

  equals(other: unknown): boolean {
    return other instanceof X500Principal && other.canonical === this.canonical;
  }

  toString(): string {
    const format = ({ type, value }: Attribute): string => {
      const quoted = /[,+=\n<>#;\\"]|^ | $| {2}/.test(value);
      return `${KEYWORDS[type] ?? `OID.${type}`}=${quoted ? `"${value.replace(/["\\]/g, '\\$&')}"` : value}`;
    };
    return this.parts.map((part) => part.map(format).join(' + ')).join(', ');
  }

  /** @internal */
  [INSPECT](): string {
    return `X500Principal ${this.toString()}`;
  }
}

function parse(name: string): Attribute[][] {
  const result: Attribute[][] = [];
  let separator = ',';
  for (ATTRIBUTE.lastIndex = 0; name !== '' && separator !== '';) {
    const match = ATTRIBUTE.exec(name);
    const type = match === null ? undefined : typeOf(match[1].toUpperCase());
    if (match === null || type === undefined)
      throw new IllegalArgumentException(`improperly specified input name: ${name}`);
    if (separator !== '+') result.push([]);
    result.at(-1)!.push({ type, value: unescape(match[2] ?? match[3].replace(/(?<!\\) +$/, '')) });
    separator = match[4];
  }
  return result;
}

function typeOf(keyword: string): string | undefined {
  return (
    /^(?:OID\.)?(\d+(?:\.\d+)+)$/.exec(keyword)?.[1] ?? Object.keys(KEYWORDS).find((type) => KEYWORDS[type] === keyword)
  );
}

function unescape(value: string): string {
  return value.replace(
    /(?:\\[\da-f]{2})+|\\(.)/gis,
    (escape, character?: string) => character ?? NodeBuffer.from(escape.replaceAll('\\', ''), 'hex').toString(),
  );
}

function decodeString({ tag, content, encoded }: Element): string {
  if (tag === 0x0c) return content.toString('utf8');
  if (tag >= 0x12 && tag <= 0x16) return content.toString('latin1');
  if (tag === 0x1e && content.length % 2 === 0) return NodeBuffer.from(content).swap16().toString('utf16le');
  return `#${encoded.toString('hex')}`;
}
