import { Buffer, HashingSink, IllegalStateException, IOException, Okio, Throttler, Unsigned } from '@okhttp-ts/okio';
import { createCipheriv, createDecipheriv, createHash, createHmac } from 'node:crypto';
import { inspect } from 'node:util';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { bufferOf, hex, utf8 } from '../../parity-tests/upstream/okio/shared/fixtures';
import { send } from '../../parity-tests/upstream/okio/shared/pipe';
import { stopwatch } from '../../parity-tests/upstream/okio/shared/time';

describe('ciphers', () => {
  const [key, iv] = [new Uint8Array(32), new Uint8Array(12)];

  test('a stream cipher works, and a wrong tag is an IOException at every further read', async () => {
    const data = new Buffer();
    const sink = Okio.cipherSink(data, createCipheriv('aes-256-gcm', key, iv));
    await Okio.buffer(sink).writeUtf8('secret').close();
    const decrypting = (tag: Uint8Array) =>
      Okio.buffer(Okio.cipherSource(data.copy(), createDecipheriv('aes-256-gcm', key, iv).setAuthTag(tag)));

    expect(await decrypting(sink.cipher.getAuthTag()).readUtf8()).toBe('secret');
    const forged = decrypting(new Uint8Array(16));
    for (let i = 0; i < 2; i++) await assertFails(IOException, () => forged.readUtf8());
  });
});

describe("hashing with node:crypto's objects", () => {
  test('a Hash and a factory start over after each result', async () => {
    for (const hash of [createHash('sha256'), () => createHash('sha256')]) {
      const sink = Okio.hashingSink(Okio.blackhole(), hash);
      for (const text of ['abc', 'def', '']) {
        await send(sink, text);
        expect(sink.hash).toEqual(utf8(text).sha256());
      }
    }
  });

  test('an Hmac gives one result', async () => {
    const source = Okio.hashingSource(bufferOf('abc'), createHmac('sha1', 'key'));
    await Okio.buffer(source).readUtf8();
    expect(source.hash).toEqual(utf8('abc').hmacSha1(utf8('key')));
    assertThrows(IllegalStateException, () => source.hash, /^an Hmac yields one result/);
  });

  test('logging shows no key', () => {
    expect(inspect(HashingSink.hmacSha1(new Buffer(), utf8('hunter2')), { depth: null })).not.toMatch(
      /hunter2|68 75 6e/,
    );
  });
});

describe('Throttler', () => {
  test('sources and sinks share one rate', async () => {
    const [throttler, watch] = [new Throttler(), stopwatch()];
    throttler.bytesPerSecond(100_000, 500, 1000);
    const text = 'a'.repeat(3000);
    const data = new Buffer();
    const [read] = await Promise.all([
      Okio.buffer(throttler.source(bufferOf(text))).readUtf8(),
      send(throttler.sink(data), text),
    ]);
    expect([read, data.readUtf8()]).toEqual([text, text]);
    watch.expectElapsed(50);
  });

  test('a read is charged for one segment at most', async () => {
    const throttler = new Throttler();
    throttler.bytesPerSecond(1);
    const source = throttler.source(bufferOf(new Uint8Array(20_000)));
    for (const count of [8192, 8192]) expect(await source.read(new Buffer(), Infinity)).toBe(count);
  });

  test('lifting the limit wakes a waiting stream', async () => {
    const [throttler, data] = [new Throttler(), new Buffer()];
    throttler.bytesPerSecond(0.001, 1, 1);
    const sending = send(throttler.sink(data), 'abc');
    setImmediate(() => throttler.bytesPerSecond(0));
    await sending;
    expect(data.readUtf8()).toBe('abc');
  });
});

test('unsigned integers can be read from a stream', async () => {
  expect(await Unsigned.readUInt(Okio.buffer(bufferOf(hex('fffffffe'))))).toBe(4294967294);
});
