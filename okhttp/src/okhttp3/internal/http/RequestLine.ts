import { Proxy } from '../../../java/Proxy';
import type { HttpUrl } from '../../HttpUrl';
import type { Request } from '../../Request';

export const RequestLine = {
  get(request: Request, proxyType: Proxy.Type): string {
    const absolute = includeAuthorityInRequestLine(request, proxyType);
    return `${request.method} ${absolute ? request.url.toString() : RequestLine.requestPath(request.url)} HTTP/1.1`;
  },

  requestPath(url: HttpUrl): string {
    const query = url.encodedQuery;
    return query === null ? url.encodedPath : `${url.encodedPath}?${query}`;
  },
};

/** A forwarding proxy needs the whole URL. Through a tunnel, the request goes to the origin itself. */
function includeAuthorityInRequestLine(request: Request, proxyType: Proxy.Type): boolean {
  return proxyType === Proxy.Type.HTTP && !request.isHttps;
}
