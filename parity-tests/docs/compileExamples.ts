// Type-checks the ```ts blocks of every page, each as an ES module of one program, and prints the
// errors as JSON. It has a process of its own because the compiler is several times slower under Jest.
import { join, posix } from 'node:path';
import ts from 'typescript';
import manifest from '../../package.json';
import tsconfig from '../../tsconfig.json';
import { allPages, PACKAGES, Page, ROOT } from './pages';

/** The errors of each page that has examples, by the page's name. */
export type Errors = Record<string, string[]>;

/** The root package's entry points, which forward to those of the three packages. */
function rootPaths(paths: Record<string, string[]>): Record<string, string[]> {
  const subpaths = Object.keys(manifest.exports).filter((it) => it !== './package.json');
  return Object.fromEntries(
    subpaths.map((subpath) => [
      posix.join(manifest.name, subpath),
      paths[posix.join('@okhttp-ts', PACKAGES.includes(subpath.split('/')[1]) ? '' : 'okhttp', subpath)],
    ]),
  );
}

function compile(pages: Page[]): Errors {
  const examples = new Map(
    pages.flatMap(({ name, blocks }) =>
      blocks
        .filter(({ language }) => language === 'ts' || language === 'typescript')
        .map((block) => [join(ROOT, `${name}.${block.line}.mts`).replaceAll('\\', '/'), { name, ...block }] as const),
    ),
  );

  const { paths } = tsconfig.compilerOptions;
  const json = { ...tsconfig.compilerOptions, types: ['node'], paths: { ...paths, ...rootPaths(paths) } };
  const { options } = ts.parseJsonConfigFileContent({ compilerOptions: json, files: [] }, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.readFile = (file) => examples.get(file)?.code ?? ts.sys.readFile(file);
  const program = ts.createProgram([...examples.keys()], options, host);

  const errors: Errors = {};
  for (const [file, { name, line }] of examples) {
    const source = program.getSourceFile(file)!;
    errors[name] ??= [];
    for (const it of [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]) {
      const at = line + source.getLineAndCharacterOfPosition(it.start ?? 0).line;
      errors[name].push(`${name}:${at}: ${ts.flattenDiagnosticMessageText(it.messageText, ' ')}`);
    }
  }
  return errors;
}

// A page that is given as the argument is checked too, under the name `extra.md`.
const extra = process.argv.slice(2).map((text) => new Page('extra.md', text));
console.log(JSON.stringify(compile([...allPages(), ...extra])));
