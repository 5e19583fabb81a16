// Text that is close enough to well-formed to get deep into a parser, and far enough to find its edges.
import fc from 'fast-check';
import type { Argument, Invocation } from './Program';

export type Text = fc.Arbitrary<string>;

/** Whitespace, digits and letters that Java and JavaScript classify or fold differently, and broken surrogates. */
const AWKWARD = [
  ...'\0\t\n\v\f\r\x1c\x1f\x7f\x80\x85\xa0\xadéÿßİıſ\u212aΣς\u0660\u2003\u200b\u2028\u3002\ufeff\uff11\ufffd😀',
  '\ud83d',
  '\ude00',
];

export const character: Text = fc.oneof(
  { weight: 3, arbitrary: fc.integer({ min: 0x20, max: 0x7e }).map((code) => String.fromCharCode(code)) },
  { weight: 1, arbitrary: fc.constantFrom(...AWKWARD) },
);

/** Equal odds, however long the list. */
export function oneOf<T>(...values: T[]): fc.Arbitrary<T> {
  return fc.noBias(fc.constantFrom(...values));
}

/** One of the space-separated `words`. */
export function word(words: string, ...more: string[]): Text {
  return oneOf(...words.split(' '), ...more);
}

export function concat(...parts: (Text | string)[]): Text {
  return fc.tuple(...parts.map((it) => (typeof it === 'string' ? fc.constant(it) : it))).map((it) => it.join(''));
}

export function repeated(part: Text, maxLength: number, separator = ''): Text {
  return fc.array(part, { maxLength, size: 'max' }).map((it) => it.join(separator));
}

export function optional(...parts: (Text | string)[]): Text {
  return fc.oneof(fc.constant(''), concat(...parts));
}

/** `usual` seven times in eight. */
export function mostly<T>(usual: fc.Arbitrary<T>, unusual: fc.Arbitrary<T>): fc.Arbitrary<T> {
  return fc.oneof({ weight: 7, arbitrary: usual }, { weight: 1, arbitrary: unusual });
}

/** Half the time, inserts, replaces or deletes a character or two. */
export function damaged(text: Text, insertion: Text = character): Text {
  const edit = fc.tuple(fc.noBias(fc.nat(999)), fc.nat(1), optional(insertion));
  const edits = fc.oneof(fc.constant([]), fc.array(edit, { minLength: 1, maxLength: 2 }));
  return fc.tuple(text, edits).map(([original, list]) =>
    list.reduce((it, [position, removed, inserted]) => {
      const at = position % (it.length + 1);
      return it.slice(0, at) + inserted + it.slice(at + removed);
    }, original),
  );
}

export const integer: Text = mostly(
  fc.nat(100_000).map(String),
  word(
    '0 -1 -0 +5 007 1.5 1e3 0x10 2147483647 2147483648 9223372036854775 9223372036854775807 9223372036854775808 -9223372036854775809',
    '',
  ),
);

/** A call of one of the space-separated `methods`. */
export function invocation(methods: string, ...args: fc.Arbitrary<Argument>[]): fc.Arbitrary<Invocation> {
  return fc.tuple(word(methods), ...args) as fc.Arbitrary<Invocation>;
}

export function invocations(maxLength: number, ...choices: fc.Arbitrary<Invocation>[]): fc.Arbitrary<Invocation[]> {
  return fc.array(fc.oneof(...choices), { minLength: 1, maxLength, size: 'max' });
}
