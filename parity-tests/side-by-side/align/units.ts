import type { SourceFile } from '../outline/Outline';

/** The files that are shown together: one of the port's, and all that it stands for. Either side may be empty. */
export interface Unit {
  /** Such as `okhttp3.internal.http2.Hpack`. */
  id: string;
  /** A Kotlin package, or the folder of a file outside the mirrored packages. */
  group: string;
  name: string;
  /** The file whose order counts comes first. */
  upstream: SourceFile[];
  port: SourceFile | null;
}

/** Pairs files by package and base name. */
export function pairFiles(upstream: SourceFile[], port: SourceFile[]): Unit[] {
  const units = new Map<string, Unit>();
  const unitAt = (group: string, name: string): Unit => {
    const id = `${group.replaceAll('/', '.')}.${name}`;
    if (!units.has(id)) units.set(id, { id, group, name, upstream: [], port: null });
    return units.get(id)!;
  };

  for (const file of port) {
    const [, folder, name] = /^(.*)\/(.*)\.ts$/.exec(file.path)!;
    const mirrored = /^\w+\/src\/((?:okhttp3|okio|mockwebserver3)(?:\/.*)?)$/.exec(folder)?.[1];
    unitAt(mirrored?.replaceAll('/', '.') ?? folder, name).port = file;
  }

  for (const file of upstream) {
    let group = packageOf(file);
    // `-Url.kt` is hidden from Java, and `OkHttp.jvm.kt` is one half of `OkHttp.kt`.
    const name = /([^/.]+)[^/]*$/.exec(file.path)![1].replace(/^-/, '');
    // Okio keeps the `commonX` bodies of `okio.Buffer` in `okio.internal.Buffer`.
    const outer = group.replace(/\.internal$/, '');
    if (!units.get(`${group}.${name}`)?.port && units.get(`${outer}.${name}`)?.port) group = outer;
    unitAt(group, name).upstream.push(file);
  }

  for (const unit of units.values()) unit.upstream.sort((a, b) => weight(b) - weight(a));
  return [...units.values()].sort((a, b) => a.group.localeCompare(b.group, 'en') || a.name.localeCompare(b.name, 'en'));
}

export function packageOf(kotlin: SourceFile): string {
  return /^package ([\w.`]+)/m.exec(kotlin.text)?.[1].replaceAll('`', '') ?? 'default';
}

function weight(file: SourceFile): number {
  return file.members.filter((it) => it.parent !== null && !it.isExpect).length;
}
