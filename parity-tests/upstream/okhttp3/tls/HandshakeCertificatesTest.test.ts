import { Handshake } from '@okhttp-ts/okhttp';
import { HandshakeCertificates } from '@okhttp-ts/okhttp/tls';
import { certificatesOf, chainOfLength, handshakeCertificatesOf } from '../../../support/certificateChains';
import { socketPair } from '../../../support/socketPair';
import { fingerprints } from '../../../support/tls';

describe('okhttp3.tls.HandshakeCertificatesTest', () => {
  test('clientAndServer', async () => {
    const [clientChain, serverChain] = [chainOfLength(3), chainOfLength(3)];
    const [clientRoot, serverRoot] = [clientChain.pop()!, serverChain.pop()!];
    const [rawClient, rawServer] = await socketPair();
    const client = handshakeCertificatesOf(clientChain, serverRoot)
      .sslSocketFactory()
      .createSocket(rawClient, '127.0.0.1', rawClient.port, true);
    const server = handshakeCertificatesOf(serverChain, clientRoot)
      .sslSocketFactory()
      .createSocket(rawServer, '127.0.0.1', rawServer.port, true);
    server.useClientMode = false;
    server.wantClientAuth = true;
    try {
      await Promise.all([client.startHandshake(), server.startHandshake()]);
    } finally {
      client.close();
      server.close();
    }

    const [ofClient, ofServer] = [clientChain, serverChain].map((it) => fingerprints(certificatesOf(...it)));
    expect(fingerprints(Handshake.get(server.session).peerCertificates)).toEqual(ofClient);
    expect(fingerprints(Handshake.get(server.session).localCertificates)).toEqual(ofServer);
    expect(fingerprints(Handshake.get(client.session).peerCertificates)).toEqual(ofServer);
    expect(fingerprints(Handshake.get(client.session).localCertificates)).toEqual(ofClient);
  });

  test('keyManager', () => {
    const [leaf, intermediate, root] = chainOfLength(3);
    const { keyManager } = handshakeCertificatesOf([leaf, intermediate], root);
    expect(keyManager.getPrivateKey('private')!.equals(leaf.keyPair.privateKey)).toBe(true);
    expect(fingerprints(keyManager.getCertificateChain('private')!)).toEqual(
      fingerprints(certificatesOf(leaf, intermediate)),
    );
  });

  test('platformTrustedCertificates', () => {
    const { acceptedIssuers } = new HandshakeCertificates.Builder()
      .addPlatformTrustedCertificates()
      .build().trustManager;
    expect(acceptedIssuers.map((it) => it.subject).join()).toMatch(
      /DigiCert|ISRG|GlobalSign|Comodo|Sectigo|GeoTrust|Entrust/i,
    );
  });
});
