import { execFile } from 'node:child_process';

// A user's shell has none of what npm and Jest tell their scripts about this checkout.
const INHERITED =
  /^(npm_(package|lifecycle|command|config_(local_prefix|workspace))|JEST_|NODE_(ENV|OPTIONS|PATH)$|GIT_(DIR|INDEX_FILE|WORK_TREE)$|FORCE_COLOR$)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  NO_COLOR: '1',
};

/** Installing and building take this long only on a very busy machine. */
export const SET_UP_MILLIS = 900_000;

export interface Output {
  stdout: string;
  stderr: string;
}

/** Rejects, with all that the command printed, unless it ends by itself with status 0. */
export function run(cwd: string, command: string, args: readonly string[], timeout = 200_000): Promise<Output> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, timeout, maxBuffer: 1 << 26 }, (e, stdout, stderr) => {
      if (e === null) resolve({ stdout, stderr });
      else reject(new Error(`${e.killed ? 'Did not end by itself. ' : ''}${e.message}\n${stdout}`));
    });
  });
}
