import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const PROJECT = path.join(__dirname, '../differential/jvm');
let command: string[] | null | undefined;

/** Runs Bench.java on the jars of the differential harness. Null without Java and Maven. */
export function jvmCommand(): string[] | null {
  if (command !== undefined) return command;
  const classpath = path.join(PROJECT, 'target/classpath.txt');
  if (!fs.existsSync(classpath)) spawnSync('mvn --quiet --batch-mode compile', { cwd: PROJECT, shell: true });
  if (fs.existsSync(classpath))
    return (command = ['java', '-cp', fs.readFileSync(classpath, 'utf8'), path.join(__dirname, 'Bench.java')]);
  console.error('Without Java and Maven, OkHttp on the JVM is left out.');
  return (command = null);
}
