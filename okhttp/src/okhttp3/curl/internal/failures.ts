import { type Awaitable, InterruptedIOException, IOException } from '@okhttp-ts/okio';
import { ConnectException, NoRouteToHostException, UnknownHostException } from '../../../java/exceptions';
import { CertificateException, SSLException, SSLPeerUnverifiedException } from '../../../java/ssl/exceptions';

/** curl's numbers for the same outcomes. */
export const ExitCode = {
  OK: 0,
  OTHER: 1,
  USAGE: 2,
  BAD_URL: 3,
  UNKNOWN_HOST: 6,
  CONNECT: 7,
  HTTP_ERROR: 22,
  WRITE: 23,
  READ: 26,
  TIMEOUT: 28,
  TLS: 35,
  TRANSFER: 56,
  UNTRUSTED: 60,
  BAD_CACERT: 77,
} as const;

/** Ends okcurl with this exit code. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `block`, and turns what it throws into a `Failure` about `subject`. */
export async function attempt<T>(exitCode: number, subject: string, block: () => Awaitable<T>): Promise<T> {
  try {
    return await block();
  } catch (e) {
    throw new Failure(exitCode, `${subject}: ${messageOf(e)}`);
  }
}

/** The message is one line, without control characters: it may quote the server. */
export function describeFailure(e: unknown): { exitCode: number; message: string } {
  const message = e instanceof Failure ? e.message : String(e);
  return { exitCode: exitCodeOf(e), message: printable(message) };
}

export function printable(text: string): string {
  return text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ').trim();
}

function exitCodeOf(e: unknown): number {
  if (e instanceof Failure) return e.exitCode;
  if (e instanceof UnknownHostException) return ExitCode.UNKNOWN_HOST;
  if (e instanceof ConnectException || e instanceof NoRouteToHostException) return ExitCode.CONNECT;
  if (e instanceof InterruptedIOException) return ExitCode.TIMEOUT;
  if (e instanceof SSLException) {
    return e instanceof SSLPeerUnverifiedException || e.cause instanceof CertificateException
      ? ExitCode.UNTRUSTED
      : ExitCode.TLS;
  }
  return e instanceof IOException ? ExitCode.TRANSFER : ExitCode.OTHER;
}

/** Node words a system error as `ENOENT: no such file or directory, open 'name'`, of which the middle is wanted. */
function messageOf(e: unknown): string {
  const { message, syscall } = e as NodeJS.ErrnoException;
  return syscall === undefined ? message : (/^\w+: (.*?), /.exec(message)?.[1] ?? message);
}
