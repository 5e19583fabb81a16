import { TYPE_A, TYPE_AAAA } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { ip } from '../../../../support/DnsTesting';
import { addressRecord, decode, ECH_CONFIG_LIST, httpsRecord, response } from './messages';

// Each message is laid out as its header, its question, and then one record to a line.
const WITH_EXTENSION = `000081800001000100000001 06676f6f676c6503636f6d00 00010001
  c00c 00010001 0000028e 0004 acd917ee
  00 002904d0 00000000 000d 000c0009585858585858585858`;
const ONE_ANSWER = '000081800001000100000000';
const TWO_ANSWERS = '000081800001000200000000';

describe('okhttp3.internal.dns.DnsMessageReaderRecordedValuesTest', () => {
  test('resource record with compressed suffix', () => {
    const message = decode(`000081800001000400000000 06676f6f676c6503636f6d00 001c0001
      c00c 001c0001 0000003c 0010 2607f8b0402318070000000000000071
      c00c 001c0001 0000003c 0010 2607f8b0402318070000000000000065
      c00c 001c0001 0000003c 0010 2607f8b040231807000000000000008a
      c00c 001c0001 0000003c 0010 2607f8b040231807000000000000008b`);
    const answers = ['71', '65', '8a', '8b'].map((it) => addressRecord('google.com', 60, `2607:f8b0:4023:1807::${it}`));
    expect(message).toEqual(response('google.com', TYPE_AAAA, answers));
  });

  test.each(['resource record with not compressed suffix', 'ignore DNS extensions'])('%s', () => {
    const answer = addressRecord('google.com', 654, '172.217.23.238');
    expect(decode(WITH_EXTENSION)).toEqual(response('google.com', TYPE_A, [answer]));
  });

  test('ignore cname', () => {
    const message = decode(`${TWO_ANSWERS} 0567726170680866616365626f6f6b03636f6d00 00010001
      c00c 00050001 00000a0f 000c 04737461720463313072c012
      c030 00010001 0000002e 0004 1f0d5008`);
    const answer = addressRecord('star.c10r.facebook.com', 46, '31.13.80.8');
    expect(message).toEqual(response('graph.facebook.com', TYPE_A, [answer]));
  });

  test('ignore soa', () => {
    const message = decode(`000081830001000000010000 0e7364666c6b686673646c6b6a646602656500 001c0001
      c01b 00060001 000004ff 0038 026e7303746c64c01b 0a686f73746d61737465720d6565737469696e7465726e6574c01b
        6a554d2d 00000e10 00000384 00127500 00000e10`);
    expect(message).toEqual(response('sdflkhfsdlkjdf.ee', TYPE_AAAA, [], { flags: -32381 }));
  });

  test('https no-default-alpn', () => {
    const { answers } = decode(`${ONE_ANSWER} 08796c696c61757461036f726700 00410001
      c00c 00410001 0000012c 000e 0001 00 00010003026832 00020000`);
    expect(answers).toEqual([httpsRecord('ylilauta.org', 300, { alpnIds: ['h2'] })]);
  });

  test('https explicit port', () => {
    const { answers } = decode(`${ONE_ANSWER} 0d6169726e65777a65616c616e6402636f026e7a00 00410001
      c00c 00410001 00000258 0010 0001 00 00010003026832 0003000201bb`);
    expect(answers).toEqual([httpsRecord('airnewzealand.co.nz', 600, { alpnIds: ['h2', 'http/1.1'] })]);
  });

  test('https multiple records', () => {
    const { answers } = decode(`${TWO_ANSWERS} 05666263646e036e657400 00410001
      c00c 00410001 0000039c 000d 0001 00 00010006026832026833
      c00c 00410001 0000039c 0032 0002 09737461722d6d696e690866616c6c6261636b04633130720866616365626f6f6b03636f6d00
        00010006026832026833`);
    const alpnIds = ['h2', 'h3', 'http/1.1'];
    expect(answers).toEqual([
      httpsRecord('fbcdn.net', 924, { alpnIds }),
      httpsRecord('fbcdn.net', 924, { priority: 2, targetName: 'star-mini.fallback.c10r.facebook.com', alpnIds }),
    ]);
  });

  test('https alias mode', () => {
    const { answers } = decode(`${ONE_ANSWER} 076869737461747303636f6d00 00410001
      c00c 00410001 0000003c 0022 0000 076869737461747303636f6d0363646e0a636c6f7564666c617265036e657400`);
    const targetName = 'histats.com.cdn.cloudflare.net';
    expect(answers).toEqual([httpsRecord('histats.com', 60, { priority: 0, targetName })]);
  });

  test('https target cycle', () => {
    const { answers } = decode(`${ONE_ANSWER} 06626565626f6d03636f6d00 00410001
      c00c 00410001 00093a80 000e 0000 06626565626f6d03636f6d00`);
    expect(answers).toEqual([httpsRecord('beebom.com', 604800, { priority: 0, targetName: 'beebom.com' })]);
  });

  test('https target is not a hostname', () => {
    const { answers } = decode(`${ONE_ANSWER} 07617572616b6c650364657600 00410001
      c00c 00410001 00000258 0009 0000 053c6e696c3e00`);
    expect(answers).toEqual([httpsRecord('aurakle.dev', 600, { priority: 0, targetName: '<nil>' })]);
  });

  test('https target is an IP address', () => {
    const { answers } = decode(`${ONE_ANSWER} 04756e7a6503636f6d02706b00 00410001
      c00c 00410001 0000012c 0010 0000 023233 03323237 023338 023635 00`);
    expect(answers).toEqual([httpsRecord('unze.com.pk', 300, { priority: 0, targetName: '23.227.38.65' })]);
  });

  test('https default alpn is already in the alpn list', () => {
    const { answers } = decode(`${TWO_ANSWERS} 0770726f736f647902696d00 00410001
      c00c 00410001 0000012c 001e 0001 00 00010003026832 00060010 2a00109803a000000000000000000001
      c00c 00410001 0000012c 0018 0002 00 0001000908687474702f312e31 00040004 b07ef24a`);
    expect(answers).toEqual([
      httpsRecord('prosody.im', 300, { alpnIds: ['h2', 'http/1.1'], ipAddressHints: [ip('2a00:1098:3a0::1')] }),
      httpsRecord('prosody.im', 300, { priority: 2, alpnIds: ['http/1.1'], ipAddressHints: [ip('176.126.242.74')] }),
    ]);
  });

  test('https mandatory parameter', () => {
    const { answers } = decode(`${ONE_ANSWER} 056d7467616c03636f6d00 00410001
      c00c 00410001 00093a80 0053 0001 00 000000020001 00010003026833 0005003f ${ECH_CONFIG_LIST.hex()}`);
    const parameters = { alpnIds: ['h3', 'http/1.1'], echConfigList: ECH_CONFIG_LIST };
    expect(answers).toEqual([httpsRecord('mtgal.com', 604800, parameters)]);
  });

  test('https unknown service parameter', () => {
    const name = '0b706c616e616c746f6e6574036e657402627200';
    const { answers } = decode(`${ONE_ANSWER} ${name} 00410001
      c00c 00410001 0000012c 005c 0001 05646e737231${name} 00010006026832026833 0003000201bb 00040004be6d50fb
        00060010 28041088000000000000000000000012 00070010 2f646e732d71756572797b3f646e737d`);
    expect(answers).toEqual([
      httpsRecord('planaltonet.net.br', 300, {
        targetName: 'dnsr1.planaltonet.net.br',
        alpnIds: ['h2', 'h3', 'http/1.1'],
        ipAddressHints: [ip('190.109.80.251'), ip('2804:1088::12')],
      }),
    ]);
  });
});
