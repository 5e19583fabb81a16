import { ByteString, type Cipher } from '@okhttp-ts/okio';
import { createCipheriv, createDecipheriv } from 'node:crypto';
import { bufferOf, forEachParameter, SEGMENT } from './fixtures';
import { JavaRandom } from './random';

const random = new JavaRandom();
const desKey = random.nextBytes(8);

// OpenSSL 3 has retired DES, but triple DES with one key three times over is the same cipher.
const FAMILIES = {
  Aes: { name: 'aes-128', blockSize: 16, key: random.nextBytes(16) },
  Des: { name: 'des-ede3', blockSize: 8, key: bufferOf(desKey, desKey, desKey).readByteArray() },
  Desede: { name: 'des-ede3', blockSize: 8, key: random.nextBytes(24) },
};

const ALGORITHMS = Object.fromEntries(
  Object.entries(FAMILIES).flatMap(([family, details]) =>
    ['Cbc', 'Ecb'].flatMap((mode) =>
      [false, true].map((padding) => [
        `${family}${mode}${padding ? 'Pkcs5' : 'No'}padding`,
        { ...details, mode, padding },
      ]),
    ),
  ),
);

/** `transform` passes `input` through the stream under test, whole or one byte at a time. */
export function cipherTests(
  singleByteSuffix: string,
  transform: (cipher: Cipher, input: Uint8Array, oneByte: boolean) => Promise<ByteString>,
) {
  forEachParameter(ALGORITHMS, (it, { name, blockSize, key, mode, padding }) => {
    const setup = [`${name}-${mode.toLowerCase()}`, key, mode === 'Cbc' ? random.nextBytes(blockSize) : null] as const;
    const encryptor = () => createCipheriv(...setup).setAutoPadding(padding);

    for (const [suffix, size] of Object.entries({
      '': 32,
      Empty: 0,
      Large: SEGMENT * 16.5,
      [singleByteSuffix]: 32,
      PaddingRequired: blockSize * (padding ? 4.5 : 4),
    })) {
      const oneByte = suffix === singleByteSuffix;
      const sample = () => {
        const [plain, cipher] = [random.nextBytes(size), encryptor()];
        return { plain, encrypted: bufferOf(cipher.update(plain), cipher.final()).readByteArray() };
      };

      it(`encrypt${suffix}`, async () => {
        const { plain, encrypted } = sample();
        expect(await transform(encryptor(), plain, oneByte)).toEqual(ByteString.of(encrypted));
      });

      it(`decrypt${suffix}`, async () => {
        const { plain, encrypted } = sample();
        const decryptor = createDecipheriv(...setup).setAutoPadding(padding);
        expect(await transform(decryptor, encrypted, oneByte)).toEqual(ByteString.of(plain));
      });
    }
  });
}
