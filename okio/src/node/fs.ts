import { lazy } from './lazy';

export const nodeFs = lazy(() => require('node:fs') as typeof import('node:fs'));

export type FsError = NodeJS.ErrnoException;
export type FsCallback<T> = (error: FsError | null, result: T) => void;

/** Runs a call of `node:fs`, whose callbacks cost much less than `fs.promises` does. */
export function fsCall<T = void>(start: (fs: typeof import('node:fs'), done: FsCallback<T>) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    start(nodeFs(), (error, result) => (error ? reject(error) : resolve(result)));
  });
}

export function errorCode(error: unknown): string | undefined {
  return (error as FsError).code;
}

/** Where the C library, which the JVM quotes, words an error differently from Node. */
const JVM_REASONS: Readonly<Record<string, string>> = {
  EEXIST: 'File exists',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  EXDEV: 'Invalid cross-device link',
  ERR_INVALID_ARG_VALUE: 'Invalid file path',
};

/** Such as `No space left on device`. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as FsError;
  const reason = JVM_REASONS[code ?? ''] ?? /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
  return reason.charAt(0).toUpperCase() + reason.slice(1);
}
