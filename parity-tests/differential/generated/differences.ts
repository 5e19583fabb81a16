// Where a generated case may differ. Each has a row in docs/differences.md.
import type { Instruction, Program } from './Program';

/** The first line on which the two sides differ, and the program up to the instruction behind it. */
export interface Divergence {
  program: Program;
  /** The lines on which they agreed. */
  before: string[];
  jvm: string;
  port: string;
}

const NEW_MARKS =
  /[\u0898-\u089f\u08ca-\u08d2\u1ac1-\u1ace\u{10efd}-\u{10eff}\u{10f82}-\u{10f85}\u{11f41}-\u{11f42}\u{1e4ec}-\u{1e4ef}]|\u0c3c|\u1715|\u1dfa|\u{11070}|\u{1e08f}|\u{1e2ae}/u;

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

  'An IPv6 address with too many groups': ({ jvm, port }) =>
    jvm.endsWith('ArrayIndexOutOfBoundsException: Index 16 out of bounds for length 16') &&
    /^null$|IllegalArgumentException: (Invalid URL|unexpected) host/.test(port),

  // Not for the suffixes that urls.ts aims at, whose rules are the same in both editions.
  'Public Suffix List': ({ jvm, port }) =>
    jvm.split(' | topPrivateDomain ')[0] === port.split(' | topPrivateDomain ')[0] &&
    / host "[^"]*\.(?!(com|uk|ck|jp|io)\.?")[a-z]{2,}\.?" /.test(jvm),

  Charsets: ({ program, jvm, port }) =>
    program[0].on === 'okhttp3.MediaType' &&
    jvm.replace(/\| charset (?!UTF|US-ASCII|ISO-8859-1$)\S+$/, '| charset null') === port,

  'Where a segment ends': ({ program, jvm, port }) =>
    program.at(-1)!.call === 'completeSegmentByteCount' && Math.abs(Number(port) - Number(jvm)) < 20,

  'A number that overflows across segments': ({ program, before }) => {
    const overflow = before.findIndex((it) => it.includes('Number too large'));
    const addsSegment = (it: Instruction): boolean => /"(result|repeat)"/.test(JSON.stringify(it.args ?? []));
    return overflow !== -1 && program.slice(0, overflow).some(addsSegment);
  },

  'Huffman end-of-string symbol in a header': ({ jvm, port }) =>
    jvm === 'failure java.lang.NullPointerException' &&
    /^failure java\.io\.(EOFException|.*end-of-string symbol)/.test(port),

  'Combining marks newer than Unicode 13 in a host': ({ program }) =>
    program.at(-1)!.call === 'host' && NEW_MARKS.test(String(program.at(-1)!.args![0])),

  '`Long.MAX_VALUE` in a message': ({ jvm, port }) =>
    jvm.startsWith('failure') && jvm.replace('=9223372036854775807', '=Infinity') === port,
};

/** Whether `text` has a character beyond ASCII, an exponent, or a zone that is rare or has changed its offset. */
function isOddDate(text: string): boolean {
  const zone = /\d[:-]\d+[:-]\d+[ \t]+(?:\d+[ \t]+)?([a-z]+)/i.exec(text)?.[1] ?? 'GMT';
  return /[^\0-\x7f]|\dE-?\d/.test(text) || !/^(GMT|UTC|[ECMP][SD]T|JST)/i.test(zone);
}

export function isDocumented(divergence: Divergence): boolean {
  return Object.values(DIFFERENCES).some((applies) => applies(divergence));
}
