import { Exception, FileNotFoundException, IOException } from '../java/exceptions';

/** What a Java stream would throw where a Node or web stream reports `error`, which can be any value. */
export function streamException(error: unknown): Exception {
  if (error instanceof Exception) return error;
  const { message, syscall } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const text = message ?? (typeof error === 'string' ? error : 'stream failed');
  return syscall === 'open' ? new FileNotFoundException(text, error) : new IOException(text, error);
}
