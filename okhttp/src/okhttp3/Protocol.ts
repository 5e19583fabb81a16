import { IOException } from '@okhttp-ts/okio';
import { INSPECT, requireString } from '@okhttp-ts/okio/internal';

/** A version of HTTP, as negotiated with ALPN. `toString` gives its ALPN name. */
export class Protocol {
  static readonly HTTP_1_0 = new Protocol('HTTP_1_0', 'http/1.0');
  static readonly HTTP_1_1 = new Protocol('HTTP_1_1', 'http/1.1');
  /** @deprecated A client never speaks it. Use `HTTP_2`. */
  static readonly SPDY_3 = new Protocol('SPDY_3', 'spdy/3.1');
  static readonly HTTP_2 = new Protocol('HTTP_2', 'h2');
  /** Cleartext HTTP/2, for a server that is known to speak it. */
  static readonly H2_PRIOR_KNOWLEDGE = new Protocol('H2_PRIOR_KNOWLEDGE', 'h2_prior_knowledge');
  /** Not built in: it is here for interceptors that implement it. So is `HTTP_3`. */
  static readonly QUIC = new Protocol('QUIC', 'quic');
  static readonly HTTP_3 = new Protocol('HTTP_3', 'h3');

  private constructor(
    /** The name of the constant, such as `HTTP_1_1`. */
    readonly name: string,
    private readonly protocol: string,
  ) {}

  toString(): string {
    return this.protocol;
  }

  /** Finds a protocol by its ALPN name, or throws `IOException`. */
  static get(protocol: string): Protocol {
    requireString('protocol', protocol);
    const result = Protocol.values().find((it) => it.protocol === protocol);
    if (result !== undefined) return result;
    // Drafts have names like h3-29.
    if (protocol.startsWith(Protocol.HTTP_3.protocol)) return Protocol.HTTP_3;
    throw new IOException(`Unexpected protocol: ${protocol}`);
  }

  static values(): Protocol[] {
    const { HTTP_1_0, HTTP_1_1, SPDY_3, HTTP_2, H2_PRIOR_KNOWLEDGE, QUIC, HTTP_3 } = Protocol;
    return [HTTP_1_0, HTTP_1_1, SPDY_3, HTTP_2, H2_PRIOR_KNOWLEDGE, QUIC, HTTP_3];
  }

  toJSON(): string {
    return this.protocol;
  }

  /** @internal */
  [INSPECT](): string {
    return `Protocol.${this.name}`;
  }
}
