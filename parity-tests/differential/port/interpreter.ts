// Runs a generated program, a list of method calls. Interpreter.java is its twin.
import { types } from 'node:util';
import * as okhttp from '@okhttp-ts/okhttp';
import * as okio from '@okhttp-ts/okio';
import type { Argument, Instruction, Program, Result } from '../generated/Program';
import * as probes from './probes';
import * as show from './show';
import { bytesOf } from './values';

type Members = Record<string, unknown>;

const PACKAGES: Members = { okhttp3: okhttp, okio, Probes: probes };

export async function evaluate(program: Program): Promise<string[]> {
  const results: unknown[] = [];
  const lines = [];
  for (const instruction of program) lines.push(await run(instruction, results));
  return lines;
}

async function run({ on, call, args = [], read = [] }: Instruction, results: unknown[]): Promise<string> {
  const runnable = [on, ...args].every((it) => !isReference(it) || results[it.result] !== null);
  results.push(null);
  if (!runnable) return 'skipped';

  try {
    const target = isReference(on) ? results[on.result] : on.split(/[.$]/).reduce(member, PACKAGES);
    const values = args.map((it) => value(it, results));
    const result = (await invoke(target, call, values)) ?? null;
    results[results.length - 1] = result;
    if (result === null) return 'null';
    return describe(result) + read.map((name) => ` | ${name} ${describe(invoke(result, name, []))}`).join('');
  } catch (e) {
    return `failure ${show.exception(e)}`;
  }
}

function isReference(it: Argument): it is Result {
  return typeof it === 'object' && it !== null && 'result' in it;
}

function member(target: unknown, name: string): unknown {
  return (target as Members)[name];
}

function invoke(target: unknown, name: string, args: unknown[]): unknown {
  if (name === 'new') return Reflect.construct(target as new () => unknown, args);
  if (name === 'of') args = args.flat(); // Java passes variable arguments as an array.
  const found = member(target, name);
  const result = typeof found === 'function' ? found.apply(target, args) : found;
  // Unlike upstream's, the port's `write` of bytes does not chain.
  return name === 'write' && args.length === 1 ? target : result;
}

function value(it: Argument, results: unknown[]): unknown {
  if (it === null || typeof it !== 'object' || Array.isArray(it)) return it;
  if ('result' in it) return results[it.result];
  if ('long' in it) return BigInt(it.long);
  if ('date' in it) return new Date(it.date);
  if ('unit' in it) return okio.TimeUnit[it.unit];
  if ('charset' in it) return okio.Charset.forName(it.charset);
  return bytesOf(it);
}

function describe(it: unknown): string {
  if (typeof it === 'string') return it.length > 600 ? show.text(it) : `"${it}"`;
  if (Number.isInteger(it)) return String(BigInt(it as number));
  if (it instanceof okio.ByteString) return show.bytes(it);
  if (types.isUint8Array(it)) return show.bytes(okio.ByteString.of(it));
  if (it instanceof okio.Buffer) return `Buffer of ${it.size}`;
  if (types.isDate(it)) return String(it.getTime());
  if (it instanceof okhttp.Headers) return `Headers${show.headers(it)}`;
  if (Array.isArray(it) || types.isSet(it) || types.isMap(it)) return show.list([...it].map(describe));
  return String(it).replace(/^\[object Object\]$/, 'object');
}
