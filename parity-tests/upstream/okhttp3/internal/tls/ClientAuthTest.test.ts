import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  EventListener,
  Request,
  type Response,
  SSLException,
  SSLPeerUnverifiedException,
  X500Principal,
} from '@okhttp-ts/okhttp';
import type { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { IOException, SocketException } from '@okhttp-ts/okio';
import { ConnectionShutdownException } from '../../../../../okhttp/src/okhttp3/internal/http2/ConnectionShutdownException';
import { assertFails } from '../../../../support/assertions';
import { handshakeCertificatesOf, issue } from '../../../../support/certificateChains';
import { EventRecorder } from '../../../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { withTls } from '../../../../support/tls';

const rule = new OkHttpClientTestRule();
let server: MockWebServer;

// The two roots share a name, as do the two intermediates.
const [serverRoot, clientRoot] = [1, 2].map(() =>
  issue('root', null, 1).addSubjectAlternativeName('root_ca.com').build(),
);
const [serverCa, clientCa] = [1, 2].map(() =>
  issue('intermediate_ca', serverRoot, 0).addSubjectAlternativeName('intermediate_ca.com').build(),
);
const jethro = () => issue('Jethro Willis', clientCa).addSubjectAlternativeName('jethrowillis.com');
const clientChain = [jethro().build(), clientCa];

function call(
  chain: HeldCertificate[],
  {
    listener = EventListener.NONE,
    leaf = issue('Local Host', serverCa).addSubjectAlternativeName(server.hostName),
  } = {},
) {
  server.useHttps(handshakeCertificatesOf([leaf.build(), serverCa], serverRoot, clientRoot).sslSocketFactory());
  server.enqueue(new MockResponse({ body: 'abc' }));
  const client = withTls(rule.newClientBuilder(), handshakeCertificatesOf(chain, serverRoot))
    .eventListener(listener)
    .build();
  return client.newCall(new Request({ url: server.url('/') })).execute();
}

async function expectServed(response: Response, localName: string | null) {
  expect(await response.body.string()).toBe('abc');
  expect(response.handshake!.peerPrincipal).toEqual(new X500Principal('CN=Local Host'));
  expect(response.handshake!.localPrincipal).toEqual(localName && new X500Principal(localName));
}

/** In TLS 1.3 the refusal comes after the client's handshake has ended, so it shows in one of several ways. */
async function expectRefused(chain: HeldCertificate[], ...types: (typeof IOException)[]) {
  server.requireClientAuth();
  const error = await assertFails(IOException, () => call(chain));
  if (!types.some((it) => error instanceof it)) expect(String(error)).toBe('IOException: exhausted all routes');
  expect(server.requestCount).toBe(0);
}

describe('okhttp3.internal.tls.ClientAuthTest', () => {
  beforeEach(async () => {
    server = await rule.newServer();
  });

  test.each([
    ['clientAuthForWants', 'requestClientAuth', clientChain, 'CN=Jethro Willis'],
    ['clientAuthForNeeds', 'requireClientAuth', clientChain, 'CN=Jethro Willis'],
    ['clientAuthSkippedForNone', 'noClientAuth', clientChain, null],
    ['missingClientAuthSkippedForWantsOnly', 'requestClientAuth', [], null],
  ] as const)('%s', async (_, mode, chain, localName) => {
    server[mode]();
    await expectServed(await call([...chain]), localName);
  });

  test('missingClientAuthFailsForNeeds', () => expectRefused([], SSLException, SocketException));

  test('commonNameIsNotTrusted', async () => {
    server.requireClientAuth();
    const leaf = issue(server.hostName, serverCa).addSubjectAlternativeName('different-host.com');
    await assertFails(SSLPeerUnverifiedException, () => call(clientChain, { leaf }));
  });

  test('invalidClientAuthFails', () =>
    expectRefused([issue('Jethro Willis', null).build()], SSLException, SocketException, ConnectionShutdownException));

  test('invalidClientAuthEvents', async () => {
    server.requireClientAuth();
    const recorder = new EventRecorder();
    await assertFails(IOException, () =>
      call([jethro().validityInterval(1, 2).build(), clientCa], { listener: recorder.eventListener }),
    );
    const events = recorder.recordedEventTypes();
    expect(events.slice(0, 7)).toEqual([
      'CallStart',
      'ProxySelectStart',
      'ProxySelectEnd',
      'DnsStart',
      'DnsEnd',
      'ConnectStart',
      'SecureConnectStart',
    ]);
    expect(events.at(-1)).toBe('CallFailed');
  });
});
