// Moves one huge body, and prints its size and this process's peak RSS.
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { OkHttpClient, Protocol, Request, RequestBody } from '@okhttp-ts/okhttp';
import { createFetch } from '@okhttp-ts/okhttp/node';
import { peakRss } from '../../../parity-tests/support/peakRss';

const [name, protocol, url] = process.argv.slice(2);
const client = new OkHttpClient.Builder()
  .protocols([protocol === 'h2' ? Protocol.H2_PRIOR_KNOWLEDGE : Protocol.HTTP_1_1])
  .readTimeout(60_000)
  .writeTimeout(60_000)
  .build();
const call = async (path: string, body?: RequestBody) =>
  (await client.newCall(new Request({ url: url + path, body })).execute()).body;

/** Fresh chunks, so that any that are held on to show in the RSS. */
function* twoGibibytes() {
  for (let i = 0; i < 32 * 1024; i++) yield Buffer.alloc(64 * 1024, i);
}

let total = 0;
/** The long first pause is time enough for a client without backpressure to fill its memory. */
function consumeSlowly(chunk: Uint8Array): Promise<void> | undefined {
  const before = total;
  total += chunk.length;
  if (before === 0) return sleep(1_500);
  if (Math.floor(before / 2 ** 24) !== Math.floor(total / 2 ** 24)) return sleep(5);
}

async function consume(chunks: AsyncIterable<Uint8Array>): Promise<number> {
  for await (const chunk of chunks) await consumeSlowly(chunk);
  return total;
}

const scenarios: Record<string, () => Promise<unknown>> = {
  upload: async () => (await call('sink', RequestBody.create(Readable.from(twoGibibytes())))).json(),
  async 'upload with fetch'() {
    const body = Readable.from(twoGibibytes());
    return (await createFetch(client)(`${url}sink`, { method: 'POST', body, duplex: 'half' })).json();
  },
  download: async () => consume(await call('large')),
  async 'download to a Writable'() {
    const write = (chunk: Uint8Array, _: unknown, done: () => void) =>
      void Promise.resolve(consumeSlowly(chunk)).then(() => done());
    await pipeline((await call('large')).byteStream(), new Writable({ write }));
    return total;
  },
  'download with fetch': async () => consume((await createFetch(client)(`${url}large`)).body!),
  gzip: async () => consume(await call('gzip')),
  'gzip with fetch': async () => consume((await createFetch(client)(`${url}gzip`)).body!),
  'gzip as a string': async () => (await call('gzip')).string().catch((e) => e.message),
  'gzip as text with fetch': async () => (await createFetch(client)(`${url}gzip`)).text().catch((e) => e.cause.message),
};

void scenarios[name]().then((result) => console.log(JSON.stringify({ result, rss: peakRss() })));
