import { Dns, type InetAddress, IOException, type Protocol } from '@okhttp-ts/okhttp';
import { DnsMessage, type Question, ResourceRecord } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import type { DnsQuery } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsQuery';
import { RealDnsCache } from '../../../../../okhttp/src/okhttp3/internal/dns/RealDnsCache';
import { StateMachineDnsCall } from '../../../../../okhttp/src/okhttp3/internal/dns/StateMachineDnsCall';
import type { DnsEvent } from '../../../../support/DnsTesting';
import { TaskFaker } from '../../../../support/TaskFaker';

export const HOST = 'lysine.dev';

export interface CallOptions {
  hostname?: string;
  port?: number;
  ipv6?: boolean;
  metadata?: boolean;
  caching?: boolean;
}

/** Stands on both sides of a call: it plays the transport, and records what the callback hears. */
export class StateMachineDnsCallTester {
  readonly taskFaker = new TaskFaker();
  readonly cache = new RealDnsCache(this.taskFaker.taskRunner, this.taskFaker.timeSource, {
    minimumTimeToLive: 10_000,
    maximumTimeToLive: 60_000,
    failureTimeToLive: 5_000,
    revalidateBeforeExpire: 2_000,
    maxEntryCount: 4,
  });
  /** Queries that were enqueued, and, without a callback, canceled. */
  private readonly transportEvents: { question: Question; callback?: DnsQuery.Callback }[] = [];
  readonly transport: DnsQuery.Factory = {
    newQuery: (question) => ({
      enqueue: (callback) => void this.transportEvents.push({ question, callback }),
      cancel: () => void this.transportEvents.push({ question }),
    }),
  };
  /** Runs inside the next callback. */
  onNextEvent: (() => void) | null = null;
  /** True during `enqueue` and during a callback, when no callback may start. */
  private busy = false;
  private overlaps = 0;

  newCall(options: CallOptions): CallTester {
    return new CallTester(this, options);
  }

  start(options: CallOptions): CallTester {
    return this.newCall(options).enqueue();
  }

  sleep(seconds: number): Promise<void> {
    return this.taskFaker.advanceUntil(this.taskFaker.nanoTime + seconds * 1e9);
  }

  async takeQuery(type: number, name = HOST): Promise<Query> {
    const { question, callback } = await this.takeTransportEvent(type, name);
    return new Query(question, callback!);
  }

  async answer(type: number, addresses: InetAddress[], timeToLive?: number): Promise<void> {
    (await this.takeQuery(type)).answer(addresses, timeToLive);
  }

  async takeCancel(type: number): Promise<void> {
    expect((await this.takeTransportEvent(type, HOST)).callback).toBeUndefined();
  }

  expectCounts(size: number, requests: number, network: number, hits: number): void {
    expect(this.cache.size).toBe(size);
    expect(this.cache.requestCount).toBe(requests);
    expect(this.cache.networkCount).toBe(network);
    expect(this.cache.hitCount).toBe(hits);
  }

  exclusively(block: () => void): void {
    if (this.busy) this.overlaps++;
    this.busy = true;
    block();
    this.busy = false;
  }

  verify(): void {
    expect(this.transportEvents).toEqual([]);
    expect(this.overlaps).toBe(0);
  }

  private async takeTransportEvent(type: number, name: string) {
    await this.taskFaker.runTasks();
    expect(this.transportEvents[0]?.question).toMatchObject({ name, type });
    return this.transportEvents.shift()!;
  }
}

export class Query {
  constructor(
    private readonly question: Question,
    private readonly callback: DnsQuery.Callback,
  ) {}

  answer(addresses: InetAddress[], timeToLive = 300): void {
    this.respond(addresses.map((it) => new ResourceRecord.IpAddress(this.question.name, timeToLive, it)));
  }

  answerHttps(...records: Partial<ResourceRecord.Https>[]): void {
    this.respond(records.map((it) => new ResourceRecord.Https({ name: this.question.name, timeToLive: 300, ...it })));
  }

  fail(message: string): void {
    this.callback.onFailure(new IOException(message));
  }

  private respond(answers: ResourceRecord[]): void {
    this.callback.onResponse(DnsMessage.response({ questions: [this.question], answers }));
  }
}

export class CallTester {
  readonly call: Dns.Call;
  private readonly events: (DnsEvent & { call: Dns.Call })[] = [];

  constructor(
    private readonly tester: StateMachineDnsCallTester,
    { hostname = HOST, port, ipv6 = true, metadata = true, caching = false }: CallOptions,
  ) {
    const { taskFaker, cache, transport } = tester;
    const queries = caching ? cache.wrap(transport) : transport;
    this.call = new StateMachineDnsCall(taskFaker.taskRunner, new Dns.Request(hostname, port), queries, ipv6, metadata);
  }

  enqueue(): this {
    const { tester } = this;
    const post = (call: Dns.Call, event: DnsEvent) =>
      tester.exclusively(() => {
        this.events.push({ call, ...event });
        const action = tester.onNextEvent;
        tester.onNextEvent = null;
        action?.();
      });
    tester.exclusively(() =>
      this.call.enqueue({
        onRecords: (call, last, records) => post(call, { last, records }),
        onFailure: (call, failure) => post(call, { failure }),
      }),
    );
    return this;
  }

  async expectAddresses(addresses: InetAddress[], { last = false } = {}): Promise<void> {
    const event = await this.takeEvent();
    expect(event.last).toBe(last);
    expect(addressesOf(event.records!)).toEqual(addresses);
  }

  async expectMetadata(alpnIds: Protocol[], { last = false } = {}): Promise<void> {
    const event = await this.takeEvent();
    expect(event.last).toBe(last);
    expect(event.records).toEqual([new Dns.Record.ServiceMetadata({ hostname: HOST, alpnIds })]);
  }

  async expectFailure(message: string): Promise<void> {
    expect((await this.takeEvent()).failure?.message).toBe(message);
  }

  async expectAllAddresses(...addresses: InetAddress[]): Promise<void> {
    expect(addressesOf(await this.takeAllRecords())).toEqual(addresses);
  }

  async takeAllRecords(): Promise<Dns.Record[]> {
    const { records, last } = await this.takeEvent();
    return [...records!, ...(last ? [] : await this.takeAllRecords())];
  }

  private async takeEvent(): Promise<DnsEvent> {
    await this.tester.taskFaker.runTasks();
    expect(this.events[0]?.call).toBe(this.call);
    return this.events.shift()!;
  }
}

function addressesOf(records: readonly Dns.Record[]): InetAddress[] {
  return records.map((it) => (it as Dns.Record.IpAddress).address);
}
