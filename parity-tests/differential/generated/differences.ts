// Where a generated case may differ. Each has a row in docs/differences.md.
import type { Program } from './Program';

/** The first line on which the two sides differ, and the program up to the instruction behind it. */
export interface Divergence {
  program: Program;
  jvm: string;
  port: string;
}

const DIFFERENCES: Record<string, (it: Divergence) => boolean> = {
  'A refused `setEncodedPathSegment`': ({ program }) =>
    program
      .slice(0, -1)
      .some(
        (it) =>
          it.call === 'setEncodedPathSegment' && /^[\t\n\f\r]*((\.|%2e)[\t\n\f\r]*){1,2}$/i.test(String(it.args![1])),
      ),

  'Line breaks in headers': ({ program, port }) =>
    program.at(-1)!.call === 'addUnsafeNonAscii' && /^failure .*Unexpected char 0x0[ad] at/.test(port),

  'An unclosed quote in `Cache-Control`': ({ program, jvm, port }) =>
    program.at(-1)!.on === 'okhttp3.CacheControl' &&
    jvm.includes('StringIndexOutOfBounds') &&
    !port.startsWith('failure'),

  'Odd HTTP dates': ({ program }) =>
    program.at(-1)!.call === 'getDate' && isOddDate((program[0].args![0] as string[])[1]),

  'Huffman end-of-string symbol in a header': ({ jvm, port }) =>
    jvm === 'failure java.lang.NullPointerException' && port.includes('end-of-string symbol'),
};

/** Whether `text` has a character beyond ASCII, an exponent, or a zone that is rare or has changed its offset. */
function isOddDate(text: string): boolean {
  const zone = /\d[:-]\d+[:-]\d+[ \t]+(?:\d+[ \t]+)?([a-z]+)/i.exec(text)?.[1] ?? 'GMT';
  return /[^\0-\x7f]|\dE-?\d/.test(text) || !/^(GMT|UTC|[ECMP][SD]T|CES?T|JST)/i.test(zone);
}

export function isDocumented(divergence: Divergence): boolean {
  return Object.values(DIFFERENCES).some((applies) => applies(divergence));
}
