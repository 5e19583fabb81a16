import { createHash } from 'node:crypto';
import type { MockResponse } from '@okhttp-ts/mockwebserver';
import { IOException, Protocol, SocketTimeoutException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../support/assertions';
import { CallFixture, mock } from './CallTest/fixture';

const t = new CallFixture();
const KIB = 1024;

async function assertRefused(protocol: Protocol, response: MockResponse.Builder) {
  t.server.protocols = [protocol];
  t.configure((it) => it.protocols([protocol]));
  t.serve(response.body('never delivered'));
  expect(await assertFails(IOException, () => t.newCall().execute())).not.toBeInstanceOf(SocketTimeoutException);
}

describe('okhttp3.CallLimitsTest', () => {
  test('largeStatusLine [http/1.1]', () =>
    assertRefused(Protocol.HTTP_1_1, mock().status(`HTTP/1.1 200 ${'O'.repeat(256 * KIB)}K`)));

  const noise = createHash('shake256', { outputLength: 256 * KIB }).digest('base64');
  const cookies = {
    largeResponseHeader: [`a=${'A'.repeat(256 * KIB)}`],
    largeCompressedResponseHeader: [`a=${noise}`],
    largeResponseHeadersList: [`a=${'A'.repeat(255 * KIB)}`, `b=${'B'.repeat(KIB)}`],
  };
  for (const protocol of [Protocol.H2_PRIOR_KNOWLEDGE, Protocol.HTTP_1_1]) {
    for (const [name, values] of Object.entries(cookies)) {
      test(`${name} [${protocol}]`, () =>
        assertRefused(
          protocol,
          values.reduce((it, value) => it.addHeader('Set-Cookie', value), mock()),
        ));
    }
  }
});
