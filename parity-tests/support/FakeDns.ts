import type { MockResponse, RecordedRequest } from '@okhttp-ts/mockwebserver';
import { Buffer, ByteString, IllegalStateException, IOException } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import { UnknownHostException } from '../../okhttp/src/java/exceptions';
import { InetAddress } from '../../okhttp/src/java/InetAddress';
import { Dns } from '../../okhttp/src/okhttp3/Dns';
import { TaskRunner } from '../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import {
  CLASS_IN,
  DnsMessage,
  ResourceRecord,
  TYPE_A,
  TYPE_AAAA,
  TYPE_HTTPS,
} from '../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { DnsMessageReader } from '../../okhttp/src/okhttp3/internal/dns/DnsMessageReader';
import { DnsMessageWriter } from '../../okhttp/src/okhttp3/internal/dns/DnsMessageWriter';
import { Protocol } from '../../okhttp/src/okhttp3/Protocol';

/** A look-up that was made. One that came over HTTPS has the last two members. */
export interface FakeDnsRequest {
  readonly hostname: string;
  readonly dnsRequest?: DnsMessage;
  readonly httpRequest?: RecordedRequest;
}

/** A table of names that answers as a `Dns`, or as a DNS-over-HTTPS server through `dispatch`. */
export class FakeDns implements Dns {
  /** Added to each response over HTTPS. */
  extraHeaders: Record<string, string> = {};
  nextSequenceIndex = 0;
  /** Replaces the nth response over HTTPS. */
  readonly sequenceIndexToOverride = new Map<number, MockResponse>();

  private readonly data = new Map<string, readonly ResourceRecord[]>();
  private readonly requests = new LinkedBlockingQueue<FakeDnsRequest>();
  private nextAddress = 100;

  constructor(private readonly taskRunner = TaskRunner.INSTANCE) {}

  /** Addresses may be given as text. */
  set(hostname: string, records: readonly (InetAddress | string | ResourceRecord)[]): this {
    const toRecord = (it: (typeof records)[number]): ResourceRecord => {
      if (typeof it === 'string') it = InetAddress.parse(it)!;
      return it instanceof InetAddress ? new ResourceRecord.IpAddress(hostname, 5, it) : it;
    };
    this.data.set(hostname, records.map(toRecord));
    return this;
  }

  /** Adds an address record if there is an `address`, and otherwise an `HTTPS` record. */
  addRecord(hostname: string, fields: Partial<ResourceRecord.Https> & { address?: InetAddress }): void {
    const { address, timeToLive = 5 } = fields;
    const record = address
      ? new ResourceRecord.IpAddress(hostname, timeToLive, address)
      : new ResourceRecord.Https({ name: hostname, ...fields, timeToLive });
    this.set(hostname, [...(this.data.get(hostname) ?? []), record]);
  }

  get(hostname: string): InetAddress[] {
    const records = this.data.get(hostname);
    if (records === undefined) throw new UnknownHostException();
    return records.flatMap((it) => (it instanceof ResourceRecord.IpAddress ? [it.address] : []));
  }

  clear(hostname: string): void {
    this.data.delete(hostname);
  }

  lookup(hostname: string): InetAddress[] {
    this.requests.add({ hostname });
    return this.get(hostname);
  }

  /** Delivers service metadata, then IPv6 addresses, then IPv4 addresses. */
  newCall(request: Dns.Request): Dns.Call {
    const { hostname } = request;
    let enqueued = false;
    let canceled = false;
    const call: Dns.Call = {
      request,
      cancel: () => void (canceled = true),
      isCanceled: () => canceled,
      enqueue: (callback) => {
        if (enqueued) throw new IllegalStateException('already enqueued');
        enqueued = true;
        this.requests.add({ hostname });
        const failure = canceled ? new IOException('canceled') : null;
        const batches = [TYPE_HTTPS, TYPE_AAAA, TYPE_A]
          .map((type) => this.recordsOf(hostname, type).map((it) => toDnsRecord(hostname, it)))
          .filter((it) => it.length > 0);
        this.taskRunner.newQueue().execute(`${hostname} dns`, async () => {
          if (failure !== null) return callback.onFailure(call, failure);
          do await callback.onRecords(call, batches.length <= 1, batches.shift() ?? []);
          while (batches.length > 0);
        });
      },
    };
    return call;
  }

  /** Serves DNS over HTTPS: `server.dispatcher = (request) => dns.dispatch(request)`. */
  dispatch(httpRequest: RecordedRequest): MockResponse {
    const override = this.sequenceIndexToOverride.get(this.nextSequenceIndex++);
    if (override !== undefined) return override;

    // Most users of this class have no server, and should not have to load one.
    const { MockResponse } = require('@okhttp-ts/mockwebserver') as typeof import('@okhttp-ts/mockwebserver');
    const encoded = httpRequest.body ?? ByteString.decodeBase64(httpRequest.url.queryParameter('dns') ?? '!');
    if (encoded === null) return new MockResponse({ code: 400 });
    const query = new Buffer();
    query.write(encoded);

    const body = new Buffer();
    new DnsMessageWriter(body).write(this.query(new DnsMessageReader(query).read(), httpRequest));
    const response = new MockResponse.Builder().addHeader('content-type', 'application/dns-message');
    for (const [name, value] of Object.entries(this.extraHeaders)) response.addHeader(name, value);
    return response.body(body).build();
  }

  query(dnsRequest: DnsMessage, httpRequest?: RecordedRequest): DnsMessage {
    const { id, questions } = dnsRequest;
    this.requests.add({ hostname: questions[0].name, dnsRequest, httpRequest });
    const answers = questions.flatMap((it) => (it.class === CLASS_IN ? this.recordsOf(it.name, it.type) : []));
    return DnsMessage.response({ id, questions, answers });
  }

  takeRequest(): Promise<FakeDnsRequest> {
    return this.requests.take();
  }

  pollRequest(): FakeDnsRequest | null {
    return this.requests.size > 0 ? this.requests.remove() : null;
  }

  takeAllRequests(): FakeDnsRequest[] {
    return Array.from({ length: this.requests.size }, () => this.requests.remove());
  }

  assertRequests(...expectedHosts: string[]): void {
    expect(this.takeAllRequests().map((it) => it.hostname)).toEqual(expectedHosts);
  }

  /** Fresh addresses from 255.0.0.100 on. They are for comparing, not for dialling. */
  allocate(count: number): InetAddress[] {
    return this.allocateAfter([], count);
  }

  allocateIpv6(count: number): InetAddress[] {
    return this.allocateAfter(Array(12).fill(0), count);
  }

  private allocateAfter(prefix: number[], count: number): InetAddress[] {
    return Array.from({ length: count }, () => {
      const n = this.nextAddress++;
      return InetAddress.getByAddress([...prefix, 255, n >> 16, n >> 8, n]);
    });
  }

  private recordsOf(hostname: string, type: number): ResourceRecord[] {
    const typeOf = (it: ResourceRecord): number =>
      it instanceof ResourceRecord.Https ? TYPE_HTTPS : it.address.family === 4 ? TYPE_A : TYPE_AAAA;
    return (this.data.get(hostname) ?? []).filter((it) => typeOf(it) === type);
  }
}

function toDnsRecord(hostname: string, record: ResourceRecord): Dns.Record {
  if (record instanceof ResourceRecord.IpAddress) return new Dns.Record.IpAddress(record.name, record.address);
  const alpnIds = record.alpnIds?.map((it) => Protocol.get(it));
  return new Dns.Record.ServiceMetadata({ ...record, hostname: record.targetName || hostname, alpnIds });
}
