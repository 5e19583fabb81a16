export { Deflate } from './node/Deflate';
export { createFetch, type Fetch } from './node/fetch/createFetch';
export type { FetchInit } from './node/fetch/FetchOptions';
export { fromToughCookie, type ToughCookieJar } from './node/fromToughCookie';
export { jsonBody } from './node/jsonBody';
export { BodyTooLargeException, limitBodySize } from './node/limitBodySize';
export { MemoryCookieJar } from './node/MemoryCookieJar';
export { type Progress, type ProgressListener, withDownloadProgress, withUploadProgress } from './node/progress';
