export type { CharsetDecoder } from '../java/charsets/Codec';
export { UnsupportedCharsetException } from '../java/Charset';
