import type { Authenticator, Request, Response, Route } from '@okhttp-ts/okhttp';

/** Answers each challenge of `scheme`, or of any scheme if that is null, with `credential`. */
export class RecordingOkAuthenticator implements Authenticator {
  readonly responses: Response[] = [];
  readonly routes: Route[] = [];

  constructor(
    readonly credential: string | null,
    readonly scheme: string | null,
  ) {}

  onlyResponse(): Response {
    expect(this.responses).toHaveLength(1);
    return this.responses[0];
  }

  onlyRoute(): Route {
    expect(this.routes).toHaveLength(1);
    return this.routes[0];
  }

  authenticate(route: Route | null, response: Response): Request | null {
    if (route === null) throw new Error('route == null');
    this.responses.push(response);
    this.routes.push(route);

    const scheme = this.scheme?.toLowerCase();
    const matches = scheme === undefined || response.challenges().some((it) => it.scheme.toLowerCase() === scheme);
    if (!matches || this.credential === null) return null;
    const header = response.code === 407 ? 'Proxy-Authorization' : 'Authorization';
    return response.request.newBuilder().addHeader(header, this.credential).build();
  }
}
