import { IOException, RuntimeException, SocketException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

export class BindException extends SocketException {
  static {
    nameException(this, 'java.net.BindException');
  }
}

export class ConnectException extends SocketException {
  static {
    nameException(this, 'java.net.ConnectException');
  }
}

export class NoRouteToHostException extends SocketException {
  static {
    nameException(this, 'java.net.NoRouteToHostException');
  }
}

export class UnknownHostException extends IOException {
  static {
    nameException(this, 'java.net.UnknownHostException');
  }
}

export class UnknownServiceException extends IOException {
  static {
    nameException(this, 'java.net.UnknownServiceException');
  }
}

export class RejectedExecutionException extends RuntimeException {
  static {
    nameException(this, 'java.util.concurrent.RejectedExecutionException');
  }
}

export class NullPointerException extends RuntimeException {
  static {
    nameException(this, 'java.lang.NullPointerException');
  }
}
