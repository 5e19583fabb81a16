import { Dns, UnknownHostException } from '@okhttp-ts/okhttp';
import { asQueryParameter } from '../../../../okhttp/src/okhttp3/dnsoverhttps/internal/DnsOverHttpsQuery';
import { TaskRunner } from '../../../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { DnsMessage, Question, TYPE_A, TYPE_AAAA } from '../../../../okhttp/src/okhttp3/internal/dns/DnsMessage';
import type { DnsQuery } from '../../../../okhttp/src/okhttp3/internal/dns/DnsQuery';
import { execute } from '../../../../okhttp/src/okhttp3/internal/dns/ExecuteDns';
import { StateMachineDnsCall } from '../../../../okhttp/src/okhttp3/internal/dns/StateMachineDnsCall';
import { assertFails } from '../../../support/assertions';
import { ip } from '../../../support/DnsTesting';
import { decode } from '../internal/dns/messages';

const encodeQuery = (host: string, type: number) => asQueryParameter(DnsMessage.query(new Question(host, type)));

/** The addresses that a call reports when its one query is answered with `hex`. */
async function decodeAnswers(hex: string) {
  const query: DnsQuery = { enqueue: (callback) => callback.onResponse(decode(hex)), cancel() {} };
  const request = new Dns.Request('example.com');
  const records = await execute(
    new StateMachineDnsCall(TaskRunner.INSTANCE, request, { newQuery: () => query }, false, false),
  );
  return records.map((it) => (it as Dns.Record.IpAddress).address);
}

const THREE_ANSWERS = '000081800001000300000000 0567726170680866616365626f6f6b03636f6d00';

describe('okhttp3.dnsoverhttps.DnsRecordCodecTest', () => {
  test('testGoogleDotComEncoding', () => {
    expect(encodeQuery('google.com', TYPE_A)).toBe('AAABAAABAAAAAAAABmdvb2dsZQNjb20AAAEAAQ');
  });

  test('testGoogleDotComEncodingWithIPv6', () => {
    expect(encodeQuery('google.com', TYPE_AAAA)).toBe('AAABAAABAAAAAAAABmdvb2dsZQNjb20AABwAAQ');
  });

  test('testGoogleDotComDecodingFromCloudflare', async () => {
    const addresses = await decodeAnswers(`000081800001000100000000 06676f6f676c6503636f6d00 00010001
      c00c 00010001 00000043 0004 d83ad54e`);
    expect(addresses).toEqual([ip('216.58.213.78')]);
  });

  test('testGoogleDotComDecodingFromGoogle', async () => {
    const addresses = await decodeAnswers(`${THREE_ANSWERS} 00010001
      c00c 00050001 00000a6d 0006 03617069c012
      c030 00050001 00000cde 000c 04737461720463313072c012
      c042 00010001 0000003b 0004 9df00112`);
    expect(addresses).toEqual([ip('157.240.1.18')]);
  });

  test('testGoogleDotComDecodingFromGoogleIPv6', async () => {
    const addresses = await decodeAnswers(`${THREE_ANSWERS} 001c0001
      c00c 00050001 00000a1b 0006 03617069c012
      c030 00050001 00000b1f 000c 04737461720463313072c012
      c042 001c0001 0000003b 0010 2a032880f0290011faceb00c00000002`);
    expect(addresses).toEqual([ip('2a03:2880:f029:11:face:b00c:0:2')]);
  });

  test('testGoogleDotComDecodingNxdomainFailure', async () => {
    const noSuchDomain = `000081830001000000010000 0e7364666c6b686673646c6b6a646602656500 00010001
      c01b 00060001 00000707 0038 026e7303746c64c01b 0a686f73746d61737465720d6565737469696e7465726e6574c01b
        5adb12c1 00000e10 00000384 00127500 00000e10`;
    await assertFails(UnknownHostException, () => decodeAnswers(noSuchDomain), '');
  });
});
