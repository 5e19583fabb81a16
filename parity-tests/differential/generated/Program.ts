import type { Bytes } from '../Scenario';

/** What an earlier instruction returned. An instruction that needs a null or failed result is skipped. */
export interface Result {
  result: number;
}

export type Argument =
  | string
  | number
  | null
  | string[]
  | Result
  | Exclude<Bytes, string>
  | { long: string }
  | { date: number }
  | { unit: 'SECONDS' | 'MILLISECONDS' | 'DAYS' }
  | { charset: string };

/** One call, which makes one line of the transcript: its result or exception, and the members in `read`. */
export interface Instruction {
  /** A result, a Java class name, or `Probes`. */
  on: Result | string;
  /** A method or property, or `new`. */
  call: string;
  args?: Argument[];
  read?: string[];
}

/** A generated case. Both sides run it by reflection, so a new kind of case needs no new Java. */
export type Program = Instruction[];

/** A method's name and its arguments. */
export type Invocation = [call: string, ...args: Argument[]];

export const result = (index: number): Result => ({ result: index });

/** Makes each of `invocations` on `on`. */
export function each(on: Result | string, invocations: Invocation[], read?: string[]): Program {
  return invocations.map(([call, ...args]) => ({ on, call, args, read }));
}
