import path from 'node:path';
import ts from 'typescript';
import tsconfig from '../../tsconfig.json';

export const ROOT = path.join(__dirname, '../..');

export interface EntryPoint {
  /** As it is imported: `@okhttp-ts/okhttp/tls`. */
  readonly name: string;
  /** What each exported name refers to, sorted by name. */
  readonly exports: ReadonlyMap<string, ts.Symbol>;
  /** The names that cannot be used as values, although their declarations could. */
  readonly typeOnly: ReadonlySet<string>;
}

/** The declaration files that the build emitted into `directory`, seen as a user's compiler sees them. */
export class Typings {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly entryPoints: readonly EntryPoint[];

  constructor(readonly directory: string) {
    const files = Object.entries(tsconfig.compilerOptions.paths).map(
      ([name, [source]]) => [name, path.join(directory, source.replace(/\.ts$/, '.d.ts'))] as const,
    );
    const publicFiles = files.filter(([name]) => !name.endsWith('/internal'));
    const { options } = ts.convertCompilerOptionsFromJson(tsconfig.compilerOptions, ROOT);
    this.program = ts.createProgram(
      publicFiles.map(([, file]) => file),
      {
        ...options,
        rootDir: undefined,
        skipLibCheck: false,
        types: ['node'],
        typeRoots: [path.join(ROOT, 'node_modules/@types')],
        paths: Object.fromEntries(files.map(([name, file]) => [name, [file]])),
      },
    );
    this.checker = this.program.getTypeChecker();
    this.entryPoints = publicFiles.map(([name, file]) => this.entryPoint(name, file));
  }

  /** Follows imports and re-exports to the declared symbol. */
  resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  isOurs(node: ts.Node): boolean {
    return !path.relative(this.directory, node.getSourceFile().fileName).startsWith('..');
  }

  private entryPoint(name: string, file: string): EntryPoint {
    const source = this.program.getSourceFile(file);
    if (source === undefined) throw new Error(`${file} is missing: run npm run build`);
    const symbols = this.checker.getExportsOfModule(this.checker.getSymbolAtLocation(source)!);
    symbols.sort((a, b) => (a.name < b.name ? -1 : 1));
    const typeOnly = symbols.filter(
      (it) => this.resolve(it).flags & ts.SymbolFlags.Value && it.declarations?.some(ts.isTypeOnlyExportDeclaration),
    );
    return {
      name,
      exports: new Map(symbols.map((it) => [it.name, this.resolve(it)])),
      typeOnly: new Set(typeOnly.map((it) => it.name)),
    };
  }
}
