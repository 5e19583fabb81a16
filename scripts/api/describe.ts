import ts from 'typescript';
import type { EntryPoint, Typings } from './typings';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The report of each entry point, by its name. A declaration appears in the first that exports it. */
export function describe(typings: Typings): Map<string, string> {
  const homes = new Map<ts.Symbol, string>();
  const describeEntryPoint = ({ name: entryPoint, exports, typeOnly }: EntryPoint): string => {
    const forwarded: string[] = [];
    const declared: string[] = [];
    for (const [name, symbol] of exports) {
      const home = homes.get(symbol);
      const keyword = typeOnly.has(name) ? 'export type' : 'export';
      if (home !== undefined) {
        forwarded.push(`${keyword} { ${name} } from '${home}';`);
        continue;
      }
      homes.set(symbol, entryPoint);
      const lines = (symbol.declarations ?? [])
        .filter((it) => !(typeOnly.has(name) && ts.isVariableDeclaration(it)))
        .map(print);
      if (name !== symbol.name) lines.push(`${keyword} { ${symbol.name} as ${name} };`);
      else if (typeOnly.has(name)) lines.push(`export type { ${name} };`);
      declared.push(lines.join('\n'));
    }
    const header = `// The public API of ${entryPoint}, written by \`npm run api\`.`;
    return `${[header, forwarded.join('\n'), ...declared].filter(Boolean).join('\n\n')}\n`;
  };
  return new Map(typings.entryPoints.map((it) => [it.name, describeEntryPoint(it)]));
}

function print(declaration: ts.Declaration): string {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return (
    printer
      .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
      // Private members may change freely, but a private constructor says what users cannot do.
      .replace(/^ +(#private|private (?!constructor\b)).*\n/gm, '')
      .replace(/^(export )?(declare )?/, '')
      .replace(/import\(["'][.@][^)]*\)\./g, '')
      .replace(/\[\n([^\]]*)\]/g, (_, elements: string) => `[${elements.trim().replace(/\s+/g, ' ')}]`)
      .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2))
  );
}
