import { expectDecoded, REPLACEMENT, surrogateTest, utf8Tests } from './shared/utf8';

describe('okio.Utf8KotlinTest', () => {
  utf8Tests();
  surrogateTest('lowSurrogateHighSurrogate', ['\udc00\ud800', '3f3f', 'edb080eda080']);

  test('unknownBytes', () => {
    for (const digits of ['f8', 'ff', '80', 'bf']) expectDecoded(digits, REPLACEMENT);
    for (const digits of ['f0f8', 'f0ff']) expectDecoded(digits, REPLACEMENT, REPLACEMENT);
  });

  test('overlongSequences', () => {
    for (const digits of ['c080', 'e08080', 'f0808080', 'c1bf', 'e09fbf', 'f08fbfbf'])
      expectDecoded(digits, REPLACEMENT);
  });
});
