// What the other okhttp-ts packages need of Okio. Nothing here carries a compatibility promise.
export { addSuppressed, exceptionToString, nameException } from './java/exceptions';
export { clearTimeout, setImmediate, setTimeout, sleepNanos, timerMillis, yieldToEventLoop } from './java/System';
export { INSPECT, requireNumber, requireString, wrongType } from './node/arguments';
export { andThen, DONE, ignore, isPending, isPromise } from './node/Awaitable';
export { asNodeBuffer, copyBytes, isUint8Array, NodeBuffer, viewOf } from './node/bytes';
export { BULK_READ_SIZE, READ_SIZE } from './node/copySize';
export { eagerly, type Steps, wait } from './node/eagerly';
export { KeepAlive } from './node/KeepAlive';
export { lazy, nodeCrypto, nodeZlib } from './node/lazy';
export { socketException } from './node/socketException';
export { hexDigitValue } from './okio/Buffer';
export { CRC32 } from './okio/internal/CRC32';
export { DefaultSocket } from './okio/internal/DefaultSocket';
export { RealBufferedSink } from './okio/RealBufferedSink';
export { RealBufferedSource } from './okio/RealBufferedSource';
export { Segment } from './okio/Segment';
export { decodeUtf8, encodeUtf8 } from './okio/Utf8';
export { checkOffsetAndCount } from './okio/Util';
