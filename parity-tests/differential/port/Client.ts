import { Cache, OkHttpClient } from '@okhttp-ts/okhttp';
import { EventSources } from '@okhttp-ts/okhttp/sse';
import type { Call, ClientStep, Settings } from '../Scenario';
import type { Network, RunningClient, Transcript } from '../Side';
import { configure } from './configure';
import { Exchange } from './Exchange';
import { confine } from './network';
import { PeerListener } from './PeerListener';
import { buildRequest } from './requests';
import * as show from './show';
import { Subscriber } from './Subscriber';
import { until } from './until';

/** An OkHttpClient that runs a scenario's steps. */
export class Client implements RunningClient {
  /** What the authenticators, cookie jar and interceptors saw during the current step. */
  private readonly notes: string[] = [];
  private readonly background = new Map<string, Exchange>();
  private client: OkHttpClient;

  constructor(settings: Settings, spec: Network, cacheDirectory: string) {
    const network = confine(spec);
    const builder = new OkHttpClient.Builder().dns(network).socketFactory(network);
    if (settings.cache !== undefined) builder.cache(new Cache(cacheDirectory, settings.cache));
    this.client = configure(builder, settings, this.notes).build();
    if (settings.maxRequestsPerHost) this.client.dispatcher.maxRequestsPerHost = settings.maxRequestsPerHost;
  }

  async run(step: ClientStep): Promise<Transcript> {
    if ('url' in step) return this.call(step);
    if ('webSocket' in step) {
      const peer = new PeerListener(step.peer);
      this.clientFor(step.webSocket).newWebSocket(buildRequest(step.webSocket), peer);
      return this.untilIdle(await peer.finish());
    }
    if ('eventSource' in step) {
      const subscriber = new Subscriber(step.cancelAfter);
      const factory = EventSources.createFactory(this.clientFor(step.eventSource));
      factory.newEventSource(buildRequest(step.eventSource), subscriber);
      return this.untilIdle(await subscriber.finish());
    }
    if ('join' in step) return this.withNotes(await this.background.get(step.join)!.finish());
    if ('show' in step) return [await this.show(step.show)];
    if ('cancel' in step) this.background.get(step.cancel)!.cancel();
    else await this.perform(step.action);
    return [];
  }

  async close(): Promise<void> {
    this.client.dispatcher.cancelAll();
    this.client.connectionPool.evictAll();
    await this.client.cache?.close();
  }

  private async call(call: Call): Promise<Transcript> {
    let exchange;
    try {
      exchange = new Exchange(this.clientFor(call), call);
    } catch (e) {
      return [show.failure(e)];
    }
    if (call.background === undefined) return this.withNotes(await exchange.finish());
    this.background.set(call.background, exchange);
    await exchange.untilQueuedOrSent();
    return [];
  }

  private clientFor(call: Call): OkHttpClient {
    return call.client ? configure(this.client.newBuilder(), call.client, this.notes).build() : this.client;
  }

  private async untilIdle(lines: Transcript): Promise<Transcript> {
    await until('the dispatcher', () => this.client.dispatcher.runningCallsCount() === 0);
    return this.withNotes(lines);
  }

  private withNotes(lines: Transcript): Transcript {
    return [...this.notes.splice(0), ...lines];
  }

  private async perform(action: Extract<ClientStep, { action: string }>['action']): Promise<void> {
    const cache = this.client.cache!;
    switch (action) {
      case 'evictConnections':
        return this.client.connectionPool.evictAll();
      case 'cancelAll':
        return this.client.dispatcher.cancelAll();
      case 'evictCache':
        return cache.evictAll();
      case 'reopenCache':
        await cache.close();
        this.client = this.client.newBuilder().cache(new Cache(cache.directoryPath, cache.maxSize())).build();
    }
  }

  private async show(what: Extract<ClientStep, { show: string }>['show']): Promise<string> {
    const { connectionPool: pool, dispatcher, cache } = this.client;
    switch (what) {
      case 'pool':
        return `connections ${pool.connectionCount()} idle ${pool.idleConnectionCount()}`;
      case 'dispatcher':
        return `running ${dispatcher.runningCallsCount()} queued ${dispatcher.queuedCallsCount()}`;
      case 'cacheSize':
        return `size ${await cache!.size()}`;
      case 'cache':
        return describe(cache!);
    }
  }
}

async function describe(cache: Cache): Promise<string> {
  await cache.initialize();
  await cache.flush(); // Finishes any eviction that is under way.
  let line = `requests ${cache.requestCount()} network ${cache.networkCount()} hits ${cache.hitCount()}`;
  line += ` written ${cache.writeSuccessCount()} aborted ${cache.writeAbortCount()}`;
  for await (const url of cache.urls()) line += ` | ${url}`;
  return line;
}
