// Opens the cache in the directory given, and prints what that cost.
import { Cache } from '@okhttp-ts/okhttp';

function cpuMillis() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function main(directory: string) {
  const cache = new Cache(directory, Infinity);
  const start = cpuMillis();
  let longestTurnMillis = 0;
  let last = { cpu: start, wall: performance.now() };
  let ticker = setImmediate(function tick() {
    // Wall time also counts other processes, and CPU time other threads. The turn took at most the lesser.
    const now = { cpu: cpuMillis(), wall: performance.now() };
    longestTurnMillis = Math.max(longestTurnMillis, Math.min(now.cpu - last.cpu, now.wall - last.wall));
    last = now;
    ticker = setImmediate(tick);
  });
  const size = await cache.size();
  await cache.close();
  clearImmediate(ticker);
  console.log(JSON.stringify({ size, cpuMillis: cpuMillis() - start, longestTurnMillis }));
}

void main(process.argv[2]);
