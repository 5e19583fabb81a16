import { InetSocketAddress, IOException, Proxy, ProxySelector } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../parity-tests/support/assertions';

/** The host of the proxy that the default selector chooses, or null for a direct connection. */
async function proxyHost(url: string, variables: Record<string, string>): Promise<string | null> {
  Object.assign(process.env, variables);
  try {
    const proxies = await ProxySelector.getDefault().select(new URL(url));
    expect(proxies).toHaveLength(1);
    return proxies![0].address()?.hostName ?? null;
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
}

describe('the default ProxySelector', () => {
  test.each<[string, Record<string, string>, string | null]>([
    ['http', {}, null],
    ['http', { http_proxy: 'a', https_proxy: 'b', all_proxy: 'c' }, 'a'],
    ['https', { http_proxy: 'a', https_proxy: 'b', all_proxy: 'c' }, 'b'],
    ['https', { http_proxy: 'a' }, null],
    ['http', { https_proxy: 'b' }, null],
    ['https', { http_proxy: 'a', ALL_PROXY: 'c' }, 'c'],
    ['http', { HTTP_PROXY: 'a', all_proxy: 'c' }, 'a'],
    ['http', { http_proxy: 'lower', HTTP_PROXY: 'upper' }, 'lower'],
    ['https', { https_proxy: ' ', HTTPS_PROXY: 'upper' }, 'upper'],
    ['http', { http_proxy: 'a', NO_PROXY: 'a.test' }, null],
    ['http', { http_proxy: 'a', no_proxy: 'b.test', NO_PROXY: 'a.test' }, 'a'],
  ])('for %s with %j chooses %s', async (scheme, variables, expected) => {
    expect(await proxyHost(`${scheme}://a.test/`, variables)).toBe(expected);
  });

  test.each(['localhost', 'localhost.', '127.0.0.1', '127.9.9.9:81', '[::1]', '[::ffff:127.0.0.1]', '0.0.0.0'])(
    'reaches %s directly, whatever the variable holds',
    async (host) => expect(await proxyHost(`http://${host}/`, { all_proxy: 'ftp://p' })).toBeNull(),
  );

  test.each<[string, string[], string[]]>([
    ['*', ['a.test', '10.0.0.1', '[fd00::1]'], []],
    ['b.test, *', ['a.test'], []],
    ['a.test', ['a.test', 'a.test.', 'x.y.a.test:81'], ['aa.test', 'a.test.evil', 'test', '127.0.0.1.test']],
    ['.a.test', ['a.test', 'x.a.test'], ['aa.test']],
    ['*.a.test', ['a.test', 'x.a.test'], ['aa.test']],
    [' A.Test. ,,b.test\tc.test;d.test ', ['a.test', 'b.test', 'c.test', 'd.test'], ['e.test']],
    ['"a.test,http://b.test/"', ['a.test', 'b.test'], ['c.test']],
    ['a.test:8080,b.test:80,c.test:443', ['a.test:8080', 'x.a.test:8080', 'b.test'], ['a.test', 'b.test:81', 'c.test']],
    ['*:8080', ['a.test:8080'], ['a.test']],
    ['bücher.test', ['xn--bcher-kva.test'], ['bucher.test']],
    ['10.0.0.1,10.0.0.2:81', ['10.0.0.1', '10.0.0.2:81'], ['110.0.0.1', '10.0.0.10', '10.0.0.2']],
    ['0.1,.1', [], ['10.0.0.1']],
    ['172.16.0.0/12', ['172.16.0.1', '172.31.255.255'], ['172.15.255.255', '172.32.0.0', 'a.test', '[ac10::]']],
    ['0.0.0.0/0', ['10.0.0.1'], ['a.test', '[fd00::1]']],
    ['10.*,192.168.*.*', ['10.9.9.9', '192.168.1.1'], ['100.0.0.1', '192.169.0.0']],
    ['FD00:0::1,[fd00::2],[fd00::3]:81', ['[fd00::1]:9', '[fd00::2]', '[fd00::3]:81'], ['[fd00::3]', '[fd00::4]']],
    ['fc00::/7,[2001:db8::]/32', ['[fdff::1]', '[2001:db8:1::]'], ['[fe00::]', '[2001:db9::]', '252.0.0.0']],
    ['.,*.,:80,10.0.0.0/33,a.test/8,<local>,b.test', ['b.test'], ['a.test', '10.0.0.0']],
  ])('follows no_proxy=%s', async (no_proxy, direct, proxied) => {
    const choose = (host: string) => proxyHost(`http://${host}/`, { http_proxy: 'p', no_proxy });
    for (const host of direct) expect([host, await choose(host)]).toEqual([host, null]);
    for (const host of proxied) expect([host, await choose(host)]).toEqual([host, 'p']);
  });

  test('matches the default port of https', async () => {
    expect(await proxyHost('https://a.test/', { all_proxy: 'p', no_proxy: 'a.test:443' })).toBeNull();
  });

  test('names an unusable variable, and does not move on to the next', async () => {
    const select = () => proxyHost('https://a.test/', { HTTPS_PROXY: 'ann:secret@p:x', all_proxy: 'p' });
    await assertFails(IOException, select, 'The environment variable HTTPS_PROXY is unusable: invalid proxy port');
  });

  test('is one instance, until it is replaced', () => {
    const original = ProxySelector.getDefault();
    const url = new URL('http://a.test/');
    try {
      expect(ProxySelector.getDefault()).toBe(original);
      ProxySelector.setDefault(ProxySelector.of(new InetSocketAddress('p', 81)));
      expect(ProxySelector.getDefault().select(url)).toEqual([Proxy.get('p:81')]);
      ProxySelector.setDefault(null);
      expect(ProxySelector.getDefault().select(url)).toEqual([Proxy.NO_PROXY]);
      expect(() => ProxySelector.setDefault({} as never)).toThrow(TypeError);
    } finally {
      ProxySelector.setDefault(original);
    }
  });
});
