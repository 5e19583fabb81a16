// Makes the calls that platformTrust.test.ts describes, and prints how each ended.
import Module from 'node:module';
import type { TLSSocket } from 'node:tls';
import type { X509TrustManager as TrustManager } from '@okhttp-ts/okhttp';

// The compiler has loaded node:crypto already, so what counts is whether the product asks for it.
const loaded = new Set<string>();
const original = Module.prototype.require;
Module.prototype.require = function (this: Module, id: string) {
  if (/^(node:)?(tls|crypto)$/.test(id) && !this.filename.includes('node_modules')) loaded.add(id);
  return original.call(this, id);
} as typeof original;

const { CertificatePinner, OkHttpClient, Request, SSLContext, X509TrustManager } =
  require('@okhttp-ts/okhttp') as typeof import('@okhttp-ts/okhttp');
const { HandshakeCertificates } = require('@okhttp-ts/okhttp/tls') as typeof import('@okhttp-ts/okhttp/tls');

const trustManagers: Record<string, () => TrustManager> = {
  delegating: () => ({ ...X509TrustManager.getDefault() }),
  listed: () => new HandshakeCertificates.Builder().addPlatformTrustedCertificates().build().trustManager,
  none: () => new HandshakeCertificates.Builder().build().trustManager,
};
const client = new OkHttpClient();

async function outcome({ url, pin, trust }: { url: string; pin?: string; trust?: string }) {
  let resumed = false;
  const builder = client.newBuilder().addNetworkInterceptor((chain) => {
    resumed = (chain.connection()!.socket().nodeSocket as TLSSocket).isSessionReused?.();
    return chain.proceed(chain.request());
  });
  if (pin) builder.certificatePinner(new CertificatePinner.Builder().add('localhost', pin).build());
  if (trust) {
    const [context, trustManager] = [SSLContext.getInstance('TLS'), trustManagers[trust]()];
    context.init(null, [trustManager]);
    builder.sslSocketFactory(context.socketFactory, trustManager);
  }

  const { body, handshake } = await builder.build().newCall(new Request({ url })).execute();
  await body.string();
  client.connectionPool.evictAll();
  if (handshake === null) return `loaded [${[...loaded].join()}]`;
  return [...handshake.peerCertificates.map((it) => it.subject), ...(resumed ? ['resumed'] : [])].join(' ');
}

async function main() {
  const results: Record<string, string> = {};
  for (const [name, call] of Object.entries<{ url: string }>(JSON.parse(process.argv[2]))) {
    results[name] = await outcome(call).catch((e) => `${e.name} ${e.code ?? ''}`.trim());
  }
  console.log(JSON.stringify(results));
}

void main();
