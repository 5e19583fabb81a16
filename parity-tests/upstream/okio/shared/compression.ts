import { IOException, type Sink } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferOf, MockSink, SEGMENT } from './fixtures';

export const UNIX = "It's a UNIX system! I know this!";

export function failingCloseTest(compress: (sink: Sink) => Sink) {
  test('closeWithExceptionWhenWritingAndClosing', async () => {
    const mock = new MockSink({ 0: new IOException('first'), 1: new IOException('second') });
    const sink = compress(mock);
    await sink.write(bufferOf('a'.repeat(SEGMENT)), SEGMENT);
    await assertFails(IOException, () => sink.close(), 'first');
    expect(mock.log).toContain('close()');
  });
}
