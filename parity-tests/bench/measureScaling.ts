// Measures the cost of a call at one size, in a process of its own, and prints it.
import type { Interceptor } from '@okhttp-ts/okhttp';
import fs from 'node:fs';
import { CLIENTS } from './clients';
import { SMALL_TEXT } from './content';
import { countExecutedCode } from './executedCode';
import type { Series } from './scaling';
import { TurnClock } from './turns';

const CALLS = 30_000;
const CALLS_PER_TURN = 10_000;
const clock = new TurnClock();
const [json, sizeText, origin] = process.argv.slice(2);
const { dimension, meter, held, control } = JSON.parse(json) as Series;
const size = Number(sizeText);

function cpuMeter(): () => number {
  let last = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(last);
    last = process.cpuUsage();
    return user + system;
  };
}

const lap = meter === 'code' ? countExecutedCode() : cpuMeter();
const { ConnectionPool, OkHttpClient, Request } = require('@okhttp-ts/okhttp') as typeof import('@okhttp-ts/okhttp');

// Every connection is kept, so that what is measured is calls and not connecting.
const builder = new OkHttpClient.Builder().connectionPool(new ConnectionPool(20_000)).dns(() => ['127.0.0.1']);
let client = builder.build();

/** Lets calls through when `size` of them have gathered. */
function barrier(): Interceptor['intercept'] {
  const waiting: (() => void)[] = [];
  return async (chain) => {
    await new Promise<void>((resolve) => {
      if (waiting.push(resolve) === size) for (const go of waiting.splice(0)) go();
    });
    return chain.proceed(chain.request());
  };
}

const newCall = (url: string) => client.newCall(new Request({ url }));
const execute = async (url: string) => (await newCall(url).execute()).body.string();
const enqueue = (url: string) =>
  new Promise<string>((resolve, reject) => {
    newCall(url).enqueue({
      onResponse: (_call, response) => response.body.string().then(resolve, reject),
      onFailure: (_call, e) => reject(e),
    });
  });

function check(text: string): void {
  if (text !== SMALL_TEXT) throw new Error('Wrong body');
}

const times = (count: number, start: (i: number) => Promise<void>) =>
  Promise.all(Array.from({ length: count }, (_, i) => start(i)));

/** Returns a function that makes `size` calls. */
async function prepare(): Promise<() => Promise<unknown>> {
  const url = `${origin}/small`;
  // Calls that find no connection each open one, and only then learn that they could share it.
  check(await execute(url));
  if (held) client = builder.addNetworkInterceptor(barrier()).build();
  if (dimension === 'queued') return () => times(size, () => enqueue(url).then(check));
  if (dimension === 'hosts') {
    const urls = Array.from({ length: size }, (_, i) => url.replace('127.0.0.1', `host${i}.test`));
    return () =>
      times(10, async (first) => {
        for (let i = first; i < size; i += 10) check(await execute(urls[i]));
      });
  }
  const get = control
    ? (await CLIENTS[control]({ origin, http2: false, cacheDirectory: null, connections: size })).getText!
    : execute;
  return () => times(size, () => get(url).then(check));
}

async function run(batch: () => Promise<unknown>): Promise<number> {
  for (let calls = 0; calls < CALLS; calls += size) {
    await batch();
    // Turns of the same number of calls keep the sizes in step.
    if ((calls + size) % CALLS_PER_TURN === 0) clock.endTurn();
  }
  return lap() / CALLS;
}

void prepare().then(async (batch) => {
  await run(batch);
  fs.writeSync(1, String(await run(batch)));
  process.exit(0);
});
