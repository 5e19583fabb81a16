import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { PEM_FILES } from './content';

/** Runs a client to its end in `directory`, where it finds the certificates. */
export async function runClient(directory: string, command: string, args: string[], input?: Uint8Array) {
  for (const [name, content] of Object.entries(PEM_FILES)) fs.writeFileSync(path.join(directory, name), content);
  if (input) fs.writeFileSync(path.join(directory, 'input'), input);
  // Under Jest the default is the real environment, which may still name a proxy.
  const child = spawn(command, args, {
    cwd: directory,
    env: process.env,
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 60_000,
  });
  const [bytes, stderr, [status]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status: status as number | null, bytes, stdout: String(bytes), stderr };
}
