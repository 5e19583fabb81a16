import { asNodeBuffer, NodeBuffer } from '../../node/bytes';
import { lazy } from '../../node/lazy';
import { type Codec, REPLACEMENT } from './Codec';
import { CodeTable, type CodeTableSpec } from './CodeTable';
import { doubleByte, eucJp, gb18030, nodeDecoder, singleByte } from './legacy';
import { utf8, utf16, utf32 } from './unicode';

/** A charset under the JVM's canonical name, then its other names, separated by spaces. */
type Entry = readonly [name: string, aliases: string, codec: () => Codec];

function firstCodePoints(missing: RegExp): Codec {
  const decode = (bytes: Uint8Array): string => asNodeBuffer(bytes).toString('latin1').replace(missing, '\ufffd');
  return {
    encode: (string) => NodeBuffer.from(string.replace(missing, '?'), 'latin1'),
    newDecoder: () => ({ decode }),
  };
}

/** The parts of ISO 8859 whose names follow one scheme. */
function iso8859(part: number, year: number, ibm: number, ir: number, more: string, codec?: () => Codec): Entry {
  const numbered = `8859_${part} ISO8859-${part} ISO8859_${part} ISO_8859-${part} ISO_8859-${part}:${year}`;
  const aliases = `${numbered} ${ibm} cp${ibm} ibm${ibm} ibm-${ibm} iso-ir-${ir} ${more}`;
  return [`ISO-8859-${part}`, aliases, codec ?? (() => singleByte(`iso-8859-${part}`))];
}

function windows(page: number, more: string, unmapped?: string): Entry {
  return [`windows-${page}`, `cp${page} ${more}`, () => singleByte(`windows-${page}`, unmapped)];
}

const HALF_WIDTH_KATAKANA = 'a1-df=ff61';
const YEN_AND_OVERLINE = 'a5=5c 203e=7e';

// Node's `gbk` varies between releases, so GBK is GB18030 less the characters that it added.
const GBK_PRIVATE_USE = `
  a2e3=e76c a3a0=e5e5 a6d9-a6df=e78d a6ec-a6ed=e794 a6f3=e796 a8bc=e7c7 a8bf=e7c8 a989-a995=e7e7 fe50-fe7e=e815
  fe80-fea0=e844`;

const gbk = (patches: string): Codec =>
  doubleByte({ label: 'gb18030', leads: '81-fe', patches: `${GBK_PRIVATE_USE} ${patches}` });

const GB2312: CodeTableSpec = {
  label: 'gb18030',
  leads: 'a1-a9 b0-f7',
  patches: 'a1a4=30fb a1aa=2015 a2a1-a2aa a2e3 a6d9-a6f5 a8bb-a8c0',
  override: (code) => (code > 0xff && (code & 0xff) < 0xa1 ? REPLACEMENT : undefined),
  privateUse: false,
};

const GB18030: CodeTableSpec = {
  label: 'gb18030',
  leads: '81-fe',
  // The 2022 edition moved these private-use characters to four-byte codes.
  patches: `
    a3a0=e5e5 84318236=e78d 84318237=e78f 84318238=e78e 84318239=e790 84318330-84318335=e791
    82359037=e81e 82359038=e826 82359039=e82b 82359130=e82c 82359131=e832 82359132=e843 82359133=e854 82359134=e864`,
};

const BIG5: CodeTableSpec = {
  label: 'big5',
  leads: 'a1-c7 c9-f9',
  patches: `
    a145=2022 a14e=ff64 a15a=ff3f a1c2=203e a1c3 a1c5 a1e3=223c a1f2=2641 a1f3=2609 a1fe=2571 a240=2572 a241=ff0f
    a242=ff3c a244=a5 a246-a247=a2 a3e1 f9d6-f9fe
    c6a1=30fe c6a2-c6a3=309d c6a4=3005 c6a5-c6f7=3041 c6f8-c6fe=30a1 c740-c77e=30a8 c7a1-c7b0=30e7
    c7b1-c7b2=414 c7b3=401 c7b4-c7ba=416 c7bb-c7cd=423 c7ce=451 c7cf-c7e8=436 c7e9-c7f2=2460 c7f3-c7fc=2474`,
  decodeOnly: 'a15a a1fe a240 a2cc a2ce',
  privateUse: false,
};

const WINDOWS_950: CodeTableSpec = { label: 'big5', leads: '81-fe', decodeOnly: 'a2a4-a2a7 a2cc a2ce' };

const SHIFT_JIS: CodeTableSpec = {
  label: 'shift_jis',
  leads: '81-84 88-9f e0-ea',
  patches: `${HALF_WIDTH_KATAKANA} 815c=2014 8160=301c 8161=2016 817c=2212 8191-8192=a2 81ca=ac`,
  encodes: YEN_AND_OVERLINE,
};

const WINDOWS_31J: CodeTableSpec = {
  label: 'shift_jis',
  leads: '81-84 87-9f e0-ea ed-ee f0-fc',
  patches: HALF_WIDTH_KATAKANA,
  encodes: `${YEN_AND_OVERLINE} a2-a3=8191 ab=81e1 ac=81ca af=8150 b5=83ca b7=8145 b8=8143 bb=81e2 3094=8394`,
  decodeOnly: 'ed40-eefc',
};

const EUC_JP: CodeTableSpec = {
  label: 'euc-jp',
  leads: '8e a1-a8 b0-f4',
  patches: '8ee0-8ee2 a1bd=2014 a1c1=301c a1c2=2016 a1dd=2212 a1f1-a1f2=a2 a2cc=ac 8ff3a1-8ffefe',
  encodes: YEN_AND_OVERLINE,
};

const EUC_KR: CodeTableSpec = { label: 'euc-kr', leads: 'a1-ac b0-c8 ca-fd', patches: 'a2e6=20ac a2e7=ae a2e8=327e' };

/** Windows gives the Hangul syllables that EUC-KR lacks, in order, to the codes that EUC-KR leaves free. */
const extraHangul = lazy(() => {
  const standard = new CodeTable(EUC_KR).invert([]);
  const result = new Map<number, number>();
  let syllable = 0xac00;
  for (let code = 0x8141; code <= 0xc652; code++) {
    const trail = code & 0xff;
    const isLetter = /[a-z]/i.test(String.fromCharCode(trail));
    if (!isLetter && (trail < 0x81 || trail > (code < 0xa100 ? 0xfe : 0xa0))) continue;
    while (standard.has(syllable)) syllable++;
    result.set(code, syllable++);
  }
  return result;
});

const WINDOWS_949: CodeTableSpec = {
  label: 'euc-kr',
  leads: '81-fe',
  patches: 'a2e6=20ac a2e7=ae',
  override: (code) => extraHangul().get(code),
};

const BIG_ENDIAN = { littleEndian: false, readBom: 'obey', writeBom: false } as const;
const LITTLE_ENDIAN = { ...BIG_ENDIAN, littleEndian: true } as const;

/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- `Entry` types each function. */
// prettier-ignore
export const CHARSETS: readonly Entry[] = [
  ['UTF-8', 'UTF8 unicode-1-1-utf-8', () => utf8],
  ['UTF-16', 'UTF_16 utf16 unicode UnicodeBig', () => utf16({ ...BIG_ENDIAN, writeBom: true })],
  ['UTF-16BE', 'UTF_16BE X-UTF-16BE UnicodeBigUnmarked ISO-10646-UCS-2', () => utf16({ ...BIG_ENDIAN, readBom: 'keep' })],
  ['UTF-16LE', 'UTF_16LE X-UTF-16LE UnicodeLittleUnmarked', () => utf16({ ...LITTLE_ENDIAN, readBom: 'keep' })],
  ['x-UTF-16LE-BOM', 'UnicodeLittle', () => utf16({ ...LITTLE_ENDIAN, writeBom: true })],
  ['UTF-32', 'UTF_32 UTF32', () => utf32(BIG_ENDIAN)],
  ['UTF-32BE', 'UTF_32BE X-UTF-32BE', () => utf32({ ...BIG_ENDIAN, readBom: 'drop' })],
  ['UTF-32LE', 'UTF_32LE X-UTF-32LE', () => utf32({ ...LITTLE_ENDIAN, readBom: 'drop' })],
  ['X-UTF-32BE-BOM', 'UTF-32BE-BOM UTF_32BE_BOM', () => utf32({ ...BIG_ENDIAN, readBom: 'drop', writeBom: true })],
  ['X-UTF-32LE-BOM', 'UTF-32LE-BOM UTF_32LE_BOM', () => utf32({ ...LITTLE_ENDIAN, readBom: 'drop', writeBom: true })],
  [
    'US-ASCII',
    'ASCII ascii7 csASCII us default 646 ISO646-US ISO_646.irv:1983 ISO_646.irv:1991 ANSI_X3.4-1968 ANSI_X3.4-1986 IBM367 cp367 iso-ir-6',
    () => firstCodePoints(/[^\0-\x7f]/gu),
  ],

  iso8859(1, 1987, 819, 100, 'l1 latin1 csISOLatin1 ISO_8859_1', () => firstCodePoints(/[^\0-\xff]/gu)),
  iso8859(2, 1987, 912, 101, 'l2 latin2 csISOLatin2'),
  iso8859(3, 1988, 913, 109, 'l3 latin3 csISOLatin3'),
  iso8859(4, 1988, 914, 110, 'l4 latin4 csISOLatin4'),
  iso8859(5, 1988, 915, 144, 'cyrillic csISOLatinCyrillic'),
  iso8859(6, 1987, 1089, 127, 'arabic csISOLatinArabic ASMO-708 ECMA-114'),
  iso8859(7, 1987, 813, 126, 'greek greek8 csISOLatinGreek ECMA-118 ELOT_928 sun_eu_greek'),
  iso8859(8, 1988, 916, 138, 'hebrew csISOLatinHebrew'),
  iso8859(9, 1989, 920, 148, 'l5 latin5 csISOLatin5', () => singleByte('windows-1254', '80-9f=80')),
  ['x-iso-8859-11', 'iso-8859-11 iso8859_11', () => singleByte('windows-874', '80-9f=80 db-de fc-ff')],
  ['ISO-8859-13', '8859_13 ISO8859-13 ISO8859_13 ISO_8859-13', () => singleByte('iso-8859-13')],
  [
    'ISO-8859-15',
    '8859_15 ISO8859-15 ISO8859_15 ISO_8859-15 ISO8859_15_FDIS 923 cp923 ibm923 ibm-923 l9 latin0 latin9 latin-9 csISO885915 csISOlatin0 csISOlatin9',
    () => singleByte('iso-8859-15'),
  ],

  windows(1250, 'cp5346', '81 83 88 90 98'),
  windows(1251, 'cp5347 ansi-1251', '98'),
  windows(1252, 'cp5348 ibm1252 ibm-1252', '81 8d 8f-90 9d'),
  windows(1253, 'cp5349', '81 88 8a 8c-90 98 9a 9c-9f aa'),
  windows(1254, 'cp5350', '81 8d-90 9d-9e'),
  windows(1255, '', '81 8a 8c-90 9a 9c-9f ca'),
  windows(1256, ''),
  windows(1257, 'cp5353', '81 83 88 8a 8c 90 98 9a 9c 9f'),
  windows(1258, '', '81 8a 8d-90 9a 9d-9e'),
  ['x-windows-874', 'windows-874 ms874 ms-874', () => singleByte('windows-874', '81-84 86-90 98-9f db-de fc-ff')],
  ['TIS-620', 'tis620 tis620.2533', () => singleByte('windows-874', '80-9f db-de fc-ff')],
  ['KOI8-R', 'koi8 koi8_r cskoi8r', () => singleByte('koi8-r')],
  ['KOI8-U', 'koi8_u', () => singleByte('koi8-u', 'ae=255d be=256c')],
  ['IBM866', '866 cp866 ibm-866 csIBM866', () => singleByte('ibm866')],
  ['x-MacRoman', 'MacRoman', () => singleByte('macintosh')],
  ['x-MacCyrillic', 'MacCyrillic', () => singleByte('x-mac-cyrillic', 'a2=a2 b6=2202 ff=a4')],

  ['GB2312', 'gb2312-80 gb2312-1980 euc-cn euc_cn euccn x-EUC-CN', () => doubleByte(GB2312)],
  ['GBK', 'cp936 windows-936', () => gbk('a2e3=20ac a892=2641')],
  ['x-mswin-936', 'ms936 ms_936', () => gbk('80=20ac')],
  ['GB18030', 'gb18030-2022', () => gb18030(GB18030)],
  ['Big5', 'csBig5', () => doubleByte(BIG5)],
  ['x-windows-950', 'windows-950 ms950', () => doubleByte(WINDOWS_950)],
  // Node lacks the characters that Hong Kong added, so this reads the rest and writes nothing.
  ['Big5-HKSCS', 'Big5_HKSCS big5hk big5hkscs', () => ({ ...doubleByte({ ...WINDOWS_950, privateUse: false }), encode: null })],
  ['Shift_JIS', 'shift-jis sjis x-sjis ms_kanji csShiftJIS', () => doubleByte(SHIFT_JIS)],
  ['windows-31j', 'windows-932 ms932 csWindows31J', () => doubleByte(WINDOWS_31J)],
  ['EUC-JP', 'euc_jp eucjp eucjis x-euc-jp x-eucjp csEUCPkdFmtjapanese Extended_UNIX_Code_Packed_Format_for_Japanese', () => eucJp(EUC_JP)],
  ['ISO-2022-JP', 'iso2022jp jis jis_encoding csISO2022JP csjisencoding', () => nodeDecoder('iso-2022-jp')],
  ['EUC-KR', 'euc_kr euckr csEUCKR 5601 ksc5601 ksc_5601 ksc5601-1987 ksc5601_1987 ks_c_5601-1987', () => doubleByte(EUC_KR)],
  ['x-windows-949', 'windows-949 windows949 ms949 ms_949', () => doubleByte(WINDOWS_949)],
];

/**
 * Matches every name of the JVM's other charsets, which are mostly EBCDIC, DOS and vendor variants.
 * It is loose: it tells a charset that cannot be written from a label that names none.
 */
export const OTHER_JVM_CHARSETS =
  /^(?:\d+c?$|x-|x0|cs|cp|ccsid|ibm|ebcdic|iso[-_]?(?:2022|8859.16|ir)|l10$|latin10$|jis|sjis|shift_jis|pc|big5|cesu|euc|cns|iscii|st_sev|johab|ksc|ms\d|mac|windows-(?:437|932|iso))/i;
