// Trusts a private CA, and accepts only the server's known key among those that it has signed.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { CertificatePinner, OkHttpClient, Request, SSLPeerUnverifiedException } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';

async function main(): Promise<void> {
  const ca = new HeldCertificate.Builder().certificateAuthority(0).build();
  const issue = () => new HeldCertificate.Builder().addSubjectAlternativeName('localhost').signedBy(ca).build();
  const genuine = issue();
  const impostor = issue();

  const trust = new HandshakeCertificates.Builder().addTrustedCertificate(ca.certificate).build();
  const pin = CertificatePinner.pin(genuine.certificate);
  const client = new OkHttpClient.Builder()
    .sslSocketFactory(trust.sslSocketFactory(), trust.trustManager)
    .certificatePinner(new CertificatePinner.Builder().add('localhost', pin).build())
    .build();

  async function callServerWith(certificate: HeldCertificate): Promise<string> {
    await using server = new MockWebServer();
    server.useHttps(new HandshakeCertificates.Builder().heldCertificate(certificate).build().sslSocketFactory());
    await server.start();
    server.enqueue(new MockResponse({ body: 'hello' }));

    await using response = await client.newCall(new Request({ url: server.url('/') })).execute();
    return await response.body.string();
  }

  assert.equal(await callServerWith(genuine), 'hello');
  console.log('Accepted', pin);
  await assert.rejects(callServerWith(impostor), SSLPeerUnverifiedException);
  console.log('Refused', CertificatePinner.pin(impostor.certificate));
}

void main();
