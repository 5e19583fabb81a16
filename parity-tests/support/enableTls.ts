import type { MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol } from '@okhttp-ts/okhttp';
import { localhostHandshakeCertificates, RecordingHostnameVerifier } from './tls';

/** Switches `servers` to HTTPS, and returns a client that trusts them under any name. */
export function enableTls(
  client: OkHttpClient,
  servers: MockWebServer[],
  protocols = [Protocol.HTTP_2, Protocol.HTTP_1_1],
): OkHttpClient {
  const certificates = localhostHandshakeCertificates();
  for (const server of servers) {
    server.useHttps(certificates.sslSocketFactory());
    server.protocols = protocols;
  }
  return client
    .newBuilder()
    .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
    .hostnameVerifier(new RecordingHostnameVerifier())
    .protocols(protocols)
    .build();
}
