import { outlineKotlin } from '../outline/kotlin';
import { qualifiedName } from '../outline/Outline';

const members = (text: string) => outlineKotlin('Sample.kt', text).members;
const names = (text: string) => members(text).map(qualifiedName);
const pieces = (text: string) => {
  const file = outlineKotlin('Sample.kt', text);
  return file.pieces.map(({ first, last }) => file.lines.slice(first, last + 1).map((it) => it.trim()));
};

describe('the Kotlin outliner', () => {
  test('finds nested types and companions, but not local declarations', () => {
    const found = members(`
      class Kettle {
        val litres = 2
        fun boil() {
          val heat = 1
          fun stir() {}
        }
        fun interface Whistle { fun blow() }
        companion object Factory {
          fun copper() = Kettle()
        }
      }
      typealias Pot = Kettle`);
    expect(found.map((it) => [it.kind, qualifiedName(it), it.isStatic])).toEqual([
      ['type', 'Kettle', false],
      ['property', 'Kettle.litres', false],
      ['function', 'Kettle.boil', false],
      ['type', 'Kettle.Whistle', false],
      ['function', 'Kettle.Whistle.blow', false],
      ['function', 'Kettle.copper', true],
      ['type', 'Pot', false],
    ]);
  });

  test('finds the properties of a primary constructor, wherever it stands', () => {
    const found = members(`
      class Kettle<T : Metal>
        @Inject
        internal constructor(
          @get:JvmName("sizes") val volumes: Map<String, Int> = mapOf("a" to 1, "b" to 2),
          plain: Int,
          private var lid: (Int, Int) -> Unit,
        ) : Pot(plain) {
          constructor() : this(mapOf(), 0, { _, _ -> })
          init { check(plain > 0) }
        }
      object Stove : Heater(3)`);
    expect(found.map((it) => [it.name, it.isPublic])).toEqual([
      ['Kettle', true],
      ['constructor', false],
      ['volumes', true],
      ['lid', false],
      ['constructor', true],
      ['init', false],
      ['Stove', true],
    ]);
    expect(found[2].javaName).toBe('sizes');
  });

  test('finds the entries of an enum', () => {
    const found = members(`
      enum class Tea(val minutes: Int) {
        GREEN(2),
        @Deprecated("Bitter, at last.") STEWED(30),
        BLACK(4) { override fun pour() = 2 },
        ;
        open fun pour() = 1
      }
      enum class Cup { SMALL, LARGE }`);
    expect(found.map((it) => it.name).join(' ')).toBe(
      'Tea constructor minutes GREEN STEWED BLACK pour Cup SMALL LARGE',
    );
    expect(found.filter((it) => it.isDeprecated).map((it) => it.name)).toEqual(['STEWED']);
  });

  test('reads receivers, Java names and quoted names', () => {
    const found = members(`
      @JvmName("of")
      inline fun <T : Comparable<T>> List<Map<T, () -> T>>?.toTray(): Tray = Tray()
      val Kettle.Lid.isOn get() = true
      fun \`-hidden\`() {}`);
    expect(found.map((it) => [it.name, it.receiver, it.javaName])).toEqual([
      ['toTray', 'List', 'of'],
      ['isOn', 'Kettle.Lid', undefined],
      ['-hidden', undefined, undefined],
    ]);
  });

  test('passes expect, deprecation and visibility on to what a type contains', () => {
    const found = members(`
      expect class A { fun a() }
      @Deprecated(
        message = "(gone",
      )
      class B { fun b() {} }
      internal class C { fun c() {} }
      class D { private companion object { val d = 1 } }`);
    const [a, b, c, d] = found.filter((it) => it.kind !== 'type');
    expect([a.isExpect, b.isDeprecated, c.isPublic, d.isPublic]).toEqual([true, true, false, false]);
    expect([b.isExpect, a.isDeprecated, a.isPublic]).toEqual([false, false, true]);
  });

  test.each([
    ['a string', '"} \\" {"'],
    ['a template', '"${listOf("}", "\\"").map { "{" }}"'],
    ['a raw string', '"""\n}\nfun no() \\""""'],
    ['characters', "listOf('}', '\\'', '\"')"],
    ['nested comments', '1 /* /* } */\nfun no() */ // }"'],
    ['an object expression', '\nobject : Lid {\nfun no() {}\n}'],
    ['an anonymous function', '\nfun(x: Int) = x'],
  ])('is not misled by %s', (_, value) => {
    expect(names(`class A {\nval first = ${value}\nfun second() {}\n}`)).toEqual(['A', 'A.first', 'A.second']);
  });

  test('gives a member its comments, its accessors and the braces that close after it', () => {
    const text = `// Notice.
      package shop
      import shop.Metal

      class Kettle {
        /** Degrees. */
        var heat = 0
          @JvmName("warmth") get
          private set

        class Lid {
          fun lift() = 1
        }

        // Last.
        fun pour() {}
      }`.replace(/^ {6}/gm, '');
    const expected = [
      ['class Kettle {'],
      ['/** Degrees. */', 'var heat = 0', '@JvmName("warmth") get', 'private set'],
      ['class Lid {'],
      ['fun lift() = 1', '}'],
      ['// Last.', 'fun pour() {}', '}'],
    ];
    expect(pieces(text)).toEqual(expected);
    expect(pieces(text.replaceAll('\n', '\r\n'))).toEqual(expected);
    expect(outlineKotlin('Sample.kt', text).preamble).toBe(3);
  });

  test('ends on a file that is cut short anywhere', () => {
    const text = 'enum class A(val b: Int) {\nC(1);\ncompanion object {\n/* x */ fun <T> d() = "${\'e\'}"\n}\n}';
    const whole = names(text);
    for (let length = 0; length < text.length; length++) {
      expect(names(text.slice(0, length)).length).toBeLessThanOrEqual(whole.length);
    }
  });
});
