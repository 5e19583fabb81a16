import { type Buffer, ForwardingSource, Okio } from '@okhttp-ts/okio';
import { bufferOf } from './shared/fixtures';

describe('okio.ForwardingSourceTest', () => {
  class Plain extends ForwardingSource {}

  test('testForwardingSourceOverrides', async () => {
    const replacement = bufferOf('Forwarder');
    class Overriding extends ForwardingSource {
      override read(sink: Buffer, byteCount: number) {
        return replacement.read(sink, byteCount);
      }
    }
    expect(await Okio.buffer(new Overriding(bufferOf('Delegate'))).readUtf8()).toBe('Forwarder');
  });

  test('testForwardingSourceDelegates', async () => {
    expect(await Okio.buffer(new Plain(bufferOf('Delegate'))).readUtf8()).toBe('Delegate');
  });

  test('testToString', () => {
    expect(new Plain(bufferOf('Delegate')).toString()).toBe('Plain([text=Delegate])');
  });
});
