import { andThen } from '@okhttp-ts/okio/internal';
import type { BuiltInInterceptor } from '../http/RealInterceptorChain';

/** Finds a connection for the request, and proceeds on it. */
export const ConnectInterceptor: BuiltInInterceptor = {
  builtIn: true,

  intercept(chain) {
    return andThen(chain.call().initExchange(chain), (exchange) =>
      chain.withExchange(exchange).proceed(chain.request()),
    );
  },
};
