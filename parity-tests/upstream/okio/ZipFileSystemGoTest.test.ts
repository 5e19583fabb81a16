import { Buffer } from '@okhttp-ts/okio';
import { extraField, openZipOf, ZipBuilder } from '../../support/ZipBuilder';

describe('okio.ZipFileSystemGoTest', () => {
  test('timeWinzip', async () => {
    // WinZip stores NTFS times: modified, accessed and created, in 100 ns steps since 1601.
    const [createdAt, accessedAt] = ['2017-11-01T04:11:57.244Z', '2017-11-01T04:13:19.623Z'].map(Date.parse);
    const ntfs = new Buffer().writeIntLe(0).writeShortLe(1).writeShortLe(24);
    for (const millis of [createdAt, accessedAt, createdAt]) {
      ntfs.writeLongLe(BigInt(millis - Date.UTC(1601, 0)) * 10_000n + 7822n);
    }

    const zip = await openZipOf(
      new ZipBuilder().addEntry('test.txt', '', { extra: extraField(0xa, ntfs.readByteArray()) }),
    );
    const metadata = await zip.metadata('test.txt');
    expect(metadata.createdAtMillis).toBe(createdAt);
    expect(metadata.lastModifiedAtMillis).toBe(createdAt);
    expect(metadata.lastAccessedAtMillis).toBe(accessedAt);
  });
});
