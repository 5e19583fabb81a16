import { ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import { asNodeBuffer, isUint8Array, NodeBuffer, wrongType } from '@okhttp-ts/okio/internal';

/** PEM text, or the bytes of a file that holds it. */
export type Pem = string | Uint8Array;

export interface PemBlock {
  readonly label: string;
  readonly body: string;
}

/**
 * Finds the blocks in `pem`, the argument called `name`, whatever text surrounds them and however
 * its lines end. `failure` starts the message if one is cut short. No message quotes a body: it may be a key.
 */
export function pemBlocks(name: string, pem: Pem, failure: string): PemBlock[] {
  // An environment variable may have its line breaks spelled out, and a web page no-break spaces.
  const text = textOf(name, pem)
    .replace(/\\[rn]/g, '\n')
    .replaceAll('\u00a0', ' ');
  const result: PemBlock[] = [];
  let open: RegExpExecArray | null = null;
  for (const line of text.matchAll(/-----(BEGIN|END) ([!-,.-~ ]*)-----/g)) {
    const [, kind, label] = line;
    if (open === null && kind === 'BEGIN') {
      open = line;
    } else if (open === null) {
      throw new IllegalArgumentException(`${failure}: END ${label} has no BEGIN line`);
    } else if (kind === 'END' && label === open[2]) {
      result.push({ label, body: text.slice(open.index + open[0].length, line.index) });
      open = null;
    } else {
      break;
    }
  }
  if (open !== null) throw new IllegalArgumentException(`${failure}: BEGIN ${open[2]} has no END line`);
  return result;
}

function textOf(name: string, pem: Pem): string {
  if (typeof pem !== 'string' && !isUint8Array(pem)) throw wrongType(name, 'a string or a Uint8Array', pem);
  // All that matters is ASCII, so dropping zeros reads UTF-16 in either byte order, also after a wrong decoding.
  return (typeof pem === 'string' ? pem : asNodeBuffer(pem).toString('utf8')).replaceAll('\0', '');
}

/** The bytes in `block`, or null if it is not base64. */
export function decodeBody(block: PemBlock): Buffer | null {
  const bytes = ByteString.decodeBase64(block.body.replace(/\s/g, ''));
  return bytes === null ? null : NodeBuffer.from(bytes.toByteArray());
}

export function encodePem(label: string, data: Uint8Array): string {
  const lines = asNodeBuffer(data)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
