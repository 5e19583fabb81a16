import { Charset, IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, requireString } from '@okhttp-ts/okio/internal';
import { equalsIgnoreCase } from './internal/strings';

const TOKEN = "([a-zA-Z0-9!#$%&'*+.^_`{|}~-]+)";
const QUOTED = '"([^"]*)"';
const TYPE_SUBTYPE = new RegExp(`${TOKEN}/${TOKEN}`, 'y');
const PARAMETER = new RegExp(`;[ \\t-\\r]*(?:${TOKEN}=(?:${TOKEN}|${QUOTED}))?`, 'y');

// A program meets the same few types over and over, and each is immutable.
const recent = new Map<string, MediaType>();
const MAX_RECENT_COUNT = 64;
const MAX_RECENT_LENGTH = 128;

/** The value of a `Content-Type` header, such as `text/plain; charset=utf-8`. */
export class MediaType {
  private constructor(
    private readonly mediaType: string,
    /** Such as `text`, in lower case. */
    readonly type: string,
    /** Such as `plain`, in lower case. */
    readonly subtype: string,
    private readonly parameterNamesAndValues: readonly string[],
  ) {}

  /** The charset that this type declares, or `defaultValue` if it declares none that is known. */
  charset(defaultValue: Charset): Charset;
  charset(defaultValue?: Charset | null): Charset | null;
  charset(defaultValue: Charset | null = null): Charset | null {
    const charset = this.parameter('charset');
    return charset !== null && Charset.isSupported(charset) ? Charset.forName(charset) : defaultValue;
  }

  /** The first parameter called `name`, in any case. */
  parameter(name: string): string | null {
    requireString('name', name);
    const parameters = this.parameterNamesAndValues;
    for (let i = 0; i < parameters.length; i += 2) {
      if (equalsIgnoreCase(parameters[i], name)) return parameters[i + 1];
    }
    return null;
  }

  /** The text that this was parsed from. */
  toString(): string {
    return this.mediaType;
  }

  equals(other: unknown): boolean {
    return other instanceof MediaType && other.mediaType === this.mediaType;
  }

  /** Parses `mediaType`, or throws `IllegalArgumentException`. */
  static get(mediaType: string): MediaType {
    const result = MediaType.parseOrExplain(mediaType);
    if (typeof result === 'string') throw new IllegalArgumentException(result);
    return result;
  }

  /** Parses `mediaType`, or returns null. */
  static parse(mediaType: string): MediaType | null {
    const result = MediaType.parseOrExplain(mediaType);
    return typeof result === 'string' ? null : result;
  }

  private static parseOrExplain(text: string): MediaType | string {
    const known = recent.get(text);
    if (known !== undefined) return known;
    requireString('mediaType', text);

    TYPE_SUBTYPE.lastIndex = 0;
    const typeSubtype = TYPE_SUBTYPE.exec(text);
    if (typeSubtype === null) return `No subtype found for: "${text}"`;

    const parameters: string[] = [];
    for (let pos = typeSubtype[0].length; pos < text.length; pos = PARAMETER.lastIndex) {
      PARAMETER.lastIndex = pos;
      const parameter = PARAMETER.exec(text);
      if (parameter === null) return `Parameter is not formatted correctly: "${text.slice(pos)}" for: "${text}"`;

      const [, name, token, quoted] = parameter;
      if (name === undefined) continue;
      // Single quotes are not legal, but they are seen and their meaning is plain.
      const singleQuoted = token?.length > 2 && token.startsWith("'") && token.endsWith("'");
      parameters.push(name, singleQuoted ? token.slice(1, -1) : (token ?? quoted));
    }

    const result = new MediaType(text, typeSubtype[1].toLowerCase(), typeSubtype[2].toLowerCase(), parameters);
    if (text.length <= MAX_RECENT_LENGTH) {
      if (recent.size === MAX_RECENT_COUNT) recent.clear();
      recent.set(text, result);
    }
    return result;
  }

  toJSON(): string {
    return this.mediaType;
  }

  /** @internal */
  [INSPECT](): string {
    return `MediaType(${this.mediaType})`;
  }
}
