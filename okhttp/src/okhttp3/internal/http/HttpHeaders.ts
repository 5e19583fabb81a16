import type { Awaitable } from '@okhttp-ts/okio';
import { Challenge } from '../../Challenge';
import { Cookie } from '../../Cookie';
import { CookieJar } from '../../CookieJar';
import type { Headers } from '../../Headers';
import type { HttpUrl } from '../../HttpUrl';
import type { Response } from '../../Response';
import { equalsIgnoreCase } from '../strings';
import { delimiterOffset } from '../UtilCommon';
import { headersContentLength } from '../UtilJvm';

const QUOTED_STRING_DELIMITERS = '"\\';
const TOKEN_DELIMITERS = '\t ,=';

/** Parses the RFC 7235 challenges of every header called `headerName`. Each header is read up to its first fault. */
export function parseChallenges(headers: Headers, headerName: string): Challenge[] {
  const result: Challenge[] = [];
  for (const value of headers.values(headerName)) new ChallengeReader(value).readChallengeHeader(result);
  return result;
}

class ChallengeReader {
  private pos = 0;
  private readonly header: string;

  constructor(header: string) {
    // Upstream reads UTF-8, where half a surrogate pair is '?'.
    this.header = header.replace(/\p{Surrogate}/gu, '?');
  }

  /** A comma separates both challenges and parameters, so a token's role shows only from what follows it. */
  readChallengeHeader(result: Challenge[]): void {
    let token: string | null = null;

    for (;;) {
      if (token === null) this.skipCommasAndWhitespace();
      const scheme: string | null = token ?? this.readToken();
      if (scheme === null) return;

      const commaBefore = this.skipCommasAndWhitespace();
      token = this.readToken();
      if (token === null) {
        if (this.exhausted()) result.push(new Challenge(scheme, {}));
        return;
      }

      let equalsCount = this.skipEqualsSigns();
      const commaAfter = this.skipCommasAndWhitespace();
      if (!commaBefore && (commaAfter || this.exhausted())) {
        // No value follows, so this is a token68 with its padding.
        result.push(new Challenge(scheme, new Map([[null, token + '='.repeat(equalsCount)]])));
        token = null;
        continue;
      }

      const parameters = new Map<string | null, string>();
      equalsCount += this.skipEqualsSigns();
      // A token that no '=' follows is the next challenge's scheme.
      while (equalsCount > 0) {
        if (equalsCount > 1 || this.skipCommasAndWhitespace()) return;
        const value = this.header[this.pos] === '"' ? this.readQuotedString() : this.readToken();
        if (value === null || parameters.has(token)) return;
        parameters.set(token, value);
        if (!this.skipCommasAndWhitespace() && !this.exhausted()) return;

        token = this.readToken();
        equalsCount = this.skipCommasAndWhitespace() ? 0 : this.skipEqualsSigns();
      }
      result.push(new Challenge(scheme, parameters));
    }
  }

  /** Returns true if there was a comma. */
  private skipCommasAndWhitespace(): boolean {
    let commaFound = false;
    for (; !this.exhausted() && ', \t'.includes(this.header[this.pos]); this.pos++) {
      commaFound ||= this.header[this.pos] === ',';
    }
    return commaFound;
  }

  /** Returns null if the string never ends. */
  private readQuotedString(): string | null {
    const { header } = this;
    let result = '';
    for (let pos = this.pos + 1; pos < header.length;) {
      const end = delimiterOffset(header, QUOTED_STRING_DELIMITERS, pos);
      result += header.slice(pos, end);
      if (header[end] === '"') {
        this.pos = end + 1;
        return result;
      }
      result += header.charAt(end + 1);
      pos = end + 2;
    }
    return null;
  }

  private readToken(): string | null {
    const start = this.pos;
    this.pos = delimiterOffset(this.header, TOKEN_DELIMITERS, start);
    return this.header.slice(start, this.pos) || null;
  }

  private skipEqualsSigns(): number {
    const start = this.pos;
    while (this.header[this.pos] === '=') this.pos++;
    return this.pos - start;
  }

  private exhausted(): boolean {
    return this.pos === this.header.length;
  }
}

/** Hands the cookies in a response's `headers` to the jar. */
export function receiveHeaders(cookieJar: CookieJar, url: HttpUrl, headers: Headers): Awaitable<void> {
  if (cookieJar === CookieJar.NO_COOKIES) return;
  const cookies = Cookie.parseAll(url, headers);
  if (cookies.length > 0) return cookieJar.saveFromResponse(url, cookies);
}

/** True if the method, status and headers say that a body follows, even an empty one. */
export function promisesBody(response: Response): boolean {
  if (response.request.method === 'HEAD') return false;

  const { code } = response;
  if ((code < 100 || code >= 200) && code !== 204 && code !== 304) return true;

  // Where the headers contradict the status, the headers are believed.
  return headersContentLength(response) !== -1 || equalsIgnoreCase('chunked', response.header('Transfer-Encoding'));
}
