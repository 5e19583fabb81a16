// Times the phases of each call. The second call reuses the connection, and so has fewer.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { TlsUtil } from '@okhttp-ts/okhttp/tls';

async function main(): Promise<void> {
  const certificates = TlsUtil.localhost();
  await using server = new MockWebServer();
  server.useHttps(certificates.sslSocketFactory());
  await server.start();
  server.dispatcher = () => new MockResponse({ body: 'hello' });

  const timings: Record<string, number>[] = [];
  const client = new OkHttpClient.Builder()
    .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
    .eventListenerFactory(() => {
      // The factory runs once for each call, so this is one call's state.
      const millis: Record<string, number> = {};
      let start = 0;
      const mark = (phase: string) => () => {
        millis[phase] = Math.round(performance.now() - start);
      };
      return {
        callStart: () => {
          start = performance.now();
        },
        dnsEnd: mark('dns'),
        secureConnectStart: mark('tcp'),
        secureConnectEnd: mark('tls'),
        responseHeadersEnd: mark('headers'),
        responseBodyEnd: mark('body'),
        callEnd: () => timings.push(millis),
      };
    })
    .build();

  for (const path of ['/first', '/second']) {
    await using response = await client.newCall(new Request({ url: server.url(path) })).execute();
    await response.body.string();
  }

  console.table(timings);
  assert.deepEqual(timings.map(Object.keys), [
    ['dns', 'tcp', 'tls', 'headers', 'body'],
    ['headers', 'body'],
  ]);
}

void main();
