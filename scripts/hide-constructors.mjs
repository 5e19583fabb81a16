// `stripInternal` removes an internal constructor from the typings, which leaves its class looking as if
// `new Headers()` worked. This declares a constructor that users cannot call in its place.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** Mends the declaration files under `typings`, whose sources are at the same paths under `root`. */
export function hideConstructors(root, typings) {
  for (const name of fs.readdirSync(typings, { recursive: true }).filter((it) => it.endsWith('.d.ts'))) {
    const source = fs.readFileSync(path.join(root, name.replace(/\.d\.ts$/, '.ts')), 'utf8');
    if (!source.includes('@internal')) continue;
    const constructed = new Set(classes(source).flatMap((it) => (it.hasConstructor ? [it.name] : [])));

    const file = path.join(typings, name);
    let text = fs.readFileSync(file, 'utf8');
    for (const { name, hasConstructor, start } of classes(text).reverse()) {
      if (hasConstructor || !constructed.has(name)) continue;
      text = `${text.slice(0, start)}\n    protected constructor();${text.slice(start)}`;
    }
    fs.writeFileSync(file, text);
  }
}

function classes(text) {
  const within = (statements, prefix) =>
    statements.flatMap((node) => {
      const name = `${prefix}.${node.name?.text}`;
      if (ts.isModuleDeclaration(node)) return within(node.body.statements, name);
      if (!ts.isClassDeclaration(node)) return [];
      return [{ name, hasConstructor: node.members.some(ts.isConstructorDeclaration), start: node.members.pos }];
    });
  return within(ts.createSourceFile('classes.ts', text, ts.ScriptTarget.Latest).statements, '');
}
