// Measures the CPU time of a call as one dimension grows, in a process of its own, and prints it in microseconds.
import { ConnectionPool, OkHttpClient, Request, type Response } from '@okhttp-ts/okhttp';
import { SMALL_TEXT } from './content';

const CALLS = 30_000;
const [dimension, sizeText, origin] = process.argv.slice(2);
const size = Number(sizeText);

// Every connection is kept, so that what is measured is calls and not connecting.
const client = new OkHttpClient.Builder()
  .connectionPool(new ConnectionPool(20_000))
  .dns(() => ['127.0.0.1'])
  .build();

async function read(response: Response): Promise<void> {
  if ((await response.body.string()) !== SMALL_TEXT) throw new Error('Wrong body');
}

const newCall = (url: string) => client.newCall(new Request({ url: `${url}/small` }));
const times = (count: number, start: (i: number) => Promise<void>) =>
  Promise.all(Array.from({ length: count }, (_, i) => start(i)));

/** Each makes `size` calls. */
const batches: Record<string, () => Promise<unknown>> = {
  queued: () =>
    times(
      size,
      () =>
        new Promise((resolve, reject) => {
          newCall(origin).enqueue({
            onResponse: (_call, response) => read(response).then(resolve, reject),
            onFailure: (_call, e) => reject(e),
          });
        }),
    ),
  concurrent: () => times(size, async () => read(await newCall(origin).execute())),
  hosts: () =>
    times(10, async (first) => {
      for (let i = first; i < size; i += 10)
        await read(await newCall(origin.replace('127.0.0.1', `host${i}.test`)).execute());
    }),
};

async function run(): Promise<number> {
  const before = process.cpuUsage();
  for (let calls = 0; calls < CALLS; calls += size) await batches[dimension]();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / CALLS;
}

void run().then(run).then(console.log);
