// Builds each package into its dist/: CommonJS chunks that its entry points share, and typings.
// A few large files load several times faster than one for each class.
// `--no-types` skips tsc, and `--if-stale` skips everything if no source has changed.
import { transform } from '@swc/core';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { rollup } from 'rollup';
import { parseAst } from 'rollup/parseAst';
import swcOptions from './swc-options.js';

const require = createRequire(import.meta.url);
const root = path.dirname(require.resolve('../package.json'));
const packages = ['okio', 'okhttp', 'mockwebserver'];
const withTypes = !process.argv.includes('--no-types');

const typescript = {
  name: 'typescript',
  resolveId: (id, importer) => (importer ? `${path.resolve(path.dirname(importer), id)}.ts` : null),
  async transform(source, filename) {
    const jsc = { ...swcOptions.jsc, minify: { format: { comments: false } } };
    const { code } = await transform(source, { ...swcOptions, filename, jsc });
    return { code: lazyRequiresAsChunks(namespacesAsConstants(code)), map: null };
  },
  renderDynamicImport: () => ({ left: 'require(', right: ')' }),
};

/** swc declares a namespace with a `var` after its body, which Rollup would turn into a reset. */
function namespacesAsConstants(code) {
  const declarations = [];
  const rest = code
    .replace(/^(export )?var (\w+);$/gm, (_, exported = '', name) => {
      declarations.push(`${exported}const ${name} = {};\n`);
      return '';
    })
    .replace(/^\}\)\((\w+) \|\| \(\1 = \{\}\)\);$/gm, '})($1);');
  return declarations.join('') + rest;
}

/** Rollup gives a dynamic import a chunk of its own, and `renderDynamicImport` makes it synchronous again. */
function lazyRequiresAsChunks(code) {
  return code.replace(/\brequire\('\./g, "import('.");
}

/** One wider character would make V8 decode, store and scan a whole file as UTF-16. */
function asAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Four spaces to a level would be a sixth of what V8 has to scan on import. A template's lines are data, and stay. */
function withTabs(code) {
  const templates = [];
  const visit = (node) => {
    if (node?.type === 'TemplateElement') templates.push(node);
    else if (typeof node === 'object' && node !== null) Object.values(node).forEach(visit);
  };
  visit(parseAst(code));
  const isData = (at) => templates.some(({ start, end }) => start < at && at < end);
  return code.replace(/^(?: {4})+/gm, (indent, at) => (isData(at) ? indent : '\t'.repeat(indent.length / 4)));
}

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
    // All that the main entry point loads at once is one file.
    manualChunks: { core: [path.join(root, name, 'src/index.ts')] },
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
    if (/require\('[^']+'\)\.then\(/.test(code))
      throw new Error(`${fileName} lazily requires a module that is also imported`);
    fs.writeFileSync(path.join(dist, fileName), withTabs(asAscii(code)), {
      mode: code.startsWith('#!') ? 0o755 : 0o644,
    });
  }
  if (withTypes) fs.cpSync(path.join(root, '.build/types', name, 'src'), path.join(dist, 'types'), { recursive: true });
  for (const file of ['LICENSE', 'NOTICE']) fs.copyFileSync(path.join(root, file), path.join(root, name, file));
}

/** The root package only forwards to the three that it bundles. */
function writeRootEntries() {
  const write = (file, text, mode) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), `${text}\n`, { mode });
  };
  const { exports, bin } = require('../package.json');
  for (const [subpath, { types, default: code }] of Object.entries(exports)) {
    if (types === undefined) continue;
    const target = path.posix.join('@okhttp-ts', packages.includes(subpath.split('/')[1]) ? '' : 'okhttp', subpath);
    write(code, `module.exports = require('${target}');`);
    write(types, `export * from '${target}';`);
  }
  const okcurl = "require.resolve('@okhttp-ts/okhttp').replace(/index\\.js$/, 'okcurl.js')";
  write(bin.okcurl, `#!/usr/bin/env node\nrequire(${okcurl});`, 0o755);
}

function isStale() {
  const modified = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = packages.flatMap((name) => [
    `${name}/package.json`,
    `${name}/src`,
    ...fs.readdirSync(path.join(root, name, 'src'), { recursive: true }).map((file) => `${name}/src/${file}`),
  ]);
  const settings = [
    'package.json',
    'tsconfig.json',
    'tsconfig.build.json',
    'scripts/build.mjs',
    'scripts/swc-options.js',
  ];
  const outputs = ['dist/index.js', ...packages.map((name) => `${name}/dist/types/index.d.ts`)];
  const built = Math.min(...outputs.map(modified));
  return [...sources, ...settings].some((file) => modified(file) >= built);
}

if (!process.argv.includes('--if-stale') || isStale()) {
  if (withTypes) {
    fs.rmSync(path.join(root, '.build/types'), { recursive: true, force: true });
    const tsc = require.resolve('typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: ['ignore', 2, 2] });
    const { hideConstructors } = await import('./hide-constructors.mjs');
    hideConstructors(root, path.join(root, '.build/types'));
  }
  for (const name of packages) await bundle(name);
  writeRootEntries();
}
