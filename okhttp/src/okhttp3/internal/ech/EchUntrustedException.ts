import { nameException } from '@okhttp-ts/okio/internal';
import { SSLException } from '../../../java/ssl/exceptions';

/** A server asked for a retry of an Encrypted Client Hello without proving its public name. */
export class EchUntrustedException extends SSLException {
  static {
    nameException(this, 'okhttp3.internal.ech.EchUntrustedException');
  }
}
