export { Charset } from '@okhttp-ts/okio';
export { NullPointerException } from '../java/NullPointerException';
export { Challenge } from '../okhttp3/Challenge';
export { Credentials } from '../okhttp3/Credentials';
export type { TagKey, TagValue } from '../okhttp3/internal/Tags';
export { MediaType } from '../okhttp3/MediaType';
export { Protocol } from '../okhttp3/Protocol';
