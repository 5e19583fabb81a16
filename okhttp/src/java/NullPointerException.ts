import { RuntimeException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

export class NullPointerException extends RuntimeException {
  static {
    nameException(this, 'java.lang.NullPointerException');
  }
}
