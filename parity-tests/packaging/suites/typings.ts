import path from 'node:path';
import ts from 'typescript';
import { CHECKOUT, tool } from '../checkout';
import { ENTRY_POINTS, EXAMPLE_OUTPUT, type Project } from '../Project';

const STRICT = {
  target: 'es2022',
  lib: ['es2022', 'esnext.disposable'],
  typeRoots: [path.join(CHECKOUT, 'node_modules/@types')],
  types: ['node'],
  strict: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: false,
};
const EVERY_ENTRY_POINT = ENTRY_POINTS.map((it, i) => `export * as entry${i} from '${it}';`).join('\n');

/** A TypeScript project that checks its libraries' typings too. */
export function testTypings(project: () => Project): void {
  async function compile(options: object, files: string[]) {
    for (const file of ['entries.mts', 'entries.cts']) project().write(file, EVERY_ENTRY_POINT);
    project().write('tsconfig.strict.json', JSON.stringify({ compilerOptions: { ...STRICT, ...options }, files }));
    expect(await project().run(tool('tsc'), '-p', 'tsconfig.strict.json')).toEqual({ stdout: '', stderr: '' });
  }

  test('a strict project compiles with node16 resolution, and runs', async () => {
    await compile({ module: 'node16', outDir: 'out' }, ['entries.mts', 'entries.cts', 'example.mts', 'example.cts']);
    for (const file of ['out/example.mjs', 'out/example.cjs'])
      expect(await project().node(file)).toEqual(EXAMPLE_OUTPUT);
  });

  test('a strict project compiles with bundler resolution, beside the DOM', async () => {
    const options = { module: 'esnext', moduleResolution: 'bundler', lib: [...STRICT.lib, 'dom'], noEmit: true };
    await compile(options, ['entries.mts', 'example.mts']);
  });
}

/** What the typings say, read through the compiler. */
export function testDeclarations(project: () => Project): void {
  let program: ts.Program;
  let entries: string;

  beforeAll(() => {
    project().write('entries.cts', EVERY_ENTRY_POINT);
    entries = path.join(project().directory, 'entries.cts');
    const { options } = ts.convertCompilerOptionsFromJson({ ...STRICT, module: 'node16' }, project().directory);
    program = ts.createProgram([entries], options);
  });

  test('nothing that an entry point reaches is `any`', () => {
    const files = program.getSourceFiles().filter((it) => it.fileName.includes('/node_modules/@okhttp-ts/'));
    const found: string[] = [];
    const visit = (node: ts.Node): void => {
      if (node.kind === ts.SyntaxKind.AnyKeyword)
        found.push(`${node.getSourceFile().fileName}: ${node.parent.getText()}`);
      node.forEachChild(visit);
    };
    program.getTypeChecker(); // Links each node to its parent.
    files.forEach(visit);
    expect(files.length).toBeGreaterThan(100);
    expect(found).toEqual([]);
  });

  test('each entry point declares exactly the values that it exports', async () => {
    const checker = program.getTypeChecker();
    const module = checker.getSymbolAtLocation(program.getSourceFile(entries)!)!;
    const declared = checker.getExportsOfModule(module).map((entry) =>
      checker
        .getTypeOfSymbol(entry)
        .getProperties()
        .map((it) => it.name)
        .sort(),
    );

    const script = `JSON.stringify(${JSON.stringify(ENTRY_POINTS)}.map((it) => Object.keys(require(it)).sort()))`;
    expect(JSON.parse((await project().node('--print', project().rename(script))).stdout)).toEqual(declared);
  });
}
