/**
 * The root of the JDK's exception hierarchy. A message that is null in Java is empty here.
 *
 * Each subclass spells out its name with `nameException`, so that it survives minification.
 */
export class Exception extends Error {
  /** The fully qualified name of the class on the JVM. */
  declare readonly javaName: string;
  /** The code of the Node error behind this exception, such as `ECONNRESET`. */
  declare code?: string;
  /** Further failures met on the way to this one, oldest first. Absent if there were none. */
  declare suppressed?: unknown[];

  constructor(message?: string | null, cause?: unknown) {
    super(message ?? undefined);
    if (cause !== undefined && cause !== null) this.initCause(cause);
  }

  /** Sets `cause`, and takes over its `code` if it has one. */
  initCause(cause: unknown): this {
    Object.defineProperty(this, 'cause', { value: cause, writable: true, configurable: true });
    const code = (cause as { code?: unknown } | null)?.code;
    if (typeof code === 'string') this.code = code;
    return this;
  }

  static {
    nameException(this, 'java.lang.Exception');
  }
}

export function nameException(type: { prototype: Error }, javaName: string): void {
  const name = javaName.slice(javaName.lastIndexOf('.') + 1);
  Object.defineProperties(type.prototype, {
    name: { value: name, writable: true, configurable: true },
    javaName: { value: javaName, configurable: true },
  });
}

/** Records `other` on `error`, which may be anything that was thrown. */
export function addSuppressed(error: unknown, other: unknown): void {
  if (error === other || typeof error !== 'object' || error === null) return;
  if (!Object.isExtensible(error)) return;
  const holder = error as { suppressed?: unknown };
  if (Array.isArray(holder.suppressed)) holder.suppressed.push(other);
  else holder.suppressed ??= [other];
}

/** Formats `error` as the JVM does, for upstream's messages that quote an exception. */
export function exceptionToString(error: unknown): string {
  if (!(error instanceof Exception)) return String(error);
  return error.message === '' ? error.javaName : `${error.javaName}: ${error.message}`;
}

/** A mistake in the program, as opposed to a failure of I/O. */
export class RuntimeException extends Exception {
  static {
    nameException(this, 'java.lang.RuntimeException');
  }
}

/** An argument has the right type, but a value that is not allowed. */
export class IllegalArgumentException extends RuntimeException {
  static {
    nameException(this, 'java.lang.IllegalArgumentException');
  }
}

/** Text that was read as a number is not one, or is too large. */
export class NumberFormatException extends IllegalArgumentException {
  static {
    nameException(this, 'java.lang.NumberFormatException');
  }
}

/** The object cannot do this now, for example because it is closed. */
export class IllegalStateException extends RuntimeException {
  static {
    nameException(this, 'java.lang.IllegalStateException');
  }
}

/** An index or range lies outside a collection. */
export class IndexOutOfBoundsException extends RuntimeException {
  static {
    nameException(this, 'java.lang.IndexOutOfBoundsException');
  }
}

/** An offset or count reaches outside an array, a buffer or a byte string. */
export class ArrayIndexOutOfBoundsException extends IndexOutOfBoundsException {
  static {
    nameException(this, 'java.lang.ArrayIndexOutOfBoundsException');
  }
}

/** This implementation does not offer the operation. */
export class UnsupportedOperationException extends RuntimeException {
  static {
    nameException(this, 'java.lang.UnsupportedOperationException');
  }
}

/** An iterator has no more elements. */
export class NoSuchElementException extends RuntimeException {
  static {
    nameException(this, 'java.util.NoSuchElementException');
  }
}

/** Something happened that should be impossible. */
export class AssertionError extends Exception {
  static {
    nameException(this, 'java.lang.AssertionError');
  }
}

/** A failure of the network, the disk or the data, which callers should expect. */
export class IOException extends Exception {
  static {
    nameException(this, 'java.io.IOException');
  }
}

/** The input ended before all that was required had been read. */
export class EOFException extends IOException {
  static {
    nameException(this, 'java.io.EOFException');
  }
}

/** A file does not exist, or cannot be opened. */
export class FileNotFoundException extends IOException {
  static {
    nameException(this, 'java.io.FileNotFoundException');
  }
}

/** I/O was cut short, usually by a timeout or a deadline. */
export class InterruptedIOException extends IOException {
  static {
    nameException(this, 'java.io.InterruptedIOException');
  }
}

/** The peer broke the rules of the protocol, or passed a limit. */
export class ProtocolException extends IOException {
  static {
    nameException(this, 'java.net.ProtocolException');
  }
}

/** A connection was reset, closed or could not be made. */
export class SocketException extends IOException {
  static {
    nameException(this, 'java.net.SocketException');
  }
}

/** One wait to connect, read or write took too long. */
export class SocketTimeoutException extends InterruptedIOException {
  static {
    nameException(this, 'java.net.SocketTimeoutException');
  }
}
