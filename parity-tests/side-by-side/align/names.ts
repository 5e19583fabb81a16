import type { Member } from '../outline/Outline';

/** The names that the porting rules allow for a member of upstream's, the likeliest first. */
export function namesInPort({ kind, name, javaName }: Member): string[] {
  const names = javaName === undefined ? [name, `_${name}`] : [javaName, name, `_${name}`];
  if (kind === 'property') {
    // Kotlin tells a backing field from its property by an affix.
    const plain = name.replace(/^[-_]|(_|Var|Field)$/g, '');
    const constant = name.replace(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase();
    names.push(`get${name[0].toUpperCase()}${name.slice(1)}`, `_${plain}`, plain, constant);
  }
  if (kind === 'function') {
    // A factory that is named like a class, and the getter of a Java interface.
    names.push(name.replace(/^(?:get(?=[A-Z]))?(.)/, (_, first: string) => first.toLowerCase()));
    if (name === 'iterator') names.push('[Symbol.iterator]');
  }
  return [...new Set(names)];
}
