// Writes a site of invented classes into the folder given. It runs in a child process, as Jest cannot load Shiki.
import { join } from 'node:path';
import { align } from '../align/align';
import { outlineKotlin } from '../outline/kotlin';
import { outlineTypeScript } from '../outline/typescript';
import { writeSite } from '../site/writeSite';

const many = (line: (n: number) => string) => Array.from({ length: 60 }, (_, n) => line(n)).join('\n');

const KOTLIN = `package okio

class Kettle(@get:JvmName("volume") val litres: Int) {
  /** Heats the water. */
  fun boil() = "<img src=x onerror=alert(1)> & </code>"

  fun descale() {}

  @Deprecated("Use boil.")
  fun simmer() {}

${many((n) => `  fun step${n}() {}`)}

  fun pour() = ${'cups + '.repeat(60)}1

  companion object {
    @JvmName("of")
    fun String.toKettle() = Kettle(1)
  }
}`;

const TYPESCRIPT = `export class Kettle {
  constructor(readonly litres: number) {}

  boil() {}

  whistle() {}

${many((n) => `  step${n}() {}`)}

  pour() {}

  static of() {}
}`;

const pages = align(
  [
    outlineKotlin('Kettle.kt', KOTLIN),
    outlineKotlin('Stove.kt', 'package okio.internal\nclass Stove'),
    outlineKotlin('Tap.kt', 'package okio\nfun fill() {}'),
  ],
  [
    outlineTypeScript('okio/src/okio/Kettle.ts', TYPESCRIPT),
    outlineTypeScript('okio/src/okio/water.ts', 'export function drain() {}\nexport function fill() {}'),
    outlineTypeScript('okio/src/node/plug.ts', 'export function plugIn() {}'),
  ],
  { renamed: new Map(), omitted: new Map(), reordered: new Map() },
);
void writeSite(pages, ['Samples'], join(process.argv[2], 'site'), join(process.argv[2], 'cache'));
