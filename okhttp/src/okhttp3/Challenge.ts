import { Charset } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';

/** A server's or proxy's demand for credentials, as RFC 7235 defines it. */
export class Challenge {
  /** Names are in lower case. A token68, which has no name, is under null. */
  readonly authParams: ReadonlyMap<string | null, string>;

  /** The second argument is the parameters, or just the realm. */
  constructor(
    /** Such as `Basic`. */
    readonly scheme: string,
    authParams: ReadonlyMap<string | null, string> | Readonly<Record<string, string>> | string,
  ) {
    requireString('scheme', scheme);
    if (typeof authParams === 'string') authParams = { realm: authParams };
    if (typeof authParams !== 'object' || authParams === null) {
      throw wrongType('authParams', 'a Map, an object or a realm', authParams);
    }
    const entries = Symbol.iterator in authParams ? [...authParams] : Object.entries(authParams);
    this.authParams = new Map(entries.map(([name, value]) => [name?.toLowerCase() ?? null, value]));
  }

  get realm(): string | null {
    return this.authParams.get('realm') ?? null;
  }

  /** The charset to encode credentials in: the one named if it is known, otherwise ISO-8859-1. */
  get charset(): Charset {
    const name = this.authParams.get('charset');
    return name !== undefined && Charset.isSupported(name) ? Charset.forName(name) : Charset.ISO_8859_1;
  }

  withCharset(charset: Charset): Challenge {
    if (!(charset instanceof Charset)) throw wrongType('charset', 'a Charset', charset);
    return new Challenge(this.scheme, new Map(this.authParams).set('charset', charset.name));
  }

  equals(other: unknown): boolean {
    return (
      other instanceof Challenge &&
      other.scheme === this.scheme &&
      other.authParams.size === this.authParams.size &&
      [...this.authParams].every(([name, value]) => other.authParams.get(name) === value)
    );
  }

  toString(): string {
    const parameters = [...this.authParams].map(([name, value]) => `${name}=${value}`);
    return `${this.scheme} authParams={${parameters.join(', ')}}`;
  }

  /** @internal */
  [INSPECT](): string {
    return `Challenge(${this.toString()})`;
  }
}
