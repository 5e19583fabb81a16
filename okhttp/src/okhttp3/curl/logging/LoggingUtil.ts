import { exceptionToString } from '@okhttp-ts/okio/internal';
import { Level, Logger, type LogRecord } from '../../../java/Logger';
import type { EventListener } from '../../EventListener';
import { TaskRunner } from '../../internal/concurrent/TaskRunner';
import { frameLogger } from '../../internal/http2/Http2';
import { printable } from '../internal/failures';

/** Logs go to standard error, so that standard output holds nothing but the response. */
export function logLine(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function configureLogging(debug: boolean, showHttp2Frames: boolean): void {
  if (debug) {
    for (const logger of [Logger.getLogger('okhttp3.OkHttpClient'), TaskRunner.logger, frameLogger]) {
      logger.level = Level.ALL;
      logger.addHandler((record) => logLine(oneLineLogFormat(record)));
    }
  } else if (showHttp2Frames) {
    frameLogger.level = Level.FINE;
    frameLogger.addHandler((record) => logLine(record.message));
  }
}

function oneLineLogFormat({ message, thrown }: LogRecord): string {
  const now = new Date();
  const time = `${now.toTimeString().slice(0, 8)}.${String(now.getMilliseconds()).padStart(3, '0')}`;
  return `${time}\t${message}${thrown === null ? '' : `\n${(thrown as Error).stack ?? exceptionToString(thrown)}`}`;
}

/** Stands in for the JVM's TLS debug log. It shows no key material. */
export const sslDebugListener: EventListener.Like = {
  secureConnectEnd(_call, handshake) {
    if (handshake === null) return;
    logLine(`TLS: ${handshake.tlsVersion.javaName} ${handshake.cipherSuite}`);
    for (const { subject, issuer, validTo, fingerprint256 } of handshake.peerCertificates) {
      logLine(printable(`TLS: certificate ${subject}; issuer ${issuer}; until ${validTo}; SHA-256 ${fingerprint256}`));
    }
  },

  connectFailed(_call, address, _proxy, _protocol, ioe) {
    logLine(`TLS: no connection to ${address}`);
    for (let e: unknown = ioe; e; e = (e as Error).cause) logLine(printable(`TLS: because ${exceptionToString(e)}`));
  },
};
