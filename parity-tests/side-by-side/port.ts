import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceFile } from './outline/Outline';
import { outlineTypeScript } from './outline/typescript';

/** The source files of the three packages, with paths from the root of the repository. */
export function readPort(root: string): SourceFile[] {
  return ['okhttp/src', 'okio/src', 'mockwebserver/src'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
      .sort()
      .map((path) => outlineTypeScript(path, readFileSync(join(root, path), 'utf8'))),
  );
}
