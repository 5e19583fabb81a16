import { Buffer, ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import { OPCODE_BINARY, OPCODE_TEXT } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketProtocol';
import { WebSocketWriter } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketWriter';
import { assertFails } from '../../../../support/assertions';
import { binaryData, SeededRandom } from './SeededRandom';

const HELLO = ByteString.encodeUtf8('Hello');
const FIFTY_BYTES = ByteString.decodeHex(
  '60b420bb3851d9d47acb933dbe70399bf6c92da33af01d4fb770e98c0325f41d3ebaf8986da712c82bcd4d554bf0b54023c2',
);
const TOO_LONG = 'Payload size must be less than or equal to 125';

describe('okhttp3.internal.ws.WebSocketWriterTest', () => {
  let sink: Buffer;
  let server: WebSocketWriter;
  let client: WebSocketWriter;

  function writer(isClient: boolean, perMessageDeflate = false) {
    const random = new SeededRandom();
    return new WebSocketWriter({
      isClient,
      sink,
      random,
      perMessageDeflate,
      noContextTakeover: false,
      minimumDeflateSize: 0,
    });
  }

  beforeEach(() => {
    sink = new Buffer();
    server = writer(false);
    client = writer(true);
  });

  afterEach(() => expect(sink.size).toBe(0));

  /** Awaits `writing`, and checks that it produced these parts in turn. */
  async function writes(writing: unknown, ...parts: (string | ByteString)[]) {
    await writing;
    for (const part of parts) {
      const hex = typeof part === 'string' ? part : part.hex();
      expect(sink.readByteString(Math.min(hex.length / 2, sink.size)).hex()).toBe(hex);
    }
  }

  const zeroDigits = (count: number) => ByteString.encodeUtf8('0'.repeat(count));

  test('serverTextMessage', () => writes(server.writeMessageFrame(OPCODE_TEXT, HELLO), '810548656c6c6f'));

  // Upstream runs the second of these with a server's writer too.
  for (const name of ['serverCompressedTextMessage', 'clientCompressedTextMessage']) {
    test(name, () => writes(writer(false, true).writeMessageFrame(OPCODE_TEXT, HELLO), 'c107f248cdc9c90700'));
  }

  test('serverSmallBufferedPayloadWrittenAsOneFrame', () =>
    writes(server.writeMessageFrame(OPCODE_TEXT, binaryData(5)), '8105', binaryData(5)));

  test('serverLargeBufferedPayloadWrittenAsOneFrame', () =>
    writes(server.writeMessageFrame(OPCODE_TEXT, binaryData(12345)), '817e', '3039', binaryData(12345)));

  test('clientTextMessage', () => writes(client.writeMessageFrame(OPCODE_TEXT, HELLO), '818560b420bb28d14cd70f'));

  test('serverBinaryMessage', () => writes(server.writeMessageFrame(OPCODE_BINARY, FIFTY_BYTES), '8232', FIFTY_BYTES));

  test('serverMessageLengthShort', () =>
    writes(server.writeMessageFrame(OPCODE_BINARY, zeroDigits(8192)), '827e', '2000', zeroDigits(8192)));

  test('serverMessageLengthLong', () =>
    writes(server.writeMessageFrame(OPCODE_BINARY, zeroDigits(65536)), '827f', '0000000000010000', zeroDigits(65536)));

  test('clientBinary', () =>
    writes(
      client.writeMessageFrame(OPCODE_BINARY, FIFTY_BYTES),
      '82b2',
      '60b420bb',
      '0000000058e5f96f1a7fb386dec41920967d0d185a443df4d7c4c9376391d4a65e0ed8230d1332734b796dee2b4495fb4376',
    ));

  test('serverEmptyClose', () => writes(server.writeClose(0, null), '8800'));

  test('serverCloseWithCode', () => writes(server.writeClose(1001, null), '880203e9'));

  test('serverCloseWithCodeAndReason', () => writes(server.writeClose(1001, HELLO), '880703e948656c6c6f'));

  test('clientEmptyClose', () => writes(client.writeClose(0, null), '888060b420bb'));

  test('clientCloseWithCode', () => writes(client.writeClose(1001, null), '888260b420bb635d'));

  test('clientCloseWithCodeAndReason', () => writes(client.writeClose(1001, HELLO), '888760b420bb635d68de0cd84f'));

  test('closeWithOnlyReasonThrows', () => writes(client.writeClose(0, HELLO), '888760b420bb60b468de0cd84f'));

  test('closeCodeOutOfRangeThrows', async () => {
    const message = 'Code must be in range [1000,5000): 98724976';
    await assertFails(IllegalArgumentException, () => client.writeClose(98724976, HELLO), message);
  });

  test('closeReservedThrows', async () => {
    const message = 'Code 1005 is reserved and may not be used.';
    await assertFails(IllegalArgumentException, () => client.writeClose(1005, HELLO), message);
  });

  test('serverEmptyPing', () => writes(server.writePing(ByteString.EMPTY), '8900'));

  test('clientEmptyPing', () => writes(client.writePing(ByteString.EMPTY), '898060b420bb'));

  test('serverPingWithPayload', () => writes(server.writePing(HELLO), '890548656c6c6f'));

  test('clientPingWithPayload', () => writes(client.writePing(HELLO), '898560b420bb28d14cd70f'));

  test('serverEmptyPong', () => writes(server.writePong(ByteString.EMPTY), '8a00'));

  test('clientEmptyPong', () => writes(client.writePong(ByteString.EMPTY), '8a8060b420bb'));

  test('serverPongWithPayload', () => writes(server.writePong(HELLO), '8a0548656c6c6f'));

  test('clientPongWithPayload', () => writes(client.writePong(HELLO), '8a8560b420bb28d14cd70f'));

  test('pingTooLongThrows', async () => {
    await assertFails(IllegalArgumentException, () => server.writePing(binaryData(1000)), TOO_LONG);
  });

  test('pongTooLongThrows', async () => {
    await assertFails(IllegalArgumentException, () => server.writePong(binaryData(1000)), TOO_LONG);
  });

  test('closeTooLongThrows', async () => {
    const reason = ByteString.encodeUtf8('X'.repeat(124));
    await assertFails(IllegalArgumentException, () => server.writeClose(1000, reason), TOO_LONG);
  });
});
