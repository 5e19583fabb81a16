import type { Route } from '../../Route';
import { interleave } from '../UtilCommon';

/** Alternates the families, IPv6 first, as RFC 8305 asks. */
export function reorderForHappyEyeballs(routes: readonly Route[]): readonly Route[] {
  const isIpv6 = (route: Route): boolean => route.socketAddress.address?.family === 6;
  return interleave(
    routes.filter(isIpv6),
    routes.filter((it) => !isIpv6(it)),
  );
}
