import { nameException, RuntimeException } from './exceptions';

/** A stored value is not of the class that it was asked for by. */
export class ClassCastException extends RuntimeException {
  static {
    nameException(this, 'java.lang.ClassCastException');
  }
}
