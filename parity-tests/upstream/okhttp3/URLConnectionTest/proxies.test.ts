import { Cache, ConnectionSpec, OkHttp, Proxy } from '@okhttp-ts/okhttp';
import { JavaNetAuthenticator } from '../../../support/JavaNetAuthenticator';
import { temporaryDirectories } from '../../../support/temporaryDirectory';
import { assertContent, configure, enqueue, getResponse, mock, newRequest, server, useHttps } from './fixture';

const HTTP_URL = 'http://android.test/foo';
const HTTPS_URL = 'https://android.test/foo';
const CONNECT_LINE = 'CONNECT android.test:443 HTTP/1.1';

const noProxy = () => configure((it) => it.proxy(Proxy.NO_PROXY));
const proxyArgument = () => configure((it) => it.proxy(server.proxyAddress));
/** Environment variables take the place of the JVM's system properties. */
const variable = (name: string) => () => void (process.env[name] = `http://${server.hostName}:${server.port}`);

describe('okhttp3.URLConnectionTest', () => {
  const newDirectory = temporaryDirectories();

  afterEach(() => {
    for (const name of ['all_proxy', 'http_proxy', 'https_proxy']) delete process.env[name];
  });

  test.each([
    ['connectViaProxyUsingProxyArg', proxyArgument],
    ['connectViaProxyUsingProxySystemProperty', variable('all_proxy')],
    ['connectViaProxyUsingHttpProxySystemProperty', variable('http_proxy')],
  ])('%s', async (_, setProxy) => {
    enqueue({ body: 'this response comes via a proxy' });
    setProxy();
    await assertContent('this response comes via a proxy', getResponse(HTTP_URL));
    const request = await server.takeRequest();
    expect(request.requestLine).toBe(`GET ${HTTP_URL} HTTP/1.1`);
    expect(request.headers.get('Host')).toBe('android.test');
  });

  test.each([
    ['connectViaHttpProxyToHttpsUsingProxyArgWithNoProxy', noProxy],
    ['connectViaHttpProxyToHttpsUsingHttpProxySystemProperty', variable('http_proxy')],
  ])('%s', async (_, setProxy) => {
    useHttps();
    enqueue({ body: 'this response comes via HTTPS' });
    setProxy();
    await assertContent('this response comes via HTTPS', getResponse('/foo'));
    expect((await server.takeRequest()).requestLine).toBe('GET /foo HTTP/1.1');
  });

  test.each([
    ['connectViaHttpProxyToHttpsUsingProxyArg', proxyArgument],
    ['connectViaHttpProxyToHttpsUsingProxySystemProperty', variable('all_proxy')],
    ['connectViaHttpProxyToHttpsUsingHttpsProxySystemProperty', variable('https_proxy')],
  ])('%s', async (_, setProxy) => {
    const verifier = useHttps();
    enqueue(mock().inTunnel(), { body: 'this response comes via a secure proxy' });
    setProxy();
    await assertContent('this response comes via a secure proxy', getResponse(HTTPS_URL));

    const connect = await server.takeRequest();
    expect(connect.requestLine).toBe(CONNECT_LINE);
    expect(connect.headers.get('Host')).toBe('android.test:443');
    const get = await server.takeRequest();
    expect(get.requestLine).toBe('GET /foo HTTP/1.1');
    expect(get.headers.get('Host')).toBe('android.test');
    expect(verifier.calls).toEqual(['verify android.test']);
  });

  test('connectViaHttpProxyToHttpsUsingBadProxyAndHttpResponseCache', async () => {
    await using cache = new Cache(newDirectory(), 2 ** 31 - 1);
    useHttps();
    enqueue(mock().inTunnel().body('bogus proxy connect response content'), { body: 'response' });
    configure((it) => it.cache(cache).connectionSpecs([ConnectionSpec.MODERN_TLS]).proxy(server.proxyAddress));
    await assertContent('response', getResponse(HTTPS_URL));

    const connect = await server.takeRequest();
    expect(connect.requestLine).toBe(CONNECT_LINE);
    expect(connect.headers.get('Host')).toBe('android.test:443');
  });

  test('proxyConnectIncludesProxyHeadersOnly', async () => {
    const verifier = useHttps();
    enqueue(mock().inTunnel(), { body: 'encrypted response from the origin server' });
    proxyArgument();
    const request = newRequest(HTTPS_URL)
      .header('Private', 'Secret')
      .header('Proxy-Authorization', 'bar')
      .header('User-Agent', 'baz');
    await assertContent('encrypted response from the origin server', getResponse(request));

    const { headers } = await server.takeRequest();
    expect(headers.get('Private')).toBeNull();
    expect(headers.get('Proxy-Authorization')).toBeNull();
    expect(headers.get('User-Agent')).toBe(`okhttp/${OkHttp.VERSION}`);
    expect(headers.get('Host')).toBe('android.test:443');
    expect(headers.get('Proxy-Connection')).toBe('Keep-Alive');
    expect((await server.takeRequest()).headers.get('Private')).toBe('Secret');
    expect(verifier.calls).toEqual(['verify android.test']);
  });

  test('proxyAuthenticateOnConnect', async () => {
    useHttps();
    enqueue(mock().code(407).addHeader('Proxy-Authenticate', 'Basic realm="localhost"').inTunnel());
    enqueue(mock().inTunnel(), { body: 'A' });
    configure((it) => it.proxyAuthenticator(new JavaNetAuthenticator()).proxy(server.proxyAddress));
    await assertContent('A', getResponse(HTTPS_URL));

    for (const [line, credential] of [
      [CONNECT_LINE, null],
      [CONNECT_LINE, `Basic ${JavaNetAuthenticator.BASE_64_CREDENTIALS}`],
      ['GET /foo HTTP/1.1', null],
    ]) {
      const request = await server.takeRequest();
      expect(request.requestLine).toBe(line);
      expect(request.headers.get('Proxy-Authorization')).toBe(credential);
    }
  });

  test('proxyWithConnectionClose', async () => {
    useHttps();
    enqueue(mock().inTunnel(), { body: 'this response comes via a proxy' });
    proxyArgument();
    await assertContent(
      'this response comes via a proxy',
      getResponse(newRequest(HTTPS_URL).header('Connection', 'close')),
    );
  });

  test('proxyWithConnectionReuse', async () => {
    useHttps();
    enqueue(mock().inTunnel(), { body: 'response 1' }, { body: 'response 2' });
    proxyArgument();
    await assertContent('response 1', getResponse(HTTPS_URL));
    await assertContent('response 2', getResponse(HTTPS_URL));
  });

  test('proxySelectorHttpWithConnectionReuse', async () => {
    enqueue({ body: 'response 1' }, { code: 407 });
    configure((it) => it.proxySelector({ select: () => [server.proxyAddress] }));
    await assertContent('response 1', getResponse(HTTP_URL));
    expect((await getResponse(HTTP_URL)).code).toBe(407);
  });
});
