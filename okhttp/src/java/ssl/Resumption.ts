import { fieldsOf } from './certificates';
import type { SSLSession } from './SSLSession';
import type { ResumableSession, SSLSessionContext } from './SSLSessionContext';

/** One client connection's use of the session cache. A ticket is stored only once its peer is trusted. */
export class Resumption {
  /** The session that the server is asked to resume. */
  readonly offered: ResumableSession | null;
  private ticket: Buffer | null = null;
  private trusted: Omit<ResumableSession, 'ticket'> | null = null;

  constructor(
    private readonly sessions: SSLSessionContext,
    private readonly key: string,
  ) {
    this.offered = sessions.get(key);
  }

  /** Tickets come during the handshake or at any time after it. */
  onTicket(ticket: Buffer): void {
    this.ticket = ticket;
    this.store();
  }

  accept(session: SSLSession, resumed: boolean): void {
    // Resuming does not renew the lifetime, because nothing was verified again.
    const { createdAt, notAfter } = resumed
      ? this.offered!
      : { createdAt: Date.now(), notAfter: earliestExpiry(session) };
    this.trusted = { session, createdAt, notAfter };
    this.store();
  }

  /** After a failure, the next attempt starts afresh. */
  refuse(): void {
    if (this.offered !== null) this.sessions.remove(this.key);
  }

  private store(): void {
    if (this.ticket !== null && this.trusted !== null)
      this.sessions.put(this.key, { ...this.trusted, ticket: this.ticket });
  }
}

function earliestExpiry(session: SSLSession): number {
  try {
    return Math.min(...session.peerCertificates.map((it) => fieldsOf(it).notAfter));
  } catch {
    return 0; // A chain that cannot be read is not resumed.
  }
}
