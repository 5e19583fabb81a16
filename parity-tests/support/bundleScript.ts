import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(__dirname, '../..');

/**
 * Turns a TypeScript script into a file for plain `node`, which starts far sooner and smaller than
 * under ts-node. It uses either the packages' sources or their last build. Returns the file's path.
 */
export async function bundleScript(script: string, packages: 'sources' | 'built'): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [script],
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: packages === 'built' ? ['@okhttp-ts/*'] : [],
    write: false,
    logLevel: 'error',
  });
  const file = join(ROOT, '.build/scripts', packages, `${relative(ROOT, script)}.js`);
  mkdirSync(dirname(file), { recursive: true });
  // Another process may be running the previous copy.
  writeFileSync(`${file}.${process.pid}`, outputFiles[0].text);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}
