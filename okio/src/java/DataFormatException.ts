import { Exception, nameException } from './exceptions';

/** Compressed data is corrupt. Streams report it as the cause of an `IOException`. */
export class DataFormatException extends Exception {
  static {
    nameException(this, 'java.util.zip.DataFormatException');
  }
}
