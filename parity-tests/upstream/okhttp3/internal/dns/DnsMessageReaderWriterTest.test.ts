import { Buffer, ProtocolException } from '@okhttp-ts/okio';
import {
  type ResourceRecord,
  TYPE_A,
  TYPE_AAAA,
  TYPE_HTTPS,
} from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import { DnsMessageReader } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessageReader';
import { DnsMessageWriter } from '../../../../../okhttp/src/okhttp3/internal/dns/DnsMessageWriter';
import { assertThrows } from '../../../../support/assertions';
import { ip } from '../../../../support/DnsTesting';
import { addressRecord, decode, ECH_CONFIG_LIST, httpsRecord, response } from './messages';

const NAME = 'lysine.dev';
const IPV4 = ['172.217.23.238', '31.13.80.8'];
const IPV6 = ['2607:f8b0:4023:1807:0:0:0:71', '2607:f8b0:4023:1807:0:0:0:8b'];

function expectRoundTrip(type: number, ...answers: ResourceRecord[]) {
  const message = response(NAME, type, answers, { id: 65432 - 0x10000 });
  const buffer = new Buffer();
  new DnsMessageWriter(buffer).write(message);
  expect(new DnsMessageReader(buffer).read()).toEqual(message);
}

describe('okhttp3.internal.dns.DnsMessageReaderWriterTest', () => {
  test('ipv4 round trip', () => {
    expectRoundTrip(TYPE_A, addressRecord(NAME, 0, IPV4[0]), addressRecord(NAME, 86_400, IPV4[1]));
  });

  test('ipv6 round trip', () => {
    expectRoundTrip(TYPE_AAAA, addressRecord(NAME, 60, IPV6[0]), addressRecord(NAME, 300, IPV6[1]));
  });

  test('https round trip', () => {
    expectRoundTrip(
      TYPE_HTTPS,
      httpsRecord(NAME, 60, {
        priority: 2,
        targetName: 'ca-west.cdn.lysine.dev',
        alpnIds: ['h2', 'http/1.1'],
        port: 8443,
        ipAddressHints: [...IPV4, ...IPV6].map(ip),
        echConfigList: ECH_CONFIG_LIST,
      }),
      httpsRecord(NAME, 300, { priority: 1, targetName: 'ca-east.cdn.lysine.dev', alpnIds: ['h2'] }),
    );
  });

  test('unbounded name compression', () => {
    const cyclic = '000081800001000100000000 066c7973696e65c00c 00010001 0363646ec00c 00010001 00000000 0004 0a141e28';
    assertThrows(ProtocolException, () => decode(cyclic), 'malformed DNS message');
  });

  test('unsupported record with high-bit record length is skipped', () => {
    const textRecord = `c00c 0010 0001 00000000 8000 ${'00'.repeat(0x8000)}`;
    expect(decode(`000081800001000100000000 016100 00010001 ${textRecord}`)).toEqual(response('a', TYPE_A, []));
  });

  test('rejects mandatory service parameter with unsupported key', () => {
    const hex = '000081800000000100000000 00 00410001 00000000 0009 0001 00 0000 0002 0101';
    assertThrows(ProtocolException, () => decode(hex), 'unsupported HTTPS mandatory parameter 257');
  });

  test('rejects odd length mandatory service parameter', () => {
    const hex = '000081800000000100000000 00 00410001 00000000 0008 0001 00 0000 0001 03';
    assertThrows(ProtocolException, () => decode(hex), 'malformed HTTPS / mandatory');
  });
});
