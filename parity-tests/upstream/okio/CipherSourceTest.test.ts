import { Okio } from '@okhttp-ts/okio';
import { cipherTests } from './shared/ciphers';
import { bufferOf, oneByteAtATime } from './shared/fixtures';

describe('okio.CipherSourceTest', () => {
  cipherTests('SingleByteSource', (cipher, input, oneByte) => {
    const source = Okio.cipherSource(oneByte ? oneByteAtATime(bufferOf(input)) : bufferOf(input), cipher);
    return Okio.use(Okio.buffer(source), (it) => it.readByteString());
  });
});
