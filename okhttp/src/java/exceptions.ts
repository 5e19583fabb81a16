import { IOException, RuntimeException, SocketException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

/** A local address or port is taken, or may not be used. */
export class BindException extends SocketException {
  static {
    nameException(this, 'java.net.BindException');
  }
}

/** A connection could not be made, usually because nothing listens on the port. */
export class ConnectException extends SocketException {
  static {
    nameException(this, 'java.net.ConnectException');
  }
}

/** The network has no way to the address. */
export class NoRouteToHostException extends SocketException {
  static {
    nameException(this, 'java.net.NoRouteToHostException');
  }
}

/** A name has no address, or could not be looked up. */
export class UnknownHostException extends IOException {
  static {
    nameException(this, 'java.net.UnknownHostException');
  }
}

/** The client's settings rule out every way of speaking to this URL. */
export class UnknownServiceException extends IOException {
  static {
    nameException(this, 'java.net.UnknownServiceException');
  }
}

/** A task was given to a queue or executor that has shut down. */
export class RejectedExecutionException extends RuntimeException {
  static {
    nameException(this, 'java.util.concurrent.RejectedExecutionException');
  }
}

/** A required value is missing, such as the name of a cookie that is being built. */
export class NullPointerException extends RuntimeException {
  static {
    nameException(this, 'java.lang.NullPointerException');
  }
}
