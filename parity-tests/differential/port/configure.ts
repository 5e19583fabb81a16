import {
  CertificatePinner,
  CompressionInterceptor,
  ConnectionSpec,
  Gzip,
  InetSocketAddress,
  type OkHttpClient,
  Protocol,
  Proxy,
} from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';
import { Zstd } from '@okhttp-ts/okhttp/zstd';
import type { Settings, Tls } from '../Scenario';
import { handshakeCertificates } from './certificates';
import { interceptor } from './interceptors';
import { cookieJar } from './jar';
import { authenticator } from './login';

/** Settings that are the name of a builder method and its argument. */
const SWITCHES = ['followRedirects', 'followSslRedirects', 'retryOnConnectionFailure', 'fastFallback'] as const;
const NUMBERS = [
  'readTimeout',
  'writeTimeout',
  'callTimeout',
  'webSocketCloseTimeout',
  'minWebSocketMessageToCompress',
] as const;

/** Applies a scenario's settings to a client. */
export function configure(builder: OkHttpClient.Builder, it: Settings, notes: string[]): OkHttpClient.Builder {
  for (const name of SWITCHES) if (it[name] !== undefined) builder[name](it[name]);
  for (const name of NUMBERS) if (it[name] !== undefined) builder[name](it[name]);
  if (it.protocols) builder.protocols(it.protocols.map((name) => Protocol.get(name)));
  if (it.cookies) builder.cookieJar(cookieJar(notes));
  if (it.authenticator) builder.authenticator(authenticator(it.authenticator, 'Authorization', notes));
  if (it.proxyAuthenticator) {
    builder.proxyAuthenticator(authenticator(it.proxyAuthenticator, 'Proxy-Authorization', notes));
  }
  if (it.proxy) builder.proxy(proxy(it.proxy));
  if (it.proxies) {
    builder.proxySelector({
      select: () => it.proxies!.map(proxy),
      connectFailed: (uri, address) => void notes.push(`proxy failed ${uri} ${address}`),
    });
  }
  for (const name of it.interceptors ?? []) builder.addInterceptor(interceptor(name, notes));
  for (const name of it.networkInterceptors ?? []) builder.addNetworkInterceptor(interceptor(name, notes));
  if (it.logging) {
    const logging = new HttpLoggingInterceptor((message) => void notes.push(`log ${message}`));
    builder.addInterceptor(logging.setLevel(HttpLoggingInterceptor.Level[it.logging]));
  }
  if (it.compression) {
    const algorithms = { gzip: Gzip, br: Brotli, zstd: Zstd };
    builder.addInterceptor(new CompressionInterceptor(...it.compression.map((name) => algorithms[name])));
  }
  if (it.tls) configureTls(builder, it.tls);
  return builder;
}

function configureTls(builder: OkHttpClient.Builder, tls: Tls): void {
  const handshake = handshakeCertificates(tls.trust ?? ['root'], tls.certificate);
  if (tls.insecureHost) handshake.addInsecureHost(tls.insecureHost);
  const certificates = handshake.build();
  builder.sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager);

  const pinner = new CertificatePinner.Builder();
  for (const [pattern, pin] of tls.pins ?? []) pinner.add(pattern, pin);
  builder.certificatePinner(pinner.build());
  if (tls.verifyHostname !== undefined) builder.hostnameVerifier(() => tls.verifyHostname!);

  const specs = (tls.specs ?? []).map((name) => ConnectionSpec[name]);
  if (tls.versions) {
    const spec = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS).tlsVersions(...tls.versions);
    if (tls.cipherSuites) spec.cipherSuites(...tls.cipherSuites);
    specs.unshift(spec.build());
  }
  if (specs.length > 0) builder.connectionSpecs(specs);
}

function proxy(address: string): Proxy {
  if (address === 'direct') return Proxy.NO_PROXY;
  const [host, port] = address.split(':');
  return new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(host, Number(port)));
}
