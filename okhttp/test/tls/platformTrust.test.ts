// Node reads NODE_EXTRA_CA_CERTS once, at start-up, so these clients run in a child process.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MockResponse } from '@okhttp-ts/mockwebserver';
import {
  CertificateException,
  CertificatePinner,
  Request,
  SSLHandshakeException,
  X509TrustManager,
} from '@okhttp-ts/okhttp';
import type { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../../parity-tests/support/assertions';
import { issue, presenting } from '../../../parity-tests/support/certificateChains';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();
const root = issue('root', null, 2).build();
const ca = issue('ca', root, 0).build();
const leafOf = (signer: HeldCertificate | null, host = 'localhost') =>
  issue('leaf', signer).addSubjectAlternativeName(host);

async function serve(...chain: HeldCertificate[]) {
  const server = await rule.newServer();
  if (chain.length > 0) server.useHttps(presenting(...chain).sslSocketFactory());
  server.dispatcher = () => new MockResponse();
  return String(server.url('/'));
}

test("a default client has Node's trust with NODE_EXTRA_CA_CERTS, and loads TLS only when it needs it", async () => {
  const [good, other, notCa] = [leafOf(ca).build(), leafOf(ca).build(), issue('not a ca', root).build()];
  const upper = issue('upper', root, 1).build();
  const lower = issue('lower', upper, 0).build();
  const crossSigned = issue('root', issue('retired', null, 2).build(), 1)
    .keyPair(root.keyPair)
    .build();
  const url = await serve(good, ca, other);
  const pin = (held: HeldCertificate) => CertificatePinner.pin(held.certificate);
  const calls = {
    cleartext: { url: await serve() },
    good: { url },
    resumed: { url },
    rootPinned: { url, pin: pin(root) },
    appendedPinned: { url, pin: pin(other) },
    delegating: { url, trust: 'delegating' },
    listed: { url, trust: 'listed' },
    none: { url, trust: 'none' },
    unordered: { url: await serve(leafOf(lower).build(), upper, lower), pin: pin(upper) },
    crossSigned: { url: await serve(good, ca, crossSigned), pin: pin(root) },
    expired: { url: await serve(leafOf(ca).validityInterval(1000, 2000).build(), ca) },
    selfSigned: { url: await serve(leafOf(null).build()) },
    wrongHost: { url: await serve(leafOf(ca, 'other.test').build(), ca) },
    leafAsCa: { url: await serve(leafOf(notCa).build(), notCa) },
  };

  const directory = mkdtempSync(join(tmpdir(), 'okhttp-tls-'));
  try {
    const file = join(directory, 'extra.pem');
    writeFileSync(file, `# Our root\n${root.certificatePem()}`);
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['-r', 'ts-node/register', join(__dirname, 'platformTrust.child.ts'), JSON.stringify(calls)],
      { env: { ...process.env, NODE_EXTRA_CA_CERTS: file, NODE_TLS_REJECT_UNAUTHORIZED: '0' } },
    );
    const chain = 'CN=leaf CN=ca CN=root';
    expect(JSON.parse(stdout)).toEqual({
      cleartext: 'loaded []',
      good: chain,
      resumed: `${chain} resumed`,
      rootPinned: `${chain} resumed`,
      appendedPinned: 'SSLPeerUnverifiedException',
      delegating: chain,
      listed: chain,
      none: 'SSLHandshakeException UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
      unordered: 'CN=leaf CN=lower CN=upper CN=root',
      crossSigned: chain,
      expired: 'SSLHandshakeException CERT_HAS_EXPIRED',
      selfSigned: 'SSLHandshakeException DEPTH_ZERO_SELF_SIGNED_CERT',
      wrongHost: 'SSLPeerUnverifiedException',
      leafAsCa: expect.stringMatching(/^SSLHandshakeException INVALID_(CA|PURPOSE)$/),
    });
  } finally {
    rmSync(directory, { recursive: true });
  }
}, 120_000);

test('without it, a private root is refused, in a handshake or outside one', async () => {
  const leaf = leafOf(root).build();
  const request = new Request({ url: await serve(leaf, root) });
  const error = await assertFails(
    SSLHandshakeException,
    () => rule.newClient().newCall(request).execute(),
    /unable to find valid certification path/,
  );
  expect(error.code).toBe('SELF_SIGNED_CERT_IN_CHAIN');
  await assertFails(CertificateException, () =>
    X509TrustManager.getDefault().checkServerTrusted([leaf.certificate], 'UNKNOWN'),
  );
});
