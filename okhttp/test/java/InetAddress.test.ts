import { inspect } from 'node:util';
import { IllegalArgumentException, InetAddress, InetSocketAddress, UnknownHostException } from '@okhttp-ts/okhttp';

describe('InetAddress', () => {
  test.each([
    ['10.0.0.1', '10.0.0.1', 4],
    ['::', '0:0:0:0:0:0:0:0', 6],
    ['[::1]', '0:0:0:0:0:0:0:1', 6],
    ['1::', '1:0:0:0:0:0:0:0', 6],
    ['2001:DB8::00ff', '2001:db8:0:0:0:0:0:ff', 6],
    ['1:2:3:4:5:6:7:8', '1:2:3:4:5:6:7:8', 6],
    ['64:ff9b::1.2.3.4', '64:ff9b:0:0:0:0:102:304', 6],
    ['fe80::1%eth0', 'fe80:0:0:0:0:0:0:1%eth0', 6],
    ['::ffff:1.2.3.4', '1.2.3.4', 4],
  ])('parses %s', (literal, hostAddress, family) => {
    expect(InetAddress.parse(literal)).toMatchObject({ hostAddress, family });
  });

  test.each(['', 'localhost', '1.2.3', '1.2.3.256', '[1.2.3.4]', '1:::2', '::1]'])('does not parse "%s"', (text) => {
    expect(InetAddress.parse(text)).toBeNull();
  });

  test('a name shows, but does not count in equality', () => {
    const named = InetAddress.getByAddress('db', [10, 0, 0, 1]);
    expect([String(named), inspect(named), named.hostName]).toEqual(['db/10.0.0.1', 'InetAddress db/10.0.0.1', 'db']);
    expect(named.equals(InetAddress.parse('10.0.0.1'))).toBe(true);
    expect(named.equals(InetAddress.parse('10.0.0.2'))).toBe(false);
  });

  test('shares its bytes with nobody', () => {
    const bytes = Uint8Array.of(10, 0, 0, 1);
    const address = InetAddress.getByAddress(bytes);
    bytes[0] = address.address[1] = 9;
    expect([...address.address]).toEqual([10, 0, 0, 1]);
  });

  test('refuses an address of the wrong length', () => {
    expect(() => InetAddress.getByAddress([1, 2, 3])).toThrow(UnknownHostException);
  });

  test('looks up localhost, and takes a literal as it is', async () => {
    const addresses = await InetAddress.getAllByName('localhost');
    expect(String(addresses[0])).toBe('localhost/127.0.0.1');
    expect(addresses.every((it) => it.isLoopbackAddress)).toBe(true);
    expect(String(await InetAddress.getByName('10.0.0.1'))).toBe('/10.0.0.1');
  });

  test.each([
    ['ENOTFOUND', 'Name or service not known'],
    ['EAI_AGAIN', 'Temporary failure in name resolution'],
  ])('reports %s as an UnknownHostException with that code', async (code, reason) => {
    const failure = Object.assign(new Error(code), { code });
    const lookup = jest.spyOn(require('node:dns'), 'lookup');
    lookup.mockImplementationOnce((...args: unknown[]) => (args.at(-1) as (e: Error) => void)(failure));
    const e = await InetAddress.getAllByName('missing.test').catch((it) => it);
    lookup.mockRestore();
    expect(e).toBeInstanceOf(UnknownHostException);
    expect(e).toMatchObject({ code, cause: failure, message: `missing.test: ${reason}` });
  });
});

describe('InetSocketAddress', () => {
  test('prints as on the JVM', () => {
    expect(String(new InetSocketAddress('10.0.0.1', 80))).toBe('/10.0.0.1:80');
    expect(String(new InetSocketAddress('::1', 80))).toBe('/[0:0:0:0:0:0:0:1]:80');
    expect(String(new InetSocketAddress('db', 80))).toBe('db/<unresolved>:80');
    expect(String(InetSocketAddress.createUnresolved('10.0.0.1', 80))).toBe('10.0.0.1/<unresolved>:80');
  });

  test('names are equal in any case, and never equal to addresses', () => {
    expect(new InetSocketAddress('DB', 80).equals(new InetSocketAddress('db', 80))).toBe(true);
    expect(new InetSocketAddress('db', 80).equals(new InetSocketAddress('db', 81))).toBe(false);
    const [resolved, unresolved] = [
      new InetSocketAddress('1.2.3.4', 80),
      InetSocketAddress.createUnresolved('1.2.3.4', 80),
    ];
    expect([resolved.equals(unresolved), unresolved.equals(resolved)]).toEqual([false, false]);
  });

  test('checks its arguments', () => {
    for (const port of [-1, 65536, 1.5])
      expect(() => new InetSocketAddress('a', port)).toThrow(IllegalArgumentException);
    expect(() => new InetSocketAddress('a', '80' as never)).toThrow('port must be a number but was string');
    expect(() => new InetSocketAddress(80 as never, 80)).toThrow('host must be a string but was number');
  });
});
