import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import {
  Cache,
  CacheControl,
  CertificatePinner,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
  TlsVersion,
} from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import type { BufferedSink } from '@okhttp-ts/okio';
import { assertFails } from '../support/assertions';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { temporaryDirectories } from '../support/temporaryDirectory';
import { outcome, send } from './calls';
import { CLIENT, digest, HELLO, INTERMEDIATE, LARGE, ROOT, SERVER, TEXT, trustingRoot } from './content';
import { describeServer } from './harness';
import { nginx } from './servers/nginx';

const rule = new OkHttpClientTestRule();
const newDirectory = temporaryDirectories();

class UnsizedBody extends RequestBody {
  contentType() {
    return null;
  }

  async writeTo(sink: BufferedSink) {
    for (let i = 0; i < LARGE.length; i += 100_000) await sink.write(LARGE.subarray(i, i + 100_000));
  }
}

describeServer('nginx', nginx, (place) => {
  type Port = keyof typeof place.ports;
  const urlOf = (port: Port, file: string, host = '127.0.0.1') =>
    `${port === 'http' || port === 'h2c' ? 'http' : 'https'}://${host}:${place.ports[port]}${file}`;
  const newBuilder = (held?: HeldCertificate) => trustingRoot(rule.newClientBuilder(), held).dns(() => ['127.0.0.1']);

  async function headersOf(client: OkHttpClient, url: string) {
    await using response = await send(client, url);
    expect(await response.body.string()).toBe(HELLO);
    return response.headers;
  }

  describe.each([
    ['http', Protocol.HTTP_1_1],
    ['https', Protocol.HTTP_1_1],
    ['h2', Protocol.HTTP_2],
    ['h2c', Protocol.H2_PRIOR_KNOWLEDGE],
  ] as const)('%s', (port, protocol) => {
    const url = (file: string) => urlOf(port, file);
    const uploaded = (name: string) => fs.readFileSync(path.join(place.directory, 'uploads', name));
    let client: OkHttpClient;

    beforeEach(() => {
      client = (port === 'h2c' ? newBuilder().protocols([protocol]) : newBuilder()).build();
    });

    test('GET', async () => {
      await using response = await send(client, url('/hello'));
      expect(response.protocol).toBe(protocol);
      expect(response.code).toBe(200);
      expect(response.header('Server')).toMatch(/^nginx/);
      expect(await response.body.string()).toBe(HELLO);
    });

    test('HEAD has a length and no body, and leaves the connection usable', async () => {
      await using response = await send(client, new Request.Builder().url(url('/large')).head().build());
      expect(response.header('Content-Length')).toBe(String(LARGE.length));
      expect(await response.body.string()).toBe('');
      expect((await headersOf(client, url('/hello'))).get('X-Connection')).toBe(response.header('X-Connection'));
    });

    test('a large GET', async () => {
      await using response = await send(client, url('/large'));
      expect(digest(await response.body.bytes())).toBe(digest(LARGE));
    });

    async function put(name: string, body: RequestBody, headers = {}) {
      const request = new Request({ url: url(`/uploads/${port}-${name}`), method: 'PUT', headers, body });
      expect(await outcome(client, request)).toBe('201 ');
      expect(digest(uploaded(`${port}-${name}`))).toBe(digest(LARGE));
    }

    test('a large PUT', () => put('sized', RequestBody.create(LARGE)));

    test('a large PUT of unknown length', () => put('unsized', new UnsizedBody()));

    // nginx sends no 100 on HTTP/2.
    if (protocol === Protocol.HTTP_1_1) {
      test('a large PUT after 100 Continue', () =>
        put('expect', RequestBody.create(LARGE), { Expect: '100-continue' }));
    }

    test('a redirect', async () => {
      await using response = await send(client, url('/moved'));
      expect(response.priorResponse?.code).toBe(302);
      expect(String(response.request.url)).toBe(url('/hello'));
      expect(await response.body.string()).toBe(HELLO);
    });

    test('a 307 sends the body again', async () => {
      const request = new Request({ url: url('/moved-upload'), method: 'PUT', body: RequestBody.create(port) });
      expect(await outcome(client, request)).toMatch(/^20[14] $/);
      expect(String(uploaded('moved'))).toBe(port);
    });

    test('gzip of unknown length', async () => {
      await using response = await send(client, url('/text'));
      const { headers } = response.networkResponse!;
      expect(headers.get('Content-Encoding')).toBe('gzip');
      expect(headers.get('Content-Length')).toBeNull();
      expect(headers.get('Transfer-Encoding')).toBe(protocol === Protocol.HTTP_1_1 ? 'chunked' : null);
      expect(await response.body.string()).toBe(TEXT);
    });

    test('one connection serves calls of every kind', async () => {
      const connections = new Set();
      for (const file of ['/hello', '/text', '/absent', '/moved', '/hello']) {
        await using response = await send(client, url(file));
        await response.body.bytes();
        connections.add(response.header('X-Connection'));
      }
      expect([...connections]).toEqual([expect.stringMatching(/^\d+$/)]);
    });

    test('a call after an abandoned download', async () => {
      const abandoned = await send(client, url('/large'));
      await abandoned.body.source().skip(1000);
      await abandoned.close();
      expect(await outcome(client, url('/hello'))).toBe(`200 ${HELLO}`);
    });

    test('the cache revalidates', async () => {
      await using cache = new Cache(newDirectory(), 1 << 20);
      client = client.newBuilder().cache(cache).build();
      await headersOf(client, url('/hello'));
      const stale = new CacheControl.Builder().maxAge(0).build();
      await using response = await send(client, new Request.Builder().url(url('/hello')).cacheControl(stale).build());
      expect(response.networkResponse?.code).toBe(304);
      expect(await response.body.string()).toBe(HELLO);
    });
  });

  describe('TLS', () => {
    test.each([
      ['h2', TlsVersion.TLS_1_3],
      ['tls12', TlsVersion.TLS_1_2],
    ] as const)('sends the name, and resumes the session with its chain [%s]', async (port, tlsVersion) => {
      const client = newBuilder().build();
      for (const reused of ['.', 'r']) {
        await using response = await send(client, urlOf(port, '/hello', 'a.interop.test'));
        expect(await response.body.string()).toBe(HELLO);
        expect(response.header('X-Server-Name')).toBe('a.interop.test');
        expect(response.header('X-Session-Reused')).toBe(reused);
        expect(response.handshake!.tlsVersion).toBe(tlsVersion);
        expect(response.handshake!.peerCertificates).toEqual([SERVER, INTERMEDIATE, ROOT].map((it) => it.certificate));
        await rule.ensureAllConnectionsReleased();
      }
    });

    test('refuses an unknown root', async () => {
      await assertFails(SSLHandshakeException, () => send(rule.newClient(), urlOf('h2', '/hello')), /^PKIX path/);
    });

    test('refuses another host', async () => {
      const call = () => send(newBuilder().build(), urlOf('h2', '/hello', 'other.test'));
      await assertFails(SSLPeerUnverifiedException, call, /^Hostname other.test not verified/);
    });

    test('checks pins', async () => {
      const get = ({ certificate }: HeldCertificate) => {
        const pinner = new CertificatePinner.Builder().add('a.interop.test', CertificatePinner.pin(certificate));
        return outcome(newBuilder().certificatePinner(pinner.build()).build(), urlOf('h2', '/hello', 'a.interop.test'));
      };
      expect(await get(INTERMEDIATE)).toBe(`200 ${HELLO}`);
      await assertFails(SSLPeerUnverifiedException, () => get(CLIENT), /^Certificate pinning failure!/);
    });

    test.each([[[Protocol.HTTP_1_1]], [[Protocol.HTTP_2, Protocol.HTTP_1_1]]])('mutual TLS %s', async (protocols) => {
      await using response = await send(newBuilder(CLIENT).protocols(protocols).build(), urlOf('mutual', '/hello'));
      expect(response.protocol).toBe(protocols[0]);
      expect(response.header('X-Client')).toBe('CN=ann');
      expect(response.handshake!.localCertificates).toEqual([CLIENT.certificate]);
      expect(await response.body.string()).toBe(HELLO);
    });

    test('mutual TLS fails without a certificate that nginx trusts', async () => {
      const get = (held?: HeldCertificate) => outcome(newBuilder(held).build(), urlOf('mutual', '/hello'));
      expect(await get()).toMatch(/^400 .*No required SSL certificate/s);
      expect(await get(new HeldCertificate.Builder().build())).toMatch(/^400 .*SSL certificate error/s);
    });
  });

  describe('connections', () => {
    test('100 concurrent calls, for two hosts, share one on HTTP/2', async () => {
      const client = newBuilder().build();
      const first = await headersOf(client, urlOf('h2', '/hello', 'a.interop.test'));
      const urls = Array.from({ length: 100 }, (_, i) => urlOf('h2', '/hello', `${'ab'[i % 2]}.interop.test`));
      const all = await Promise.all(urls.map((url) => headersOf(client, url)));
      expect(new Set(all.map((it) => it.get('X-Connection')))).toEqual(new Set([first.get('X-Connection')]));
    });

    test.each([[[Protocol.HTTP_1_1]], [[Protocol.HTTP_2, Protocol.HTTP_1_1]]])(
      'one that nginx retires is replaced %s',
      async (protocols) => {
        const client = newBuilder().protocols(protocols).build();
        const connections = new Set();
        for (let i = 0; i < 9; i++)
          connections.add((await headersOf(client, urlOf('brief', '/hello'))).get('X-Connection'));
        expect(connections.size).toBe(3);
      },
    );
  });

  test.each([
    ['http', 'http/1.1'],
    ['h2', 'h2'],
  ] as const)('a 1 GiB download stays under 150 MB RSS [%s]', async (port, protocol) => {
    const file = path.join(place.directory, 'huge');
    fs.writeFileSync(file, '');
    fs.truncateSync(file, 2 ** 30);

    const { stdout } = await promisify(execFile)(
      process.execPath,
      [path.join(__dirname, 'fixtures/download.js'), urlOf(port, '/huge')],
      { env: { ...process.env, NODE_EXTRA_CA_CERTS: path.join(place.directory, 'root.pem') } },
    );

    const { peakRss, ...download } = JSON.parse(stdout);
    process.stderr.write(`1 GiB over ${protocol}: peak RSS ${Math.round(peakRss / 1e6)} MB\n`);
    expect(download).toEqual({ protocol, size: 2 ** 30 });
    expect(peakRss).toBeLessThan(150e6);
  });
});
