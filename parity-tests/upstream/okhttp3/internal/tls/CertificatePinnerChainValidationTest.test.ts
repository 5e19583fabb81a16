import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { CertificatePinner, Request, SSLHandshakeException, SSLPeerUnverifiedException } from '@okhttp-ts/okhttp';
import type { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../../../support/assertions';
import { chainOfLength, issue, presenting, trusting } from '../../../../support/certificateChains';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { RecordingHostnameVerifier, withTls } from '../../../../support/tls';

const rule = new OkHttpClientTestRule();
let server: MockWebServer;

/** Returns a function that makes a call, and gives its body. */
function prepare({
  roots,
  pinned,
  served,
}: {
  roots: HeldCertificate[];
  pinned: HeldCertificate;
  served: HeldCertificate[];
}) {
  server.useHttps(presenting(...served).sslSocketFactory());
  const client = withTls(rule.newClientBuilder(), trusting(...roots))
    .hostnameVerifier(new RecordingHostnameVerifier())
    .certificatePinner(
      new CertificatePinner.Builder().add(server.hostName, CertificatePinner.pin(pinned.certificate)).build(),
    )
    .build();
  return async (response = new MockResponse({ body: 'abc' })) => {
    server.enqueue(response);
    return (await client.newCall(new Request({ url: server.url('/') })).execute()).body.string();
  };
}

const failsPinning = (call: () => unknown) =>
  assertFails(SSLPeerUnverifiedException, call, /^Certificate pinning failure!/);

describe('okhttp3.internal.tls.CertificatePinnerChainValidationTest', () => {
  beforeEach(async () => {
    server = await rule.newServer();
  });

  test('pinRootNotPresentInChain', async () => {
    const [leaf, intermediate, root] = chainOfLength(3);
    expect(await prepare({ roots: [root], pinned: root, served: [leaf, intermediate] })()).toBe('abc');
  });

  test('pinIntermediatePresentInChain', async () => {
    const [leaf, intermediate, root] = chainOfLength(3);
    const call = prepare({ roots: [root], pinned: intermediate, served: [leaf, intermediate] });
    // The second connection resumes the first one's session.
    for (const body of ['abc', 'def']) {
      expect(
        await call(new MockResponse.Builder().body(body).onResponseEnd(SocketEffect.ShutdownConnection).build()),
      ).toBe(body);
      rule.newClient().connectionPool.evictAll();
    }
  });

  test('unrelatedPinnedLeafCertificateInChain', async () => {
    const [good, , root] = chainOfLength(3);
    const compromised = issue('bad_intermediate_ca', root, 0).build();
    const rogue = issue(server.hostName, compromised).build();
    await failsPinning(prepare({ roots: [root], pinned: good, served: [rogue, compromised, good] }));
  });

  test('unrelatedPinnedIntermediateCertificateInChain', async () => {
    const roots = ['root', 'compromised_root'].map((name) => issue(name, null, 1).build());
    const [good, compromised] = roots.map((root) => issue('intermediate_ca', root, 0).build());
    const rogue = issue(server.hostName, compromised).build();
    await failsPinning(prepare({ roots, pinned: good, served: [rogue, good, compromised] }));
  });

  // A leaf from the pinned CA shares its name and key with a CA under another root. Only the second may sign.
  test('signersMustHaveCaBitSet', async () => {
    const otherRoot = issue('attacker ca', null, 4).build();
    const otherCa = issue('attacker', otherRoot, 3).build();
    const pinnedRoot = issue('pinned root', otherCa, 2).build();
    const pinnedCa = issue('pinned intermediate', pinnedRoot, 1).build();
    const twin = issue('attacker', pinnedCa).keyPair(otherCa.keyPair).addSubjectAlternativeName('attacker.com').build();
    const victim = issue('victim', twin).addSubjectAlternativeName('victim.com').build();
    await failsPinning(
      prepare({
        roots: [pinnedRoot, otherRoot],
        pinned: pinnedRoot,
        served: [victim, twin, pinnedCa, pinnedRoot, otherCa],
      }),
    );
  });

  test('intermediateMustNotHaveMoreIntermediatesThanSigner', async () => {
    const otherRoot = issue('attacker ca', null, 2).build();
    const pinnedRoot = issue('pinned root', otherRoot, 1).build();
    const lastAllowed = issue('compromised intermediate', pinnedRoot, 0).build();
    const oneTooMany = issue('attacker intermediate', lastAllowed, 0).keyPair(otherRoot.keyPair).build();
    const victim = issue('victim', oneTooMany).addSubjectAlternativeName('victim.com').build();
    const call = prepare({
      roots: [pinnedRoot, otherRoot],
      pinned: pinnedRoot,
      served: [victim, oneTooMany, lastAllowed, pinnedRoot],
    });
    await assertFails(SSLHandshakeException, call, /pathLenConstraint violated/);
  });

  test('lonePinnedCertificate', async () => {
    const only = issue('root', null).build();
    expect(await prepare({ roots: [only], pinned: only, served: [only] })()).toBe('abc');
  });
});
