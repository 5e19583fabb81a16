import path from 'node:path';
import ts from 'typescript';
import type { Typings } from './typings';

/** What should not be in a public API: `any`, a type that users cannot import, and an export with no comment. */
export function findFaults(typings: Typings): string[] {
  const { checker, program } = typings;
  const exported = new Set(typings.entryPoints.flatMap((it) => [...it.exports.values()]));
  const faults = new Set<string>();
  const report = (node: ts.Node, text: string): void => {
    faults.add(`${path.relative(typings.directory, node.getSourceFile().fileName)}: ${text}`);
  };

  const isImportable = (symbol: ts.Symbol): boolean =>
    exported.has(symbol) || !symbol.declarations?.some((it) => typings.isOurs(it) && isTopLevel(it));

  const visit = (node: ts.Node, owner: string): void => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) report(node, `${owner} uses any`);
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol !== undefined && !isImportable(typings.resolve(symbol))) {
      report(node, `${owner} mentions ${symbol.name}, which no entry point exports`);
    }
    node.forEachChild((child) => visit(child, owner));
  };

  for (const symbol of exported) {
    const declarations = symbol.declarations ?? [];
    for (const declaration of declarations) visit(declaration, symbol.name);
    if (!declarations.some((it) => ts.getJSDocCommentsAndTags(it).length > 0)) {
      report(declarations[0], `${symbol.name} has no comment`);
    }
  }

  // Removing an internal member can leave behind a declaration that no longer compiles.
  for (const source of program.getSourceFiles().filter((it) => typings.isOurs(it))) {
    for (const { messageText } of program.getSemanticDiagnostics(source)) {
      report(source, ts.flattenDiagnosticMessageText(messageText, ' '));
    }
  }
  return [...faults];
}

function isTopLevel(declaration: ts.Declaration): boolean {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return statement.parent !== undefined && ts.isSourceFile(statement.parent);
}
