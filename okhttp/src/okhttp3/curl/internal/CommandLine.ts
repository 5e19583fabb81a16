import { parseArgs } from 'node:util';
import { ExitCode, Failure } from './failures';

interface Option {
  readonly short?: string;
  /** What the help calls its value. Absent for a flag. */
  readonly value?: string;
  readonly help: string;
}

const OPTIONS = {
  request: { short: 'X', value: 'method', help: 'The method; GET by default, or POST with --data' },
  data: { short: 'd', value: 'data', help: 'The request body; @file sends a file, and @- standard input' },
  header: { short: 'H', value: 'header', help: "A header, as 'Name: value'; may be repeated" },
  'user-agent': { short: 'A', value: 'text', help: 'The User-Agent header' },
  'connect-timeout': { value: 'seconds', help: 'The time to connect; 10 by default, 0 for no limit' },
  'read-timeout': { value: 'seconds', help: 'The longest silence; 10 by default, 0 for no limit' },
  'call-timeout': { value: 'seconds', help: 'The time for everything; no limit by default' },
  location: { short: 'L', help: 'Follow redirects between HTTP and HTTPS too' },
  insecure: { short: 'k', help: 'Accept any certificate' },
  include: { short: 'i', help: 'Put the status line and headers before the body' },
  frames: { help: 'Log HTTP/2 frames' },
  referer: { short: 'e', value: 'url', help: 'The Referer header' },
  verbose: { short: 'v', help: "Log the call's events and the client's own logs" },
  sslDebug: { help: 'Log the outcome of each TLS handshake' },
  output: { short: 'o', value: 'file', help: 'Write to a file, and show progress on a terminal' },
  cacert: { value: 'file', help: 'Trust only the certificates in this PEM file' },
  proxy: { short: 'x', value: 'url', help: "An HTTP or SOCKS5 proxy; '' for none" },
  fail: { short: 'f', help: 'On a status of 400 or above, write nothing and exit with 22' },
  version: { short: 'V', help: 'Show the version' },
  help: { short: 'h', help: 'Show this help' },
} satisfies Record<string, Option>;

type Name = keyof typeof OPTIONS;

const options: ReadonlyMap<string, Option> = new Map(Object.entries(OPTIONS));
/** The client's limit, in whole seconds. */
const MAX_SECONDS = 2_147_483;

export function usage(command: string): string {
  const rows = [...options].map(([name, { short, value, help }]) => {
    const spelling = `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`;
    return `  ${spelling.padEnd(33)}${help}\n`;
  });
  return `Usage: ${command} [options] <url>\n\nMakes one HTTP request with OkHttp. Logs go to standard error.\n\n${rows.join('')}`;
}

/** okcurl's arguments, checked against its options. No error quotes a value that may be a secret. */
export class CommandLine {
  readonly url: string | null;
  private readonly given: { name: string; value?: string }[] = [];

  constructor(args: readonly string[]) {
    const config = [...options].map(([name, { short, value }]) => {
      const type: 'string' | 'boolean' = value ? 'string' : 'boolean';
      return [name, short ? { type, short } : { type }] as const;
    });
    // Strict parsing would refuse a value that starts with a dash, which curl takes.
    const parsed = parseArgs({ args: [...args], options: Object.fromEntries(config), strict: false, tokens: true });

    for (const token of parsed.tokens) {
      if (token.kind !== 'option') continue;
      const option = options.get(token.name);
      if (option === undefined) throw misuse(`unknown option ${token.rawName}`);
      if (option.value && token.value === undefined) throw misuse(`${token.rawName} needs a value`);
      if (!option.value && token.value !== undefined) throw misuse(`${token.rawName} takes no value`);
      this.given.push(token);
    }
    if (parsed.positionals.length > 1) throw misuse(`expected one URL but got ${parsed.positionals.length} arguments`);
    this.url = parsed.positionals.at(0) ?? null;
  }

  flag(name: Name): boolean {
    return this.given.some((it) => it.name === name);
  }

  values(name: Name): string[] {
    return this.given.filter((it) => it.name === name).map((it) => it.value!);
  }

  /** The last one given. */
  value(name: Name): string | null {
    return this.values(name).at(-1) ?? null;
  }

  /** Null stands for the default, as does -1. */
  seconds(name: Name): number | null {
    const text = this.value(name);
    if (text === null || text === '-1') return null;
    if (/^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) <= MAX_SECONDS) return Number(text);
    throw misuse(`--${name} needs a number of seconds up to ${MAX_SECONDS}, not '${text}'`);
  }
}

export function misuse(message: string): Failure {
  return new Failure(ExitCode.USAGE, `${message} (see --help)`);
}
