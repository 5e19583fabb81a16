// Runs a soak's calls in rounds, and after each round checks that everything was given back. `run.ts` starts it.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Cache, ConnectionPool, InetAddress, Level, Logger, OkHttpClient, Protocol, Proxy } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { type Outcome, SoakCall } from './call';
import { planOf } from './plan';
import type { ServerSetup, ServerState } from './server';

export interface SoakOptions {
  serverScript: string;
  seed: number;
  first: number;
  calls: number;
  concurrency: number;
  maxSeconds: number;
}

const ROUND_SIZE = 4_000;
const PATIENCE_MILLIS = 45_000;
/** Time for twenty retries, each with a TLS handshake, on a machine that is busy with other work. */
const CALL_PATIENCE_MILLIS = 120_000;
const MAX_PROBLEMS = 10;
/** What compiled code and bounded caches may add to the heap after the first round. */
const HEAP_ALLOWANCE = 6e6;

const options: SoakOptions = JSON.parse(process.argv[2]);
const problems: string[] = [];
const outcomes: Record<Outcome, number> = { complete: 0, left: 0, abandoned: 0, aborted: 0, failed: 0 };
const blame = (call: SoakCall, what: unknown) =>
  problems.push(`${inspect(what)}\n  in ${JSON.stringify(call.plan)}\n  after ${call.trace.join(' ')}`);

process.on('unhandledRejection', (e) => problems.push(`unhandled rejection: ${inspect(e)}`));
process.on('warning', (e) => problems.push(`warning: ${inspect(e)}`));
Logger.getLogger('okhttp3.OkHttpClient').addHandler(({ level, message, thrown }) => {
  // Abandoned bodies are meant to be reported.
  if (level !== Level.WARNING || !message.includes('was leaked'))
    problems.push(`logged: ${message} ${inspect(thrown)}`);
});

async function ask(server: ChildProcess, message: ServerSetup | 'state'): Promise<ServerState> {
  server.send(message);
  return (await once(server, 'message'))[0];
}

/** Each open descriptor, with its target on Linux. Windows lists none. */
function openDescriptors(): string[] {
  return (existsSync('/dev/fd') ? readdirSync('/dev/fd') : []).map((fd) => {
    try {
      return readlinkSync(`/dev/fd/${fd}`);
    } catch {
      return 'unknown';
    }
  });
}

async function until(condition: () => boolean | Promise<boolean>): Promise<boolean> {
  for (let pause = 50; pause < PATIENCE_MILLIS / 3; await sleep((pause *= 1.5))) {
    if (await condition()) return true;
  }
  return false;
}

async function runRound(from: number, to: number, newCall: (id: number) => SoakCall): Promise<void> {
  const settled: SoakCall[] = [];
  const worker = async () => {
    while (from < to && problems.length < MAX_PROBLEMS) {
      const call = newCall(from++);
      let watchdog: NodeJS.Timeout | undefined;
      const hung = new Promise<never>(
        (_, reject) => (watchdog = setTimeout(reject, CALL_PATIENCE_MILLIS, 'the call never settled')),
      );
      try {
        const outcome = await Promise.race([call.run(), hung]);
        outcomes[outcome]++;
        if (outcome !== 'abandoned') settled.push(call);
      } catch (e) {
        blame(call, e);
      } finally {
        clearTimeout(watchdog);
      }
    }
  };
  await Promise.all(Array.from({ length: options.concurrency }, worker));

  await until(() => settled.every((call) => call.ended));
  for (const call of settled) {
    try {
      call.verify();
    } catch (e) {
      blame(call, e);
    }
  }
}

async function soak(server: ChildProcess, cache: Cache): Promise<void> {
  const held = new HeldCertificate.Builder().addSubjectAlternativeName('localhost').build();
  const trust = new HandshakeCertificates.Builder().addTrustedCertificate(held.certificate).build();
  const { seed, first, calls } = options;
  const { ports } = await ask(server, { seed, key: held.privateKeyPkcs8Pem(), cert: held.certificatePem() });

  const pool = new ConnectionPool(64, 500);
  const loopback = [InetAddress.parse('127.0.0.1')!];
  const client = new OkHttpClient.Builder()
    .connectionPool(pool)
    .proxy(Proxy.NO_PROXY)
    .dns(async () => loopback)
    .sslSocketFactory(trust.sslSocketFactory(), trust.trustManager)
    .connectTimeout(30_000)
    .build();
  client.dispatcher.maxRequestsPerHost = Math.ceil(options.concurrency / 4);
  const newCall = (id: number) => {
    const plan = planOf(seed, id);
    const builder = client.newBuilder();
    if (plan.origin === 'h2') builder.protocols([Protocol.H2_PRIOR_KNOWLEDGE]);
    if (plan.reply === 'cacheable') builder.cache(cache);
    const port = ports[(plan.calm ? 'calm-' : '') + plan.origin];
    return new SoakCall(plan, builder.build(), `${plan.origin.endsWith('tls') ? 'https' : 'http'}://localhost:${port}`);
  };

  await cache.initialize();
  const descriptors = openDescriptors().length;
  const started = Date.now();
  const seconds = () => (Date.now() - started) / 1000;
  let baseline: number | null = null;
  for (let done = 0; done < calls && problems.length === 0;) {
    const count = Math.min(ROUND_SIZE, calls - done);
    await runRound(first + done, first + (done += count), newCall);

    let open = {};
    const quiet = await until(async () => {
      gc!();
      pool.evictAll();
      const { sockets } = await ask(server, 'state');
      const running = client.dispatcher.runningCallsCount() + client.dispatcher.queuedCallsCount();
      open = {
        sockets,
        running,
        connections: pool.connectionCount(),
        descriptors: openDescriptors().length - descriptors,
      };
      return Object.values(open).every((it) => it === 0);
    });
    if (!quiet) problems.push(`still open after ${done} calls: ${inspect(open)}, among ${openDescriptors().join(' ')}`);
    problems.push(...(await ask(server, 'state')).problems);

    gc!();
    const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
    const heap = heapUsed + arrayBuffers;
    if (heap - (baseline ??= heap) > HEAP_ALLOWANCE) problems.push(`the heap grew from ${baseline} to ${heap} bytes`);
    if (done < calls && seconds() > options.maxSeconds) problems.push(`out of time after ${done} calls`);
    if (done === count || done % 20_000 === 0 || done === calls) {
      const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
      console.log(
        `${done} calls in ${seconds().toFixed(0)} s: heap ${megabytes(heap)}, RSS ${megabytes(rss)}, open ${inspect(open)}`,
      );
    }
  }
}

async function main(): Promise<void> {
  const server = fork(options.serverScript, { execArgv: [] });
  const directory = mkdtempSync(join(tmpdir(), 'okhttp-ts-soak-'));
  const serverDied = once(server, 'exit').then(() => Promise.reject(new Error('the server died')));
  try {
    await using cache = new Cache(directory, 2e6);
    await Promise.race([soak(server, cache), serverDied]);
  } catch (e) {
    problems.unshift(inspect(e));
  } finally {
    server.kill();
    rmSync(directory, { recursive: true, force: true });
  }

  console.log(`seed ${options.seed}: ${inspect(outcomes, { breakLength: Infinity })}, ${problems.length} problems`);
  for (const problem of problems.slice(0, MAX_PROBLEMS)) console.error(problem);
  // After a clean run the process has to end by itself.
  if (problems.length > 0) process.exit(1);
}

void main();
