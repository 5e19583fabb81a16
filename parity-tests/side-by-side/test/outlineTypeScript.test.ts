import { qualifiedName } from '../outline/Outline';
import { outlineTypeScript } from '../outline/typescript';

const outline = (text: string) => outlineTypeScript('Sample.ts', text);
const describeAll = (text: string) => outline(text).members.map((it) => `${it.kind} ${qualifiedName(it)}`);

describe('the TypeScript outliner', () => {
  test('merges a class with its namespace, and an interface with its constant', () => {
    expect(
      describeAll(`
        export class Kettle {
          constructor(readonly litres: number, plain: number) {}
          #heat = 0;
          [Symbol.iterator]() {}
        }
        export namespace Kettle {
          export class Lid { lift() {} }
          export const EMPTY = new Kettle(0, 0);
        }
        export interface Stove { light(): void }
        export const Stove = { COLD: 0 } as const;`),
    ).toEqual([
      'type Kettle',
      'constructor Kettle.constructor',
      'property Kettle.litres',
      'property Kettle.heat',
      'function Kettle.[Symbol.iterator]',
      'type Kettle.Lid',
      'function Kettle.Lid.lift',
      'property Kettle.EMPTY',
      'type Stove',
      'function Stove.light',
      'property Stove.COLD',
    ]);
  });

  test('takes a constant for an object, and an arrow for a function', () => {
    expect(
      describeAll(`
        const Tap = Object.freeze({ open() {}, shut: () => {} });
        const Sink = new (class { drain() {} })();
        const pour = () => { function local() {} };`),
    ).toEqual([
      'type Tap',
      'function Tap.open',
      'function Tap.shut',
      'type Sink',
      'function Sink.drain',
      'function pour',
    ]);
  });

  test('counts overloads, and a getter with its setter, once', () => {
    const { members } = outline(`class Kettle {
      fill(litres: number): void;
      fill(cups: string): void;
      fill(amount: unknown) {}
      static fill() {}
      get heat() { return 1; }
      set heat(value) {}
    }`);
    expect(members.map((it) => [it.name, it.first, it.last, it.isStatic])).toEqual([
      ['Kettle', 0, 0, false],
      ['fill', 1, 3, false],
      ['fill', 4, 4, true],
      ['heat', 5, 6, false],
    ]);
  });

  test('knows what users can see', () => {
    const { members } = outline(`
      export class Kettle {
        shown = 1;
        private hidden = 2;
        /** @internal */
        stripped = 3;
      }
      class Local { alsoHidden = 4; }`);
    expect(members.filter((it) => it.isPublic).map((it) => it.name)).toEqual(['Kettle', 'shown']);
  });

  test('cuts a file into pieces that lose no line', () => {
    const file = outline(
      [
        "import 'a';",
        '',
        '/** Doc. */',
        'class A {',
        '  b() {}',
        '}',
        '',
        'namespace A {',
        '  const c = 1;',
        '}',
        'run();',
      ].join('\n'),
    );
    expect(file.preamble).toBe(1);
    expect(file.pieces.map(({ first, last }) => [first, last])).toEqual([
      [2, 3],
      [4, 5],
      [7, 10],
    ]);
  });

  test('takes a file without declarations for a preamble', () => {
    expect(outline("export * from './a';\nexport * from './b';\n")).toMatchObject({ preamble: 2, pieces: [] });
  });
});
