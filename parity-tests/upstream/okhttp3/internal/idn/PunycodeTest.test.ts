import { Punycode } from '../../../../../okhttp/src/okhttp3/internal/idn/Punycode';

const ARABIC = 'ليهمابتكلموشعربي؟';

/** Keys are Punycode without the first prefix. */
function expectBothWays(samples: Record<string, string>) {
  for (const [encoded, unicode] of Object.entries(samples)) {
    expect(Punycode.decode(`xn--${encoded}`)).toBe(unicode);
    expect(Punycode.encode(unicode)).toBe(`xn--${encoded}`);
  }
}

const expectMalformed = (text: string) => expect(Punycode.decode(text)).toBeNull();

describe('okhttp3.internal.idn.PunycodeTest', () => {
  test('rfc3492Samples', () => {
    expectBothWays({
      egbpdaj6bu4bxfgehfvwxn: ARABIC,
      ihqwcrb4cv8a8dqg056pqjye: '他们为什么不说中文',
      ihqwctvzc91f659drss3x8bo0yb: '他們爲什麽不說中文',
      'Proprostnemluvesky-uyb24dma41a': 'Pročprostěnemluvíčesky',
      '4dbcagdahymbxekheh6e0a7fei0b': 'למההםפשוטלאמדבריםעברית',
      i1baa7eci9glrd9b2ae1bj0hfcgg6iyaf8o0a1dig0cd: 'यहलोगहिन्दीक्योंनहींबोलसकतेहैं',
      n8jok5ay5dzabd5bym9f0cm5685rrjetr6pdxa: 'なぜみんな日本語を話してくれないのか',
      '989aomsvi5e83db1d2a355cv1e0vak1dwrv93d5xbh15a0dt30a5jpsd879ccm6fea98c':
        '세계의모든사람들이한국어를이해한다면얼마나좋을까',
      b1abfaaepdrnnbgefbadotcwatmq2g4l: 'почемужеонинеговорятпорусски',
      'PorqunopuedensimplementehablarenEspaol-fmd56a': 'PorquénopuedensimplementehablarenEspañol',
      'TisaohkhngthchnitingVit-kjcr8268qyxafd2f1b9g': 'TạisaohọkhôngthểchỉnóitiếngViệt',
    });
  });

  test('multipleLabels', () => {
    expectBothWays({
      'n3h.net': '☃.net',
      'lgrd-poac.no': 'ålgård.no',
      'gmqw5a.xn--j6w193g': '個人.香港',
      'o1ach.xn--90a3ac': 'упр.срб',
    });
  });

  test('nonBasicCodePointInPrefix', () => expectMalformed('xn--cåt-n3h'));
  test('nonBasicCodePointInInsertionCoding', () => expectMalformed('xn--cat-ñ3h'));
  test('unterminatedCodePoint', () => expectMalformed('xn--cat-n'));
  test('overflowI', () => expectMalformed('xn--99999999'));

  test('overflowMaxCodePoint', () => {
    [null, null, 'a՚.net', 'a溠.net', 'a\ud8e2\udf5c.net', null].forEach((expected, nines) => {
      expect(Punycode.decode(`xn--a-${'9'.repeat(nines)}b.net`)).toBe(expected);
    });
  });

  test('dashInPrefix', () => expectBothWays({ 'klmnpqrst-uvwxy-ctb': 'klmnöpqrst-uvwxy' }));
  test('uppercasePunycode', () => expect(Punycode.decode('XN--EGBPDAJ6BU4BXFGEHFVWXN')).toBe(ARABIC));
  test('mixedCasePunycode', () => expect(Punycode.decode('Xn--EgBpDaJ6Bu4bXfGeHfVwXn')).toBe(ARABIC));

  test('overflowEncodingOversizedLabel', () => {
    const a1000 = 'a'.repeat(1000);
    expectBothWays({ [`${a1000}-nc89312g`]: `${a1000}\u{10ffff}` });
    expect(Punycode.encode(`${a1000}\u{10ffff}`.repeat(2))).toBeNull();
  });

  test('invalidPunycode', () => expectMalformed('xn--ls8h='));
});
