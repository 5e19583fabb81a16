import { Headers } from '@okhttp-ts/okhttp';
import { requireString, wrongType } from '@okhttp-ts/okio/internal';
import { type MockResponse, requireMockResponse } from './MockResponse';

/** A request that an HTTP/2 server makes on the client's behalf, and its response. */
export class PushPromise {
  constructor(
    readonly method: string,
    readonly path: string,
    readonly headers: Headers,
    readonly response: MockResponse,
  ) {
    requireString('method', method);
    requireString('path', path);
    if (!(headers instanceof Headers)) throw wrongType('headers', 'Headers', headers);
    requireMockResponse('response', response);
  }
}
