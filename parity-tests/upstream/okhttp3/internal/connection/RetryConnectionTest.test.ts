import {
  type Address,
  CertificateException,
  ConnectionSpec,
  IOException,
  Route,
  type SSLException,
  SSLHandshakeException,
  type SSLSocket,
  TlsVersion,
} from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import type { ConnectPlan } from '../../../../../okhttp/src/okhttp3/internal/connection/ConnectPlan';
import { attemptAnotherConnectionSpec } from '../../../../../okhttp/src/okhttp3/internal/connection/RetryTlsHandshake';
import { EchRetryPlan } from '../../../../../okhttp/src/okhttp3/internal/ech/EchRetryPlan';
import { EchUntrustedException } from '../../../../../okhttp/src/okhttp3/internal/ech/EchUntrustedException';
import { Platform } from '../../../../../okhttp/src/okhttp3/internal/platform/Platform';
import { assertFails } from '../../../../support/assertions';
import { FakeDns } from '../../../../support/FakeDns';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { TestValueFactory } from '../../../../support/TestValueFactory';
import { localhostHandshakeCertificates } from '../../../../support/tls';

const rule = new OkHttpClientTestRule();

const { MODERN_TLS, COMPATIBLE_TLS } = ConnectionSpec;
const PUBLIC_NAME = 'public.tls-ech.dev';
const RETRY_CONFIG = ByteString.encodeUtf8('retry config');
const STALE_CONFIG = ByteString.encodeUtf8('stale config');
const retryable = new SSLHandshakeException('Simulated handshake exception');
const echRetry = new SSLHandshakeException('ECH Mismatch with updated config');
const echDisabled = new SSLHandshakeException('ECH Mismatch without config');

/** Reads a retry plan out of the two made-up ECH failures. */
class EchPlatform extends Platform {
  override echRetryPlan(e: SSLException) {
    return e === retryable ? null : EchRetryPlan.getOrNull(PUBLIC_NAME, e === echRetry ? RETRY_CONFIG : null);
  }
}

function socketWith(...protocols: string[]): SSLSocket {
  return Object.assign(localhostHandshakeCertificates().sslSocketFactory().createSocket(), {
    enabledProtocols: protocols,
  });
}

describe('okhttp3.internal.connection.RetryConnectionTest', () => {
  let factory: TestValueFactory;
  let specs: ConnectionSpec[];
  let socket: SSLSocket;
  let verified: string[];
  let trusted: boolean;

  beforeEach(() => {
    Platform.resetForTests(new EchPlatform());
    factory = new TestValueFactory();
    factory.hostnameVerifier = { verify: (hostname) => (verified.push(hostname), trusted) };
    specs = [MODERN_TLS, COMPATIBLE_TLS];
    socket = socketWith('TLSv1.3', 'TLSv1.2');
    verified = [];
    trusted = true;
  });

  afterEach(() => {
    socket.close();
    Platform.resetForTests();
  });

  async function firstAttempt(echConfigList: ByteString | null = null, address: Address = factory.newHttpsAddress()) {
    const { proxy, socketAddress } = factory.newRoute(address);
    const route = new Route(address, proxy, socketAddress, echConfigList);
    const plan = await factory.newRoutePlanner(rule.newClient(), address).planConnectToRoute(route);
    return plan.planWithCurrentOrInitialConnectionSpec(specs, socket);
  }

  const after = (plan: ConnectPlan | null, failure: SSLException) => plan!.nextConnectionSpec(specs, socket, failure);

  test('nonRetryableIOException', () => {
    expect(attemptAnotherConnectionSpec(new IOException('Non-handshake exception'))).toBe(false);
  });

  test('nonRetryableSSLHandshakeException', () => {
    const e = new SSLHandshakeException('Certificate handshake exception', new CertificateException());
    expect(attemptAnotherConnectionSpec(e)).toBe(false);
  });

  test('retryableSSLHandshakeException', () => {
    expect(attemptAnotherConnectionSpec(retryable)).toBe(true);
  });

  test.each([
    ['echRetryConfigIsUsedOnceWithoutTlsFallback', null, echRetry, RETRY_CONFIG, retryable],
    ['missingEchRetryConfigIsRetriedWithout', STALE_CONFIG, echDisabled, null, echDisabled],
  ])('%s', async (_name, firstConfig, firstFailure, secondConfig, secondFailure) => {
    const second = await after(await firstAttempt(firstConfig), firstFailure);
    expect(second!.route().echConfigList).toBe(secondConfig);
    expect(second!.state.isTlsFallback).toBe(false);
    expect(verified.splice(0)).toEqual([PUBLIC_NAME]);

    expect(await after(second, secondFailure)).toBeNull();
    expect(verified).toEqual([]);
  });

  test('echRetryUsesOnlyAddressesFromOriginalDnsResults', async () => {
    const dns = (factory.dns = new FakeDns());
    const hostname = (factory.uriHost = 'stale.tls-ech.dev');
    const originals = dns.allocate(2);
    dns.set(hostname, originals).addRecord(hostname, { echConfigList: STALE_CONFIG });
    specs = [MODERN_TLS];
    const plan = await factory.newRoutePlanner(rule.newClient(), factory.newHttpsAddress()).planConnect();
    const first = plan.planWithCurrentOrInitialConnectionSpec(specs, socket);

    dns.set(hostname, dns.allocate(1));
    expect((await after(first, echRetry))!.route().socketAddress.address).toEqual(originals[0]);
    expect(verified).toEqual([PUBLIC_NAME]);
    dns.assertRequests(hostname);
  });

  test('untrustedEchRetryConfigIsNotRetried', async () => {
    trusted = false;
    const first = await firstAttempt();
    await assertFails(EchUntrustedException, () => after(first, echRetry), `public_name '${PUBLIC_NAME}' not verified`);
    expect(verified).toEqual([PUBLIC_NAME]);
  });

  test('echRetryConfigIsRetriedOnceOnly', async () => {
    const second = await after(await firstAttempt(STALE_CONFIG), echRetry);
    expect(second!.route().echConfigList).toBe(RETRY_CONFIG);
    expect(await after(second, echRetry)).toBeNull();
    expect(await after(second, echDisabled)).toBeNull();
  });

  test('someFallbacksSupported', async () => {
    const enabled = ['TLSv1.2', 'TLSv1.1', 'TLSv1'];
    const protocolsOf = ({ state }: ConnectPlan) => {
      specs[state.connectionSpecIndex].apply(socket, state.isTlsFallback);
      return [...socket.enabledProtocols].sort().reverse();
    };
    specs.push(new ConnectionSpec.Builder(MODERN_TLS).tlsVersions(TlsVersion.SSL_3_0).build());

    socket = socketWith(...enabled);
    const first = await firstAttempt(null, factory.newAddress());
    expect(first.state.isTlsFallback).toBe(false);
    expect(protocolsOf(first)).toEqual(['TLSv1.2']);
    const second = (await after(first, retryable))!;
    expect(second.state.isTlsFallback).toBe(true);

    socket = socketWith(...enabled);
    expect(protocolsOf(second)).toEqual(enabled);
    // The third spec is of no use, since the socket does not have SSLv3 enabled.
    expect(await after(second, retryable)).toBeNull();
  });
});
