import { ByteString } from '@okhttp-ts/okio';
import { Logger } from '../../../java/Logger';

/** Logs every frame at level `FINE`. */
export const frameLogger: Logger = Logger.getLogger('okhttp3.internal.http2.Http2');

/** The constants of RFC 9113, and the text of the frame log. */
export const Http2 = {
  CONNECTION_PREFACE: ByteString.encodeUtf8('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'),

  INITIAL_MAX_FRAME_SIZE: 16_384,

  TYPE_DATA: 0,
  TYPE_HEADERS: 1,
  TYPE_PRIORITY: 2,
  TYPE_RST_STREAM: 3,
  TYPE_SETTINGS: 4,
  TYPE_PUSH_PROMISE: 5,
  TYPE_PING: 6,
  TYPE_GOAWAY: 7,
  TYPE_WINDOW_UPDATE: 8,
  TYPE_CONTINUATION: 9,

  FLAG_NONE: 0x00,
  FLAG_ACK: 0x01,
  FLAG_END_STREAM: 0x01,
  FLAG_END_HEADERS: 0x04,
  FLAG_END_PUSH_PROMISE: 0x04,
  FLAG_PADDED: 0x08,
  FLAG_PRIORITY: 0x20,
  FLAG_COMPRESSED: 0x20,

  /** One line, such as `<< 0x0000000f    12 HEADERS       END_HEADERS`. */
  frameLog(inbound: boolean, streamId: number, length: number, type: number, flags: number): string {
    return logLine(inbound, streamId, length, type, Http2.formatFlags(type, flags));
  },

  frameLogWindowUpdate(inbound: boolean, streamId: number, length: number, windowSizeIncrement: number): string {
    return logLine(inbound, streamId, length, Http2.TYPE_WINDOW_UPDATE, String(windowSizeIncrement));
  },

  formattedType(type: number): string {
    return FRAME_NAMES[type] ?? `0x${type.toString(16).padStart(2, '0')}`;
  },

  /** Names the usual combinations of flags, and shows the others in binary. */
  formatFlags(type: number, flags: number): string {
    if (flags === 0) return '';
    const binary = flags.toString(2).padStart(8, '0');
    switch (type) {
      case Http2.TYPE_SETTINGS:
      case Http2.TYPE_PING:
        return flags === Http2.FLAG_ACK ? 'ACK' : binary;
      case Http2.TYPE_PRIORITY:
      case Http2.TYPE_RST_STREAM:
      case Http2.TYPE_GOAWAY:
      case Http2.TYPE_WINDOW_UPDATE:
        return binary;
    }

    const { FLAG_END_STREAM, FLAG_END_HEADERS, FLAG_PRIORITY, FLAG_PADDED } = Http2;
    if (flags & ~(FLAG_END_STREAM | FLAG_END_HEADERS | FLAG_PRIORITY | FLAG_PADDED)) return binary;
    if (flags & FLAG_PADDED && flags !== FLAG_PADDED && !(flags & FLAG_END_STREAM)) return binary;
    const names = [
      flags & FLAG_END_STREAM && 'END_STREAM',
      flags & FLAG_END_HEADERS && (type === Http2.TYPE_PUSH_PROMISE ? 'END_PUSH_PROMISE' : 'END_HEADERS'),
      flags & FLAG_PRIORITY && (type === Http2.TYPE_DATA ? 'COMPRESSED' : 'PRIORITY'),
      flags & FLAG_PADDED && 'PADDED',
    ];
    return names.filter(Boolean).join('|');
  },
} as const;

const FRAME_NAMES =
  'DATA HEADERS PRIORITY RST_STREAM SETTINGS PUSH_PROMISE PING GOAWAY WINDOW_UPDATE CONTINUATION'.split(' ');

function logLine(inbound: boolean, streamId: number, length: number, type: number, detail: string): string {
  const id = (streamId >>> 0).toString(16).padStart(8, '0');
  const name = Http2.formattedType(type).padEnd(13);
  return `${inbound ? '<<' : '>>'} 0x${id} ${String(length).padStart(5)} ${name} ${detail}`;
}
