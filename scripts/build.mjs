// Builds each package into its dist/: CommonJS chunks that its entry points share, and typings.
// A few large files load several times faster than one for each class. `--no-types` skips tsc.
import { transform } from '@swc/core';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { rollup } from 'rollup';
import swcOptions from './swc-options.js';

const require = createRequire(import.meta.url);
const root = path.dirname(require.resolve('../package.json'));
const packages = ['okio', 'okhttp', 'mockwebserver'];
const withTypes = !process.argv.includes('--no-types');

const typescript = {
  name: 'typescript',
  resolveId: (id, importer) => (importer ? `${path.resolve(path.dirname(importer), id)}.ts` : null),
  transform: (code, filename) =>
    transform(code, {
      ...swcOptions,
      filename,
      minify: false,
      jsc: { ...swcOptions.jsc, minify: { format: { comments: false } } },
    }),
};

async function bundle(name) {
  const manifest = require(`../${name}/package.json`);
  const outputs = [...Object.values(manifest.exports).map((it) => it.default), ...Object.values(manifest.bin ?? {})];
  const entries = outputs.filter(Boolean).map((file) => path.basename(file, '.js'));
  const build = await rollup({
    input: Object.fromEntries(entries.map((entry) => [entry, path.join(root, name, 'src', `${entry}.ts`)])),
    external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
    plugins: [typescript],
    onwarn(warning) {
      if (!['CIRCULAR_DEPENDENCY', 'EMPTY_BUNDLE'].includes(warning.code)) console.warn(warning.message);
    },
  });
  const { output } = await build.generate({
    format: 'cjs',
    chunkFileNames: 'chunks/[name].js',
    dynamicImportInCjs: false,
    externalLiveBindings: false,
    minifyInternalExports: false,
    interop: (id) => (id?.startsWith('node:') ? 'esModule' : 'auto'),
    generatedCode: { preset: 'es2015', symbols: false },
  });

  const dist = path.join(root, name, 'dist');
  for (const stale of withTypes ? [dist] : [path.join(dist, 'chunks')])
    fs.rmSync(stale, { recursive: true, force: true });
  fs.mkdirSync(path.join(dist, 'chunks'), { recursive: true });
  for (const { fileName, code } of output) {
    fs.writeFileSync(path.join(dist, fileName), code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  }
  if (withTypes) fs.cpSync(path.join(root, '.build/types', name, 'src'), path.join(dist, 'types'), { recursive: true });
  for (const file of ['LICENSE', 'NOTICE']) fs.copyFileSync(path.join(root, file), path.join(root, name, file));
}

if (withTypes) {
  fs.rmSync(path.join(root, '.build/types'), { recursive: true, force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: ['ignore', 2, 2] });
}
for (const name of packages) await bundle(name);
