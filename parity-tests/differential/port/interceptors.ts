import { type Interceptor, Protocol, Response, ResponseBody } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import type { Interception } from '../Scenario';
import * as show from './show';

/** The interceptors that a scenario can name. */
export function interceptor(name: Interception, notes: string[]): Interceptor & { toString(): string } {
  return { intercept: (chain) => run(name, chain, notes), toString: () => name };
}

async function run(name: Interception, chain: Interceptor.Chain, notes: string[]): Promise<Response> {
  const request = chain.request();
  switch (name) {
    case 'observe': {
      notes.push(`intercept ${show.request(request)}${chain.connection() ? ' | connected' : ''}`);
      const response = await chain.proceed(request);
      notes.push(`intercepted ${show.response(response)}`);
      return response;
    }
    case 'addRequestHeader':
      return chain.proceed(request.newBuilder().addHeader('Intercepted', 'yes').build());
    case 'addResponseHeader':
      return (await chain.proceed(request)).newBuilder().addHeader('Intercepted', 'yes').build();
    case 'makeCacheable':
      return (await chain.proceed(request)).newBuilder().header('Cache-Control', 'max-age=3600').build();
    case 'changeHost':
      return chain.proceed(request.newBuilder().url(request.url.newBuilder().host('b.test').build()).build());
    case 'shortCircuit':
      return new Response.Builder()
        .request(request)
        .protocol(Protocol.HTTP_1_1)
        .code(203)
        .message('Intercepted')
        .body(ResponseBody.create('made up', null))
        .build();
    case 'proceedTwice':
      await (await chain.proceed(request)).close();
      return chain.proceed(request);
    case 'proceedTwiceWithoutClosing': {
      await using _first = await chain.proceed(request);
      return await chain.proceed(request);
    }
    case 'throw':
      throw new IOException('intercepted');
    case 'shortReadTimeout':
      return chain.withReadTimeout(50).proceed(request);
    case 'withoutCache':
      return chain.withCache(null).proceed(request);
    case 'withoutRetries':
      return chain.withRetryOnConnectionFailure(false).proceed(request);
    case 'awaitBody': {
      const response = await chain.proceed(request);
      await response.body.source().request(2 ** 31 - 1);
      return response;
    }
  }
}
