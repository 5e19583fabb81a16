// What the client loads when it first speaks HTTP/2.
export { Http2Connection } from './Http2Connection';
export { Http2ExchangeCodec } from './Http2ExchangeCodec';
