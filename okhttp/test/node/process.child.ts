// Runs one scenario against the server at a given URL. None of them ends the process or holds it with a timer.
import { readdirSync } from 'node:fs';
import { MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cache, Logger, OkHttpClient, Protocol, Request, RequestBody } from '@okhttp-ts/okhttp';
import { createFetch } from '@okhttp-ts/okhttp/node';
import { EventSources } from '@okhttp-ts/okhttp/sse';

const [name, protocol, url, directory] = process.argv.slice(2);
const builder = new OkHttpClient.Builder()
  .protocols([protocol === 'h2' ? Protocol.H2_PRIOR_KNOWLEDGE : Protocol.HTTP_1_1])
  .readTimeout(0)
  .pingInterval(60_000);
const request = (path: string, body?: RequestBody) => new Request({ url: url + path, body });
const call = (path: string, body?: RequestBody) => builder.build().newCall(request(path, body));
const say = (text: unknown) => console.log(String(text));
const later = (millis: number) => new Promise((resolve) => setTimeout(resolve, millis).unref());

const scenarios: Record<string, () => unknown> = {
  async 'running call'() {
    say((await call('slow').execute()).code);
  },
  'queued call'() {
    const client = builder.build();
    client.dispatcher.maxRequests = 1;
    for (const path of ['slow', 'ok']) {
      client
        .newCall(request(path))
        .enqueue({ onResponse: (_, it) => it.body.string().then(say), onFailure: (_, e) => say(e) });
    }
  },
  async 'pending body read'() {
    say(await (await call('slow-body').execute()).body.string());
  },
  async 'pending read of a fetch body'() {
    say(await (await createFetch(builder.build())(`${url}slow-body`)).text());
  },
  async 'stalled upload, until its call timeout'() {
    builder.callTimeout(100);
    const stalled = RequestBody.create(new ReadableStream());
    await call('ok', stalled).execute().catch(say);
  },
  'web socket'() {
    builder.build().newWebSocket(request('socket'), {
      onMessage: (webSocket, message) => (say(message), webSocket.close(1000)),
      onClosed: () => say('closed'),
    });
  },
  'event source'() {
    EventSources.createFactory(builder.build()).newEventSource(request('events'), {
      onEvent: (_source, _id, _type, data) => say(data),
    });
  },
  async 'started server'() {
    const server = new MockWebServer();
    await server.start();
    await later(100);
    await server.close();
    say('closed');
  },
  async 'cache write'() {
    builder.cache(new Cache(directory, 1 << 20));
    await (await call('cacheable').execute()).body.string();
    process.on('exit', () =>
      say(
        readdirSync(directory)
          .map((it) => it.replace(/^[0-9a-f]{32}/, 'key'))
          .sort(),
      ),
    );
  },

  async 'idle connection'() {
    const client = builder.callTimeout(60_000).build();
    await (await client.newCall(request('ok')).execute({ signal: AbortSignal.timeout(60_000) })).body.string();
    say(client.connectionPool.idleConnectionCount());
  },
  async 'abandoned body'() {
    builder.callTimeout(60_000);
    say((await call('endless').execute()).code);
  },
  async 'half-read body'() {
    say(await (await call('endless').execute()).body.source().readUtf8(3));
  },
  async 'abandoned fetch body'() {
    say((await createFetch(builder.build())(`${url}endless`)).status);
  },
  async 'collected fetch body'() {
    const client = builder.build();
    say((await createFetch(client)(`${url}large`)).status);
    while (client.connectionPool.connectionCount() > client.connectionPool.idleConnectionCount()) {
      gc!();
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  },
  async 'collected body on its way to the cache'() {
    const cache = new Cache(directory, 1 << 20);
    builder.cache(cache);
    await call('cacheable')
      .execute()
      .then(() => {});
    while (cache.writeAbortCount() === 0) {
      gc!();
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    say(cache.writeAbortCount());
  },

  async 'failures that nobody awaits'() {
    const logged: string[] = [];
    Logger.getLogger('okhttp3.OkHttpClient').addHandler(({ thrown }) => logged.push((thrown as Error).message));
    process.on('exit', () => say(logged.sort()));
    const fail = (message: string) => () => Promise.reject(new Error(message));
    const raise = (message: string) => () => {
      throw new Error(message);
    };

    void (await call('broken').execute()).close();
    await call('broken').execute();
    await createFetch(builder.build())(`${url}broken`);
    (await call('broken').execute()).body.stream();
    call('ok').enqueue({ onResponse: (_, it) => it.close().then(fail('onResponse')), onFailure() {} });
    call('ok').enqueue({ onResponse() {}, onFailure: raise('onFailure') }, { signal: AbortSignal.abort() });

    const timedOut = call('endless');
    timedOut.timeout().timeout(50);
    timedOut.addEventListener({ canceled: raise('canceled') });
    await timedOut
      .execute()
      .then((it) => it.body.string())
      .catch(() => {});

    const cleanUpFails = new ReadableStream({ cancel: fail('cancel') });
    await call('ok', RequestBody.create(cleanUpFails))
      .execute({ signal: AbortSignal.timeout(20) })
      .catch(() => {});
  },
};

void scenarios[name]();
