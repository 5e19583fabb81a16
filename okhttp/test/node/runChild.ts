import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs Node. It rejects unless the process exits by itself, with code 0. */
export function runNode(args: string[], timeout = 25_000): Promise<{ stdout: string; stderr: string }> {
  return promisify(execFile)(process.execPath, args, { cwd: `${__dirname}/../../..`, timeout });
}
