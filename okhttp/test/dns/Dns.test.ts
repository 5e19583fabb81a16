import { AsyncLocalStorage } from 'node:async_hooks';
import {
  Dns,
  DnsCache,
  IllegalArgumentException,
  IOException,
  Logger,
  type LogRecord,
  ProtocolException,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { Buffer, EOFException } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { ip, toEventsQueue } from '../../../parity-tests/support/DnsTesting';
import { decode, httpsRecord, response } from '../../../parity-tests/upstream/okhttp3/internal/dns/messages';
import { StateMachineDnsCallTester } from '../../../parity-tests/upstream/okhttp3/internal/dns/StateMachineDnsCallTester';
import { asDns } from '../../src/okhttp3/internal/dns/asDns';
import { TYPE_A, TYPE_HTTPS } from '../../src/okhttp3/internal/dns/DnsMessage';
import { DnsMessageWriter } from '../../src/okhttp3/internal/dns/DnsMessageWriter';

const REQUEST = new Dns.Request('a.test');

describe('the simpler forms of a Dns', () => {
  test('each has one adapter, and a whole Dns needs none', () => {
    const lookup = () => [];
    const holder = { lookup };
    expect(asDns(lookup)).toBe(asDns(lookup));
    expect(asDns(holder)).toBe(asDns(holder));
    expect(asDns(asDns(lookup))).toBe(asDns(lookup));
    expect(asDns(Dns.SYSTEM)).toBe(Dns.SYSTEM);
  });

  test('an object keeps its receiver, and addresses may be text', async () => {
    const table = {
      addresses: ['10.0.0.1', ip('::1')],
      lookup() {
        return this.addresses;
      },
    };
    expect((await asDns(table).lookup('a.test')).map(String)).toEqual(['a.test/10.0.0.1', '/0:0:0:0:0:0:0:1']);
  });

  test('a function does not print its source', () => {
    const named = { lookup: () => [], toString: () => 'named' };
    expect([() => [], { lookup: () => [] }, named].map((it) => String(asDns(it)))).toEqual(['Dns', 'Dns', 'named']);
  });

  test('wrong values are TypeErrors', async () => {
    for (const value of [null, {}, '1.1.1.1']) expect(() => asDns(value as never)).toThrow('dns must be a function');
    await expect(asDns(() => undefined as never).lookup('a')).rejects.toThrow('lookup() must be an array');
    await expect(asDns(() => ['b.test']).lookup('a')).rejects.toThrow('the text of an IP address');
  });

  test('a failure of node:dns becomes an UnknownHostException', async () => {
    const cause = Object.assign(new Error('queryA ENODATA a.test'), { code: 'ENODATA', syscall: 'queryA' });
    const lookup = () => asDns(() => Promise.reject(cause)).lookup('a.test');
    expect(await assertFails(UnknownHostException, lookup)).toMatchObject({ cause, code: 'ENODATA' });
  });

  test('a call reports any other failure too', async () => {
    const cause = new RangeError('boom');
    const { failure } = await toEventsQueue(asDns(() => Promise.reject(cause)).newCall(REQUEST)).take();
    expect(failure).toBeInstanceOf(IOException);
    expect(failure!.cause).toBe(cause);
  });

  test("a call's look-up and callback run in the caller's async context", async () => {
    const storage = new AsyncLocalStorage<string>();
    const seen: unknown[] = [];
    const dns = asDns(() => (seen.push(storage.getStore()), []));
    await new Promise<void>((resolve, reject) => {
      const onRecords = () => resolve(void seen.push(storage.getStore()));
      storage.run('mine', () => dns.newCall(REQUEST).enqueue({ onRecords, onFailure: reject }));
    });
    expect(seen).toEqual(['mine', 'mine']);
  });
});

describe('a call with several queries', () => {
  test('drops service records that name no usable host or port', async () => {
    const tester = new StateMachineDnsCallTester();
    const call = tester.start({ ipv6: false });
    (await tester.takeQuery(TYPE_HTTPS)).answerHttps({ targetName: 'a b' }, { port: 0 }, { alpnIds: ['h2', 'new'] });
    await tester.answer(TYPE_A, []);
    expect((await call.takeAllRecords()).map(String)).toEqual(['ServiceMetadata{lysine.dev, alpnIds=[h2]}']);
  });

  test('a callback that throws does not cost a merged call its answer', async () => {
    const logged: LogRecord[] = [];
    const handler = (record: LogRecord) => logged.push(record);
    const logger = Logger.getLogger('okhttp3.OkHttpClient');
    logger.addHandler(handler);

    const tester = new StateMachineDnsCallTester();
    const options = { ipv6: false, metadata: false, caching: true };
    const thrown = new Error('boom');
    const fail = () => {
      throw thrown;
    };
    tester.newCall(options).call.enqueue({ onRecords: fail, onFailure: fail });
    const second = tester.start(options);
    await tester.answer(TYPE_A, [ip('10.0.0.1')]);
    await second.expectAllAddresses(ip('10.0.0.1'));
    logger.removeHandler(handler);
    expect(logged.map((it) => it.thrown)).toEqual([thrown]);
  });
});

describe('DnsCache', () => {
  test("has upstream's defaults, in milliseconds", () => {
    const { minimumTimeToLive, maximumTimeToLive, failureTimeToLive, revalidateBeforeExpire, maxSize } = new DnsCache();
    const actual = [minimumTimeToLive, maximumTimeToLive, failureTimeToLive, revalidateBeforeExpire, maxSize];
    expect(actual).toEqual([10_000, 300_000, 10_000, 2_000, 1_000]);
  });

  test('checks its options', () => {
    for (const options of [{ failureTimeToLive: -1 }, { maximumTimeToLive: 9_999 }, { maxEntryCount: -1 }]) {
      expect(() => new DnsCache(options)).toThrow(IllegalArgumentException);
    }
    expect(() => new DnsCache({ maxEntryCount: '5' as never })).toThrow('maxEntryCount must be a number');
  });
});

describe('the DNS codec', () => {
  const ONE_QUESTION = '0000 0000 0001 0000 0000 0000';

  test('refuses a name of more than 255 bytes', () => {
    const label = `3f${'61'.repeat(63)}`;
    expect(decode(`${ONE_QUESTION} ${label.repeat(4)}00 00010001`).questions[0].name).toHaveLength(255);
    assertThrows(
      ProtocolException,
      () => decode(`${ONE_QUESTION} ${label.repeat(5)}00 00010001`),
      'malformed DNS message',
    );
  });

  test('refuses a long chain of pointers', () => {
    // The first question is the root. Each later one points at the one before it.
    const chain = (count: number) => {
      const pointers = Array.from(
        { length: count },
        (_, i) => `${(0xc00c + Math.max(0, 6 * i - 1)).toString(16)} 00010001`,
      );
      return `0000 0000 ${(count + 1).toString(16).padStart(4, '0')} 0000 0000 0000 00 00010001 ${pointers.join('')}`;
    };
    expect(decode(chain(128)).questions).toHaveLength(129);
    assertThrows(ProtocolException, () => decode(chain(129)), 'malformed DNS message');
  });

  test('a message that is cut short or corrupt fails only with an IOException', () => {
    const buffer = new Buffer();
    const service = { targetName: 'b.a.test', alpnIds: ['h2'], port: 1, ipAddressHints: [ip('1.2.3.4'), ip('::1')] };
    new DnsMessageWriter(buffer).write(response('a.test', TYPE_HTTPS, [httpsRecord('a.test', 5, service)]));
    const hex = buffer.readByteString().hex();
    for (let i = 0; i < hex.length; i += 2) {
      expect(() => decode(hex.slice(0, i))).toThrow(EOFException);
      for (const byte of ['00', '41', 'c0', 'ff']) {
        try {
          decode(hex.slice(0, i) + byte + hex.slice(i + 2));
        } catch (e) {
          expect(e).toBeInstanceOf(IOException);
        }
      }
    }
  });
});
