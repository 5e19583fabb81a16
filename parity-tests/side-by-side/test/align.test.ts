import { align, type Page } from '../align/align';
import { outlineKotlin } from '../outline/kotlin';
import type { Piece } from '../outline/Outline';
import { outlineTypeScript } from '../outline/typescript';
import { entriesOf, findings, report } from '../report';

const NONE = { renamed: new Map(), omitted: new Map(), reordered: new Map() };

/** Takes files by name. In their text, ` | ` is a line break. */
function pagesOf(files: Record<string, string>, exceptions = {}) {
  const sources = Object.entries(files).map(([path, text]) => {
    text = text.replaceAll(' | ', '\n');
    if (path.endsWith('.ts')) return outlineTypeScript(`okio/src/okio/${path}`, text);
    return outlineKotlin(path, text.includes('package ') ? text : `package okio\n${text}`);
  });
  const of = (language: string) => sources.filter((it) => it.language === language);
  return align(of('kotlin'), of('typescript'), { ...NONE, ...exceptions });
}

const pageOf = (kotlin: string, typescript: string, exceptions = {}) =>
  pagesOf({ 'Pot.kt': kotlin, 'Pot.ts': typescript }, exceptions)[0];
const verdicts = (page: Page) =>
  entriesOf(page).map((it) => `${it.name} ${it.portName ? `= ${it.portName}` : it.status}`);
const textOf = (pieces: Piece[]) => pieces.flatMap((it) => it.file.lines.slice(it.first, it.last + 1)).join(' | ');
const sides = (page: Page, name: string) => {
  const row = page.rows.find((it) => it.entries[0].name === name)!;
  return [textOf(row.upstream), textOf(row.port)];
};

describe('the aligner', () => {
  test('tells apart what one side lacks from what a rule leaves out', () => {
    const page = pageOf(
      'class Pot { | val size = 1 | @Deprecated("x") fun size() = 1 | fun lost() {} | override fun hashCode() = 1 | }',
      'class Pot { | size = 1; | extra() {} | }',
    );
    expect(verdicts(page)).toEqual([
      'Pot matched',
      'Pot.size matched',
      'Pot.extra only-port',
      'Pot.size left-out',
      'Pot.lost only-upstream',
      'Pot.hashCode left-out',
    ]);
  });

  test('matches a deprecated member that the port keeps', () => {
    const page = pageOf('enum class Pot { | @Deprecated("x") TIN, | }', 'class Pot { | static TIN = 1; | }');
    expect(verdicts(page)).toEqual(['Pot matched', 'Pot.TIN matched']);
  });

  test('blames the fewest members for a wrong order', () => {
    const page = pageOf(
      'fun a() {} | fun b() {} | fun c() {} | fun d() {}',
      'function d() {} | function a() {} | function b() {} | function c() {}',
    );
    expect(verdicts(page)).toEqual(['a matched', 'b matched', 'c matched', 'd out-of-order']);
    expect(sides(page, 'd')).toEqual(['fun d() {}', 'function d() {}']);
  });

  test('accepts the order that TypeScript asks for', () => {
    const page = pageOf(
      'class Pot { | fun a() {} | val b = 1 | class Lid | companion object { | fun c() {} | } | }',
      'class Pot { | b = 1; | a() {} | static c() {} | } | namespace Pot { | export class Lid {} | }',
    );
    expect(verdicts(page)).toEqual(['Pot', 'Pot.a', 'Pot.b', 'Pot.Lid', 'Pot.c'].map((it) => `${it} matched`));
  });

  test('gathers overloads at whichever of them is in order', () => {
    const page = pageOf(
      'fun a(x: Int) {} | fun b() {} | fun c() {} | fun a() {}',
      'function b() {} | function c() {} | function a() {}',
    );
    expect(verdicts(page)).toEqual(['b matched', 'c matched', 'a matched']);
    expect(sides(page, 'a')[0]).toBe('fun a(x: Int) {} | fun a() {}');
  });

  test('keeps apart members of one name', () => {
    const page = pageOf(
      'class Pot { | var lid = 1 | fun lid() {} | class Builder { | fun lid() {} | } | companion object { | fun lid(x: Int) {} | } | }',
      'class Pot { | _lid = 1; | lid() {} | static lid(x) {} | } | namespace Pot { | class Builder { | lid(): this {} | } | }',
    );
    expect(page.rows.map((it) => textOf(it.port).split(' | ')[0])).toEqual([
      'class Pot {',
      '_lid = 1;',
      'lid() {}',
      'namespace Pot {',
      'lid(): this {}',
      'static lid(x) {}',
    ]);
  });

  test('shows a primary constructor beside the fields and the constructor that replace it', () => {
    const page = pageOf(
      'class Pot( | val a: Int, | val lost: Int, | ) { | val b = 1 | init {} | }',
      'class Pot { | a; | b; | constructor() {} | }',
    );
    expect(sides(page, 'Pot')[1]).toBe('class Pot { | a; | constructor() {} | }');
    expect(verdicts(page)).toContain('Pot.lost only-upstream');
    expect(page.rows.at(-1)!.seeAlso).toBe(page.rows[0]);
  });

  test('joins actual, expect and commonX in one row', () => {
    const pages = pagesOf({
      'commonMain/Pot.kt': 'expect class Pot { | fun get(): Int | }',
      'commonMain/internal/Pot.kt': 'package okio.internal | internal fun Pot.commonGet() = 1',
      'jvmMain/Pot.jvm.kt': 'actual class Pot { | @JvmName("getByte") actual fun get() = commonGet() | }',
      'Pot.ts': 'class Pot { | getByte() {} | }',
    });
    expect(pages.map(verdicts)).toEqual([['Pot matched', 'Pot.get = Pot.getByte']]);
    expect(pages[0].rows[1].upstream.map((it) => it.file.path)).toEqual([
      'jvmMain/Pot.jvm.kt',
      'commonMain/Pot.kt',
      'commonMain/internal/Pot.kt',
    ]);
  });

  test('moves a commonX body to its caller in another file, unless the port has it too', () => {
    const [common, pot] = pagesOf({
      '-Common.kt': 'fun Pot.commonA() = 1 | fun Pot.commonB() = 2',
      'Common.ts': 'export function commonB() {}',
      'Pot.kt': 'class Pot { | fun a() = commonA() | fun b() = commonB() | }',
      'Pot.ts': 'class Pot { | a() {} | b() {} | }',
    });
    expect(sides(pot, 'Pot.a')[0]).toBe('fun a() = commonA() | fun Pot.commonA() = 1');
    expect(verdicts(common)).toEqual(['commonB matched']);
    expect(common.lent).toEqual([pot.rows[1]]);
  });

  test('finds extension functions under their Java names', () => {
    const [extensions, pot] = pagesOf({
      'Extensions.kt': '@file:JvmName("Pot") | package okio | fun Tap.fill() {}',
      'Pot.kt': 'class Pot { | companion object { | @JvmName("of") fun String.toPot() {} | } | }',
      'Pot.ts': 'export class Pot { | static of() {} | static fill() {} | }',
    });
    expect(verdicts(extensions)).toEqual(['fill = Pot.fill']);
    expect(verdicts(pot)).toEqual(['Pot matched', 'Pot.toPot = Pot.of']);
  });

  test('follows private members out of their class, and a nested class into its own file', () => {
    const pages = pagesOf({
      'Pot.kt':
        'class Pot { | private val maxHeat = 1 | class Inner { | fun a() {} | } | class Lid { | fun b() {} | } | }',
      'Pot.ts': 'const MAX_HEAT = 1; | class Pot {} | class Inner { | a() {} | }',
      'internal/Lid.ts': 'export class Lid { | b() {} | }',
    });
    expect(verdicts(pages[0]).slice(1)).toEqual([
      'Pot.maxHeat = MAX_HEAT',
      'Pot.Inner = Inner',
      'Pot.Inner.a = Inner.a',
      'Pot.Lid = Lid',
      'Pot.Lid.b = Lid.b',
    ]);
  });

  test('shows state that moved to an options type under the heading of that type', () => {
    const page = pageOf('class Pot(val a: Int)', 'interface Options { | a: number; | } | class Pot {}');
    expect(sides(page, 'Pot')[1]).toBe('interface Options { | a: number; | } | class Pot {}');
    expect(verdicts(page)).toEqual(['Pot matched', 'Pot.a = Options.a', 'Options only-port']);
  });

  test('does not match a member with its namesake in an unrelated class', () => {
    const page = pageOf('class Pot { | fun close() {} | } | class Lid', 'class Pot {} | class Lid { | close() {} | }');
    expect(verdicts(page)).toEqual(['Pot matched', 'Pot.close only-upstream', 'Lid matched', 'Lid.close only-port']);
  });
});

describe('the report', () => {
  const files = {
    'Pot.kt': 'fun a() {} | fun b() {} | fun c() {} | fun old() {} | fun lost() {} | private fun hidden() {}',
    'Pot.ts': 'function c() {} | function a() {} | function b() {} | export function fresh() {}',
    'Own.ts': 'export function notCounted() {}',
  };

  test('counts members, and names those that need a reason', () => {
    expect(report(pagesOf(files), NONE).replace(/ +/g, ' ').split('\n')).toEqual([
      'Files: 1 on both sides, 0 only upstream, 1 only in the port.',
      '',
      'members all public',
      'matched 2 2',
      'out of order 1 1',
      'only upstream 3 2',
      'left out 0 0',
      'only in the port 1 1',
      '',
      'Out of order: okio.Pot#c',
      'Public, but only upstream: okio.Pot#old',
      'Public, but only upstream: okio.Pot#lost',
    ]);
  });

  test('accepts reasons, and names those that no longer apply', () => {
    const exceptions = {
      renamed: new Map([['okio.Pot#old', { port: 'fresh', reason: 'Newer.' }]]),
      omitted: new Map([
        ['okio.Pot#lost', 'No use.'],
        ['okio.Pot#a', 'Stale.'],
      ]),
      reordered: new Map([['okio.Pot#c', 'Needed first.']]),
    };
    const pages = pagesOf(files, exceptions);
    expect(verdicts(pages[1])).toEqual(expect.arrayContaining(['old = fresh', 'lost left-out', 'c out-of-order']));
    expect(findings(pages, exceptions)).toEqual(['No longer applies, in exceptions.ts: okio.Pot#a']);
  });
});
