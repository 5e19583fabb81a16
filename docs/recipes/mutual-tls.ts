// Presents a client certificate to a server that requires one.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';

async function main(): Promise<void> {
  // A real program reads its own with HeldCertificate.decode(certificatePem, keyPem).
  const ca = new HeldCertificate.Builder().certificateAuthority(0).build();
  const identity = (builder: HeldCertificate.Builder) =>
    new HandshakeCertificates.Builder()
      .addTrustedCertificate(ca.certificate)
      .heldCertificate(builder.signedBy(ca).build())
      .build();
  const serverSide = identity(new HeldCertificate.Builder().addSubjectAlternativeName('localhost'));
  const clientSide = identity(new HeldCertificate.Builder().commonName('billing'));

  await using server = new MockWebServer();
  server.useHttps(serverSide.sslSocketFactory());
  server.requireClientAuth();
  await server.start();
  server.enqueue(new MockResponse());

  const client = new OkHttpClient.Builder()
    .sslSocketFactory(clientSide.sslSocketFactory(), clientSide.trustManager)
    .build();
  await using response = await client.newCall(new Request({ url: server.url('/') })).execute();

  const caller = (await server.takeRequest()).handshake?.peerPrincipal?.name;
  console.log(`${caller} connected with`, response.handshake?.tlsVersion.javaName);
  assert.equal(caller, 'CN=billing');
}

void main();
