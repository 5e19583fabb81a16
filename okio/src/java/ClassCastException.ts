import { nameException, RuntimeException } from './exceptions';

export class ClassCastException extends RuntimeException {
  static {
    nameException(this, 'java.lang.ClassCastException');
  }
}
