import { type Authenticator, Credentials, type Request, type Response, type Route } from '@okhttp-ts/okhttp';

/**
 * Stands in for upstream's bridge to `java.net.Authenticator`, and the recorder behind it: answers
 * each `Basic` challenge with one password, or with nothing if that is null.
 */
export class JavaNetAuthenticator implements Authenticator {
  static readonly BASE_64_CREDENTIALS = 'dXNlcm5hbWU6cGFzc3dvcmQ=';

  /** What the client told it of each challenge. */
  readonly calls: Record<string, unknown>[] = [];

  constructor(private readonly password: string | null = 'password') {}

  authenticate(route: Route | null, response: Response): Request | null {
    const challenge = response.challenges().find((it) => it.scheme.toLowerCase() === 'basic');
    if (challenge === undefined) return null;

    const { url } = response.request;
    const proxy = response.code === 407 ? route!.proxy.address() : null;
    this.calls.push({
      host: proxy?.hostName ?? url.host,
      port: proxy?.port ?? url.port,
      site: (proxy ?? route!.socketAddress).address?.hostName,
      url: String(url),
      type: proxy === null ? 'SERVER' : 'PROXY',
      prompt: challenge.realm,
      protocol: url.scheme,
      scheme: challenge.scheme,
    });
    if (this.password === null) return null;

    const credential = Credentials.basic('username', this.password, challenge.charset);
    const header = proxy === null ? 'Authorization' : 'Proxy-Authorization';
    return response.request.newBuilder().header(header, credential).build();
  }
}
