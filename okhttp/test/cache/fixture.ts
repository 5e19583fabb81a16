import { join } from 'node:path';
import { Cache } from '@okhttp-ts/okhttp';
import type { FileSystem } from '@okhttp-ts/okio';
import { buildSync } from 'esbuild';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { clientOf, fetchChecked, type MODES, type Origin, startOrigin } from './origin';

export const rule = new OkHttpClientTestRule();
export const temporaryDirectory = temporaryDirectories();
export let origin: Origin;

beforeAll(async () => void (origin = await startOrigin()));
afterAll(() => origin.close());

/** A cache with a client of its own. */
export function user(fileSystem: FileSystem, directory = '/cache', maxSize = Infinity) {
  const cache = new Cache(fileSystem, directory, maxSize);
  const client = clientOf(cache, rule.newClient());
  return {
    cache,
    client,
    fetch: (path: string, mode?: keyof typeof MODES) => fetchChecked(client, origin.url + path, mode),
    [Symbol.asyncDispose]: () => cache.close(),
  };
}

/** Bundles user.child.ts, which then starts several times faster than it does from source. */
export function buildChild() {
  const outfile = join(temporaryDirectory(), 'child.js');
  buildSync({
    entryPoints: [join(__dirname, 'user.child.ts')],
    bundle: true,
    platform: 'node',
    outfile,
    logLevel: 'error',
  });
  return outfile;
}
