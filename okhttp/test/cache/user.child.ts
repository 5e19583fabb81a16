// A program with a cache. It never closes it. Arguments: the directory, its size, the origin, and what to do.
import { Cache } from '@okhttp-ts/okhttp';
import { churn, clientOf, fetchChecked, PATHS } from './origin';

async function main([directory, maxSize, origin, task]: string[]) {
  const client = clientOf(new Cache(directory, Number(maxSize)));
  if (task === 'once') {
    for (const path of PATHS) await fetchChecked(client, origin + path);
    return;
  }
  await fetchChecked(client, origin + PATHS[0], 'replace');
  console.log('started');
  const end = Date.now() + Number(task);
  console.log(await churn(client, origin, () => Date.now() < end));
}

void main(process.argv.slice(2));
