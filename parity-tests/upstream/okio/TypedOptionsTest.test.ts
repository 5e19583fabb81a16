import { IllegalArgumentException, IndexOutOfBoundsException, Options, TypedOptions } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { bufferOf, utf8 } from './shared/fixtures';

describe('okio.TypedOptionsTest', () => {
  const COLORS = ['Red', 'Green', 'Blue'];
  const encode = (color: string) => utf8(color.toLowerCase());

  test.each([
    ['happyPath', TypedOptions.of(COLORS, encode)],
    ['typedOptionsConstructor', new TypedOptions(COLORS, Options.of(...COLORS.map(encode)))],
  ])('%s', (_, options) => {
    const buffer = bufferOf('bluegreenyellow');
    const next = () => [buffer.select(options), buffer.snapshot().utf8()];
    expect(next()).toEqual(['Blue', 'greenyellow']);
    expect(next()).toEqual(['Green', 'yellow']);
    expect(next()).toEqual([null, 'yellow']);
  });

  test('typedOptionsConstructorEnforcesSizeMatch', () => {
    assertThrows(IllegalArgumentException, () => new TypedOptions(COLORS, Options.of(utf8('red'), utf8('green'))));
  });

  test('listFunctionsWork', () => {
    const options = TypedOptions.of(COLORS, encode);
    expect(options.size).toBe(3);
    COLORS.forEach((color, index) => expect(options.get(index)).toBe(color));
    assertThrows(IndexOutOfBoundsException, () => options.get(3));
  });

  test('safeToMutateSourceCollectionAfterConstruction', () => {
    const colors = ['Red', 'Green'];
    const options = TypedOptions.of(colors, encode);
    colors[0] = 'Black';
    expect(bufferOf('red').select(options)).toBe('Red');
  });
});
