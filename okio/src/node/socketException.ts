import { IOException, SocketException } from '../java/exceptions';

const JVM_MESSAGES: Readonly<Record<string, string>> = {
  ECONNRESET: 'Connection reset',
  EPIPE: 'Broken pipe',
  ETIMEDOUT: 'Connection timed out',
  ERR_STREAM_DESTROYED: 'Socket closed',
  ERR_SOCKET_CLOSED: 'Socket closed',
};

/** What the JVM would throw where a connected Node socket reports `error`. */
export function socketException(error: Error): IOException {
  if (error instanceof IOException) return error;
  return new SocketException(JVM_MESSAGES[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message, error);
}
