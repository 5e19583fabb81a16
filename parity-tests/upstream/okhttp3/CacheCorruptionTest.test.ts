import {
  corruptMetadata,
  enqueue,
  expectBody,
  expectCounts,
  fresh,
  rule,
  useFixture,
  useHttps,
} from './CacheTest/fixture';

describe('okhttp3.CacheCorruptionTest', () => {
  useFixture();

  beforeEach(async () => {
    useHttps();
    enqueue('ABC.1', ...fresh());
    enqueue('ABC.2', ...fresh());
    await expectBody('ABC.1');
  });

  test('corruptedCipher', async () => {
    await corruptMetadata((it) => it.replaceAll('TLS_', 'SLT_'));
    const response = await expectBody('ABC.1');
    expectCounts(2, 1, 1);
    expect(response.handshake!.cipherSuite.javaName).toMatch(/^SLT_/);
  });

  test('truncatedMetadataEntry', async () => {
    await corruptMetadata((it) => it.slice(0, it.length / 4));
    await expectBody('ABC.2');
    expectCounts(2, 2, 0);
  });

  test('corruptedUrl', async () => {
    await corruptMetadata((it) => it.slice('https'.length));
    await expectBody('ABC.2');
    expectCounts(2, 2, 0);
    expect(rule.logs.map((it) => it.message)).toEqual(['cache corruption']);
  });
});
