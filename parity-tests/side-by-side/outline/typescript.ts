import ts from 'typescript';
import { type Member, qualifiedName, SourceFile } from './Outline';

/** Finds the declarations of a TypeScript file. A class, interface, namespace and constant of one name are one type. */
export function outlineTypeScript(path: string, text: string): SourceFile {
  text = text.replaceAll('\r\n', '\n');
  return new SourceFile('typescript', path, text, new Outliner(path, text).run());
}

interface Place {
  parent: Member | null;
  scope: string;
}

class Outliner {
  private readonly file: ts.SourceFile;
  private readonly members: Member[] = [];

  constructor(path: string, text: string) {
    this.file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  }

  run() {
    const last = this.file.statements.findLast(ts.isImportDeclaration);
    this.readStatements(this.file.statements, { parent: null, scope: '' });
    return { members: this.members, preamble: last === undefined ? 0 : this.lineOf(last.end) + 1 };
  }

  private readStatements(statements: readonly ts.Statement[], place: Place): void {
    const isStatic = place.parent !== null;
    for (const node of statements) {
      if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
        this.readMembers(node.members, this.addType(node, node.name?.text ?? 'default', node.members, place));
      } else if (ts.isModuleDeclaration(node) && node.body !== undefined && ts.isModuleBlock(node.body)) {
        const { statements } = node.body;
        this.readStatements(statements, this.addType(node, node.name.text, statements, place));
      } else if (ts.isTypeAliasDeclaration(node) || ts.isEnumDeclaration(node)) {
        this.add('type', node.name.text, node, place, false);
      } else if (ts.isFunctionDeclaration(node)) {
        this.add('function', node.name?.text ?? 'default', node, place, isStatic);
      } else if (ts.isVariableStatement(node)) {
        for (const { name, initializer } of node.declarationList.declarations) {
          const body = initializer && objectBody(initializer);
          if (body?.length) this.readMembers(body, this.addType(node, name.getText(), body, place));
          else this.addValue(name.getText(), node, initializer, place, isStatic);
        }
      }
    }
  }

  private readMembers(nodes: readonly (ts.ClassElement | ts.TypeElement | ts.ObjectLiteralElement)[], place: Place) {
    for (const node of nodes) {
      const name = node.name?.getText().replace(/^['#]|'$/g, '');
      const isStatic = has(node, ts.SyntaxKind.StaticKeyword);
      if (ts.isConstructorDeclaration(node)) {
        this.add('constructor', 'constructor', node, place, false);
        for (const parameter of node.parameters) {
          if (!ts.isParameterPropertyDeclaration(parameter, node)) continue;
          this.add('property', parameter.name.getText(), parameter, place, false).isField = true;
        }
      } else if (ts.isClassStaticBlockDeclaration(node)) {
        this.add('constructor', 'init', node, place, true);
      } else if (name === undefined) {
        continue;
      } else if (ts.isMethodDeclaration(node) || ts.isMethodSignature(node)) {
        this.add('function', name, node, place, isStatic);
      } else if (ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) {
        this.addValue(name, node, node.initializer, place, isStatic);
      } else {
        this.add('property', name, node, place, isStatic);
      }
    }
  }

  private addType(node: ts.Node, name: string, body: ts.NodeArray<ts.Node>, place: Place): Place {
    let type = this.members.find((it) => it.kind === 'type' && it.parent === place.parent && it.name === name);
    if (type === undefined) {
      type = this.add('type', name, node, place, false);
      if (body.length > 0) type.last = this.lineOf(body.pos);
    }
    return { parent: type, scope: `${qualifiedName(type)}@${node.pos}` };
  }

  private addValue(name: string, node: ts.Node, value: ts.Expression | undefined, place: Place, isStatic: boolean) {
    if (value !== undefined && ts.isFunctionLike(value)) this.add('function', name, node, place, isStatic);
    else this.add('property', name, node, place, isStatic).isField = !has(node, ts.SyntaxKind.AbstractKeyword);
  }

  private add(kind: Member['kind'], name: string, node: ts.Node, { parent, scope }: Place, isStatic: boolean): Member {
    const last = this.lineOf(node.end);
    // Overload signatures are one member with their implementation, as a getter is with its setter.
    const previous = this.members.at(-1);
    if (
      previous?.scope === scope &&
      previous.name === name &&
      previous.kind === kind &&
      previous.isStatic === isStatic
    ) {
      previous.last = last;
      return previous;
    }
    const isHidden =
      has(node, ts.SyntaxKind.PrivateKeyword) ||
      ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'internal') ||
      (ts.isStatement(node) && !has(node, ts.SyntaxKind.ExportKeyword));
    const isPublic = !isHidden && (parent?.isPublic ?? true);
    const member = { kind, name, parent, scope, first: this.lineOf(node.getStart()), last, isStatic, isPublic };
    this.members.push(member);
    return member;
  }

  private lineOf(position: number): number {
    return this.file.getLineAndCharacterOfPosition(position).line;
  }
}

/** The members of a constant that stands for a Kotlin `object`. */
function objectBody(node: ts.Expression): ts.NodeArray<ts.ObjectLiteralElement | ts.ClassElement> | undefined {
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isClassExpression(node)) return node.members;
  if (ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze') return objectBody(node.arguments[0]);
  const isWrapper =
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isNewExpression(node);
  return isWrapper ? objectBody(node.expression) : undefined;
}

function has(node: ts.Node, modifier: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((it) => it.kind === modifier) ?? false);
}
