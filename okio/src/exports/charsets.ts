export type { CharsetDecoder } from '../java/charsets/Codec';
