import { inspect } from 'node:util';
import { IllegalArgumentException, InetSocketAddress, Proxy } from '@okhttp-ts/okhttp';
import { assertThrows } from '../../../parity-tests/support/assertions';

describe('Proxy', () => {
  test.each([
    ['proxy.test:3128', 'HTTP @ proxy.test/<unresolved>:3128'],
    ['proxy.test', 'HTTP @ proxy.test/<unresolved>:80'],
    [' HTTP://Proxy.Test:3128/ ', 'HTTP @ proxy.test/<unresolved>:3128'],
    ['http://my_proxy:3128', 'HTTP @ my_proxy/<unresolved>:3128'],
    ['http://bücher.test', 'HTTP @ xn--bcher-kva.test/<unresolved>:80'],
    ['10.0.0.1:8080', 'HTTP @ /10.0.0.1:8080'],
    ['http://[fd00::1]:8080', 'HTTP @ /[fd00:0:0:0:0:0:0:1]:8080'],
    ['socks5://proxy.test', 'SOCKS @ proxy.test/<unresolved>:1080'],
    ['socks5h://proxy.test:9050', 'SOCKS @ proxy.test/<unresolved>:9050'],
    ['socks://proxy.test', 'SOCKS @ proxy.test/<unresolved>:1080'],
  ])('reads %s', (url, expected) => {
    expect(String(Proxy.get(url))).toBe(expected);
    expect(Proxy.get(url).credentials()).toBeNull();
  });

  test.each([
    ['http://ann:pw@proxy.test', 'ann', 'pw'],
    ['ann:pw@proxy.test:3128', 'ann', 'pw'],
    ['ann@proxy.test', 'ann', ''],
    ['http://corp%5Cann:p%40ss%3A%C3%A9@proxy.test', 'corp\\ann', 'p@ss:é'],
    ['http://ann:p@s:s/#?@proxy.test', 'ann', 'p@s:s/#?'],
    ['socks5://ann:100%+%2525@proxy.test', 'ann', '100%+%25'],
  ])('reads the credentials of %s', (url, username, password) => {
    expect(Proxy.get(url).credentials()).toEqual({ username, password });
    expect(Proxy.get(url).address()!.hostName).toBe('proxy.test');
  });

  test.each([
    ['https://ann:secret@proxy.test', "unsupported proxy scheme 'https': expected http or socks5"],
    ['socks4://proxy.test', "unsupported proxy scheme 'socks4': expected http or socks5"],
    ['http://ann:secret', 'invalid proxy port'],
    ['proxy.test:0', 'invalid proxy port'],
    ['proxy.test:65536', 'invalid proxy port'],
    ['proxy.test:', 'invalid proxy port'],
    ['', 'invalid proxy host'],
    ['http://ann:secret@', 'invalid proxy host'],
    ['http://my proxy', 'invalid proxy host'],
    ['http://proxy.test#secret', 'invalid proxy host'],
    ['http://[secret]', 'invalid proxy host'],
    ['http://proxy.test/proxy.pac', 'a proxy URL must end after its host and port'],
    ['"http://proxy.test"', 'a proxy URL must end after its host and port'],
    ['http://ann:secret%ff@proxy.test', 'the proxy credentials have escapes that are not UTF-8'],
    [`socks5://ann:${'é'.repeat(128)}@proxy.test`, 'a SOCKS user name or password is limited to 255 bytes'],
  ])('refuses %s', (url, message) => {
    const e = assertThrows(IllegalArgumentException, () => Proxy.get(url), message);
    expect(e.cause).toBeUndefined();
  });

  test('never shows its credentials', () => {
    const proxy = Proxy.get('http://ann:secret@proxy.test');
    const raw = inspect(proxy, { customInspect: false, showHidden: true, getters: true, depth: 9 });
    for (const text of [String(proxy), inspect(proxy), raw, JSON.stringify(proxy)]) {
      expect(text).toContain('proxy.test');
      expect(text).not.toMatch(/ann|secret/);
    }
  });

  test('is equal only with the same credentials', () => {
    const proxy = new Proxy(Proxy.Type.HTTP, new InetSocketAddress('p', 80), { username: 'a', password: 'b' });
    const equalTo = (url: string) => proxy.equals(Proxy.get(url));
    expect(['a:b@p', 'a:c@p', 'c:b@p', 'p', 'socks5://a:b@p:80'].filter(equalTo)).toEqual(['a:b@p']);
  });

  test('checks its arguments', () => {
    const address = new InetSocketAddress('p', 80);
    expect(() => new Proxy('HTTP' as never, address)).toThrow('type must be a Proxy.Type but was string');
    expect(() => new Proxy(Proxy.Type.HTTP, null)).toThrow('type HTTP is not compatible with address null');
    expect(() => new Proxy(Proxy.Type.HTTP, address, { username: 'a' } as never)).toThrow('password must be a string');
  });
});
