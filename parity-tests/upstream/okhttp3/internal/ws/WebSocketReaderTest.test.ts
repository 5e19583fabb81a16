import {
  Buffer,
  ByteString,
  EOFException,
  IllegalStateException,
  IOException,
  ProtocolException,
} from '@okhttp-ts/okio';
import { WebSocketReader } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketReader';
import { assertFails } from '../../../../support/assertions';
import { WebSocketRecorder } from '../../../../support/WebSocketRecorder';
import { binaryData } from './SeededRandom';

describe('okhttp3.internal.ws.WebSocketReaderTest', () => {
  let source: Buffer;
  let events: WebSocketRecorder;
  let server: WebSocketReader;
  let inflatingServer: WebSocketReader;
  let client: WebSocketReader;
  let inflatingClient: WebSocketReader;

  beforeEach(() => {
    source = new Buffer();
    events = new WebSocketRecorder('client');
    const frameCallback = events.asFrameCallback();
    const reader = (isClient: boolean, perMessageDeflate: boolean) =>
      new WebSocketReader({ isClient, source, frameCallback, perMessageDeflate, noContextTakeover: false });
    [server, inflatingServer] = [reader(false, false), reader(false, true)];
    [client, inflatingClient] = [reader(true, false), reader(true, true)];
  });

  afterEach(() => events.assertExhausted());

  /** Has `reader` process the next frame of `hex`, in which spaces separate frames. */
  async function read(reader: WebSocketReader, hex: string) {
    source.write(ByteString.decodeHex(hex, true));
    await reader.processNextFrame();
  }

  async function rejects(reader: WebSocketReader, hex: string, message: string | RegExp) {
    await assertFails(ProtocolException, () => read(reader, hex), message);
  }

  async function readsHello(reader: WebSocketReader, hex: string, pongsFirst = 0) {
    await read(reader, hex);
    for (let i = 0; i < pongsFirst; i++) await events.assertPong(ByteString.EMPTY);
    await events.assertTextMessage('Hello');
  }

  async function isTruncated(reader: WebSocketReader, hex: string) {
    await assertFails(EOFException, () => read(reader, hex));
  }

  test('controlFramesMustBeFinal', () => rejects(client, '0a00', 'Control frames must be final.'));

  test('reservedFlag1IsUnsupportedWithNoCompression', () => rejects(client, 'ca00', 'Unexpected rsv1 flag'));

  test('reservedFlag1IsUnsupportedForControlFrames', () => rejects(inflatingClient, 'ca00', 'Unexpected rsv1 flag'));

  test('reservedFlag1IsUnsupportedForContinuationFrames', () =>
    rejects(inflatingClient, 'c000', 'Unexpected rsv1 flag'));

  test('reservedFlags2and3AreUnsupported', async () => {
    await rejects(client, 'aa00', 'Unexpected rsv2 flag');
    source.clear();
    await rejects(client, '9a00', 'Unexpected rsv3 flag');
  });

  test('clientSentFramesMustBeMasked', () => rejects(server, '8100', 'Client-sent frames must be masked.'));

  test('serverSentFramesMustNotBeMasked', () => rejects(client, '8180', 'Server-sent frames must not be masked.'));

  test('controlFramePayloadMax', () => rejects(client, '8a7e007e', 'Control frame must be less than 125B.'));

  test('clientSimpleHello', () => readsHello(client, '810548656c6c6f'));

  test('clientWithCompressionSimpleUncompressedHello', () => readsHello(inflatingClient, '810548656c6c6f'));

  test('clientWithCompressionSimpleCompressedHello', () => readsHello(inflatingClient, 'c107f248cdc9c90700'));

  test('serverSimpleHello', () => readsHello(server, '818537fa213d7f9f4d5158'));

  test('serverWithCompressionSimpleUncompressedHello', () => readsHello(inflatingServer, '818537fa213d7f9f4d5158'));

  test('serverWithCompressionSimpleCompressedHello', () => readsHello(inflatingServer, 'c18760b420bb92fced72a9b320'));

  test('clientFramePayloadShort', () => readsHello(client, '817e000548656c6c6f'));

  test('clientFramePayloadLong', () => readsHello(client, '817f000000000000000548656c6c6f'));

  test('clientFramePayloadTooLongThrows', () =>
    rejects(client, '817f8000000000000000', 'Frame length 0x8000000000000000 > 0x7FFFFFFFFFFFFFFF'));

  test('serverHelloTwoChunks', () => {
    source.write(ByteString.decodeHex('818537fa213d7f9f4d'));
    return readsHello(server, '5158');
  });

  test('serverWithCompressionHelloTwoChunks', () => {
    source.write(ByteString.decodeHex('818537fa213d7f9f4d'));
    return readsHello(inflatingServer, '5158');
  });

  test('serverWithCompressionCompressedHelloTwoChunks', () =>
    readsHello(inflatingServer, '418460b420bb92fced72 80833851d9d4f156d9'));

  test('clientTwoFrameHello', () => readsHello(client, '010348656c 80026c6f'));

  test('clientWithCompressionTwoFrameHello', () => readsHello(inflatingClient, '010348656c 80026c6f'));

  test('clientWithCompressionTwoFrameCompressedHello', () => readsHello(inflatingClient, '4104f248cdc9 8003c90700'));

  test('clientTwoFrameHelloWithPongs', () => readsHello(client, '010348656c 8a00 8a00 8a00 8a00 80026c6f', 4));

  test('clientTwoFrameCompressedHelloWithPongs', () =>
    readsHello(inflatingClient, '4104f248cdc9 8a00 8a00 8a00 8a00 8003c90700', 4));

  test('clientIncompleteMessageBodyThrows', () => isTruncated(client, '810548656c'));

  test('clientUncompressedMessageWithCompressedFlagThrows', async () => {
    await assertFails(IOException, () => read(inflatingClient, 'c10548656c6c6f'));
  });

  test('clientIncompleteControlFrameBodyThrows', () => isTruncated(client, '8a0548656c'));

  test('serverIncompleteMessageBodyThrows', () => isTruncated(server, '818537fa213d7f9f4d'));

  test('serverIncompleteControlFrameBodyThrows', () => isTruncated(server, '8a8537fa213d7f9f4d'));

  test('clientSimpleBinary', async () => {
    await read(client, `827e0100${binaryData(256).hex()}`);
    await events.assertBinaryMessage(binaryData(256));
  });

  const halves = [binaryData(200).substring(0, 100).hex(), binaryData(200).substring(100).hex()];

  test('clientTwoFrameBinary', async () => {
    await read(client, `0264${halves[0]} 8064${halves[1]}`);
    await events.assertBinaryMessage(binaryData(200));
  });

  test('twoFrameNotContinuation', () =>
    rejects(client, `0264${halves[0]} 8264${halves[1]}`, 'Expected continuation opcode. Got: 2'));

  test('emptyPingCallsCallback', async () => {
    await read(client, '8900');
    await events.assertPing(ByteString.EMPTY);
  });

  test('pingCallsCallback', async () => {
    await read(client, '890548656c6c6f');
    await events.assertPing(ByteString.encodeUtf8('Hello'));
  });

  test('emptyCloseCallsCallback', async () => {
    await read(client, '8800');
    await events.assertClosing(1005, '');
  });

  test('closeLengthOfOneThrows', () => rejects(client, '880100', 'Malformed close payload length of 1.'));

  test('closeCallsCallback', async () => {
    await read(client, '880703e848656c6c6f');
    await events.assertClosing(1000, 'Hello');
  });

  test('closeIncompleteCallsCallback', async () => {
    source.write(ByteString.decodeHex('880703e948656c6c6f'));
    source.close();
    await client.processNextFrame();
    await events.assertClosing(1001, 'Hello');
  });

  test('closeOutOfRangeThrows', async () => {
    await rejects(client, '88020001', 'Code must be in range [1000,5000): 1');
    await rejects(client, '88021388', 'Code must be in range [1000,5000): 5000');
  });

  test('closeReservedSetThrows', async () => {
    const codes = [1004, 1005, 1006, ...Array.from({ length: 2999 - 1014 }, (_, i) => 1015 + i)];
    for (const code of codes) source.writeShort(0x8802).writeShort(code);
    for (const code of codes) await rejects(client, '', `Code ${code} is reserved and may not be used.`);
    expect(source.size).toBe(0);
    expect(codes).toHaveLength(1988);
  });

  test('clientWithCompressionCannotBeUsedAfterClose', async () => {
    await readsHello(inflatingClient, 'c107f248cdc9c90700');
    await inflatingClient.close();
    await assertFails(IllegalStateException, () => read(inflatingClient, 'c107f248cdc9c90700'), /closed/);
  });
});
