import type { IOException } from '@okhttp-ts/okio';
import type { DnsMessage, Question } from './DnsMessage';

/** One question to a name server. A `Dns.Call` asks up to three. */
export interface DnsQuery {
  enqueue(callback: DnsQuery.Callback): void;
  cancel(): void;
}

export namespace DnsQuery {
  export interface Callback {
    onFailure(e: IOException): void;
    onResponse(dnsResponse: DnsMessage): void;
  }

  export interface Factory {
    newQuery(question: Question): DnsQuery;
  }
}
