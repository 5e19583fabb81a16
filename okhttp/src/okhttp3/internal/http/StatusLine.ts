import { ProtocolException } from '@okhttp-ts/okio';
import { Protocol } from '../../Protocol';
import type { Response } from '../../Response';
import { toLongOrNull } from '../strings';

/** The first line of an HTTP/1 response, such as `HTTP/1.1 200 OK`. */
export class StatusLine {
  constructor(
    readonly protocol: Protocol,
    readonly code: number,
    readonly message: string,
  ) {}

  toString(): string {
    return `${this.protocol === Protocol.HTTP_1_0 ? 'HTTP/1.0' : 'HTTP/1.1'} ${this.code} ${this.message}`;
  }

  static get(response: Response): StatusLine {
    return new StatusLine(response.protocol, response.code, response.message);
  }

  static parse(statusLine: string): StatusLine {
    if (statusLine === 'HTTP/1.1 200 OK') return new StatusLine(Protocol.HTTP_1_1, 200, 'OK');

    // ICY comes from Shoutcast servers, and SOURCETABLE from NTRIP.
    const match = /^(HTTP\/1\.[01]|ICY|SOURCETABLE) (...)(?: (.*))?$/s.exec(statusLine);
    const code = match === null ? null : toLongOrNull(match[2]);
    if (match === null || code === null) throw new ProtocolException(`Unexpected status line: ${statusLine}`);
    const protocol = match[1] === 'HTTP/1.0' || match[1] === 'ICY' ? Protocol.HTTP_1_0 : Protocol.HTTP_1_1;
    return new StatusLine(protocol, code, match[3] ?? '');
  }
}
