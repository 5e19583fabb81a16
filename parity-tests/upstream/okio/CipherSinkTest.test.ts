import { Buffer, Okio } from '@okhttp-ts/okio';
import { cipherTests } from './shared/ciphers';

describe('okio.CipherSinkTest', () => {
  cipherTests('SingleByteWrite', async (cipher, input, oneByte) => {
    const output = new Buffer();
    await Okio.use(Okio.buffer(Okio.cipherSink(output, cipher)), async (sink) => {
      if (!oneByte) return sink.write(input);
      for (const byte of input) await sink.writeByte(byte).emit();
    });
    return output.readByteString();
  });
});
