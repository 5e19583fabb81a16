import { ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';

/** The server proves that it speaks WebSocket by hashing the client's key with this. */
export const ACCEPT_MAGIC = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

// A frame's first byte: FIN, three reserved flags, and the opcode.
export const B0_FLAG_FIN = 0x80;
/** With permessage-deflate, this marks the first frame of a compressed message. */
export const B0_FLAG_RSV1 = 0x40;
export const B0_FLAG_RSV2 = 0x20;
export const B0_FLAG_RSV3 = 0x10;
export const B0_MASK_OPCODE = 0x0f;
export const OPCODE_FLAG_CONTROL = 0x08;

// Its second byte: whether a mask follows the length, and the length or the size of its field.
export const B1_FLAG_MASK = 0x80;
export const B1_MASK_LENGTH = 0x7f;

export const OPCODE_CONTINUATION = 0x0;
export const OPCODE_TEXT = 0x1;
export const OPCODE_BINARY = 0x2;
export const OPCODE_CONTROL_CLOSE = 0x8;
export const OPCODE_CONTROL_PING = 0x9;
export const OPCODE_CONTROL_PONG = 0xa;

/** The longest payload whose length fits in the second byte, and so the longest of a control frame. */
export const PAYLOAD_BYTE_MAX = 125;
export const CLOSE_MESSAGE_MAX = PAYLOAD_BYTE_MAX - 2;
/** The length is in the next two bytes. */
export const PAYLOAD_SHORT = 126;
export const PAYLOAD_SHORT_MAX = 0xffff;
/** The length is in the next eight bytes. */
export const PAYLOAD_LONG = 127;

export const CLOSE_CLIENT_GOING_AWAY = 1001;
/** Reported for a close frame that has no payload. */
export const CLOSE_NO_STATUS_CODE = 1005;

/** Below this size, making a view of words costs more than it saves. */
const WORD_MASK_MINIMUM = 128;
const keyBytes = new Uint8Array(4);
const keyWord = new Int32Array(keyBytes.buffer);

export const WebSocketProtocol = {
  /** Masks or unmasks `payload` in place with the four bytes of `key`. */
  toggleMask(payload: Uint8Array, key: Uint8Array): void {
    const length = payload.length;
    let i = 0;
    if (length >= WORD_MASK_MINIMUM) {
      for (const unaligned = -payload.byteOffset & 3; i < unaligned; i++) payload[i] ^= key[i];
      for (let k = 0; k < 4; k++) keyBytes[k] = key[(i + k) & 3];
      const mask = keyWord[0];
      const count = ((length - i) >>> 4) << 2;
      const words = new Int32Array(payload.buffer, payload.byteOffset + i, count);
      for (let w = 0; w < count; w += 4) {
        words[w] ^= mask;
        words[w + 1] ^= mask;
        words[w + 2] ^= mask;
        words[w + 3] ^= mask;
      }
      i += count * 4;
    }
    for (; i < length; i++) payload[i] ^= key[i & 3];
  },

  closeCodeExceptionMessage(code: number): string | null {
    if (code < 1000 || code >= 5000) return `Code must be in range [1000,5000): ${code}`;
    const reserved = (code >= 1004 && code <= 1006) || (code >= 1015 && code <= 2999);
    return reserved ? `Code ${code} is reserved and may not be used.` : null;
  },

  validateCloseCode(code: number): void {
    if (!Number.isInteger(code)) throw wrongType('code', 'an integer', code);
    const message = WebSocketProtocol.closeCodeExceptionMessage(code);
    if (message !== null) throw new IllegalArgumentException(message);
  },

  acceptHeader(key: string): string {
    return ByteString.encodeUtf8(key + ACCEPT_MAGIC)
      .sha1()
      .base64();
  },
};
