import { type Buffer, ByteString } from '@okhttp-ts/okio';
import { hex } from './fixtures';
import { KotlinRandom } from './random';

export const HMAC_KEY = hex('0102030405060708');
export const RANDOM_32K = ByteString.of(new KotlinRandom().nextBytes(32768));
export const SHA256_OF_RANDOM_32K = 'dadec7297f49bdf219895bd9942454047d394e1f20f247fbdc591080b4e8731e';
export const SHA256_OF_DEF = 'cb8379ac2098aa165029e3938a51da0bcecfc008fd6795f401178647f96c5b34';

export const HASHES_OF_ABC = {
  md5: '900150983cd24fb0d6963f7d28e17f72',
  sha1: 'a9993e364706816aba3e25717850c26c9cd0d89d',
  sha256: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  sha512:
    'ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f',
  hmacSha1: '987af8649982ff7d9fbb1b8aa35099146997af51',
  hmacSha256: '446d1715583cf1c30dfffbec0df4ff1f9d39d493211ab4c97ed6f3f0eb579b47',
  hmacSha512:
    '24391790e7131050b05b606f2079a8983313894a1642a5ed97d094e7cabd00cfaa857d92c1f320ca3b6aaabb84c7155d6f1b10940dc133ded1b40baee8900be6',
};
export const ALGORITHMS = Object.keys(HASHES_OF_ABC) as (keyof typeof HASHES_OF_ABC)[];

export function expectKevinHashes(kevin: Buffer | ByteString) {
  expect(kevin.sha1().hex()).toBe('e043899daa0c7add37bc99792b2c045d6abbc6dc');
  expect(kevin.md5().hex()).toBe('f1cd318e412b5f7226e5f377a9544ff7');
  expect(kevin.sha256().hex()).toBe('0e4dd66217fc8d2e298b78c8cd9392870dcd065d0ff675d0edff5bcd227837e9');
  expect(kevin.sha512().hex()).toBe(
    '483676b93c4417198b465083d196ec6a9fab8d004515874b8ff47e041f5f56303cc08179625030b8b5b721c09149a18f0f59e64e7ae099518cea78d3d83167e1',
  );
}
