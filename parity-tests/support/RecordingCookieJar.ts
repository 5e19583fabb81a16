import type { Cookie, CookieJar, HttpUrl } from '@okhttp-ts/okhttp';

/** Sends the cookies that a test lined up, and keeps those that arrive. */
export class RecordingCookieJar implements CookieJar {
  private readonly requestCookies: Cookie[][] = [];
  private readonly responseCookies: (readonly Cookie[])[] = [];

  enqueueRequestCookies(...cookies: Cookie[]): void {
    this.requestCookies.push(cookies);
  }

  takeResponseCookies(): readonly Cookie[] {
    if (this.responseCookies.length === 0) throw new Error('No response set cookies');
    return this.responseCookies.shift()!;
  }

  assertResponseCookies(...cookies: string[]): void {
    expect(this.takeResponseCookies().map(String)).toEqual(cookies);
  }

  saveFromResponse(_url: HttpUrl, cookies: readonly Cookie[]): void {
    this.responseCookies.push(cookies);
  }

  loadForRequest(): readonly Cookie[] {
    return this.requestCookies.shift() ?? [];
  }
}
