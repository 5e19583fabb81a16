import type { Headers } from '../../Headers';
import { delimiterOffset, trimSubstring } from '../UtilCommon';

/**
 * What a `Sec-WebSocket-Extensions` response header agrees to. Only permessage-deflate and its four
 * parameters (RFC 7692) are understood.
 */
export class WebSocketExtensions {
  readonly perMessageDeflate: boolean;
  readonly clientMaxWindowBits: number | null;
  readonly clientNoContextTakeover: boolean;
  readonly serverMaxWindowBits: number | null;
  readonly serverNoContextTakeover: boolean;
  /** True if anything was unknown, malformed or repeated. */
  readonly unknownValues: boolean;

  constructor(values: Partial<Values> = {}) {
    this.perMessageDeflate = values.perMessageDeflate ?? false;
    this.clientMaxWindowBits = values.clientMaxWindowBits ?? null;
    this.clientNoContextTakeover = values.clientNoContextTakeover ?? false;
    this.serverMaxWindowBits = values.serverMaxWindowBits ?? null;
    this.serverNoContextTakeover = values.serverNoContextTakeover ?? false;
    this.unknownValues = values.unknownValues ?? false;
  }

  /** True if each message from that side is compressed without reference to the ones before it. */
  noContextTakeover(clientOriginated: boolean): boolean {
    return clientOriginated ? this.clientNoContextTakeover : this.serverNoContextTakeover;
  }

  static parse(responseHeaders: Headers): WebSocketExtensions {
    const values: Values = { ...new WebSocketExtensions() };
    for (const header of responseHeaders.values('Sec-WebSocket-Extensions')) {
      for (let pos = 0, extensionEnd = -1; pos < header.length;) {
        // Searching again for each parameter of an unknown extension would take quadratic time.
        if (pos > extensionEnd) extensionEnd = delimiterOffset(header, ',', pos);
        const tokenEnd = delimiterOffset(header, ';', pos, extensionEnd);
        const isDeflate = trimSubstring(header, pos, tokenEnd).toLowerCase() === 'permessage-deflate';
        pos = tokenEnd + 1;
        if (!isDeflate || values.perMessageDeflate) values.unknownValues = true;
        if (!isDeflate) continue;

        values.perMessageDeflate = true;
        while (pos < extensionEnd) {
          const end = delimiterOffset(header, ';', pos, extensionEnd);
          const equals = delimiterOffset(header, '=', pos, end);
          const name = trimSubstring(header, pos, equals).toLowerCase();
          const value = equals < end ? trimSubstring(header, equals + 1, end).replace(/^"(.*)"$/s, '$1') : null;
          if (!applyParameter(values, name, value)) values.unknownValues = true;
          pos = end + 1;
        }
      }
    }
    return new WebSocketExtensions(values);
  }
}

type Values = { -readonly [K in Exclude<keyof WebSocketExtensions, 'noContextTakeover'>]: WebSocketExtensions[K] };

/** Returns false if the parameter is unknown, malformed or repeated. */
function applyParameter(values: Values, name: string, value: string | null): boolean {
  const side = name.startsWith('client') ? 'client' : 'server';
  if (name === `${side}_max_window_bits`) {
    const repeated = values[`${side}MaxWindowBits`] !== null;
    const bits = value !== null && /^[+-]?\d+$/.test(value) ? Number(value) : NaN;
    const isInt = (bits | 0) === bits;
    values[`${side}MaxWindowBits`] = isInt ? bits : null;
    return isInt && !repeated;
  }
  if (name === `${side}_no_context_takeover`) {
    const repeated = values[`${side}NoContextTakeover`];
    values[`${side}NoContextTakeover`] = true;
    return value === null && !repeated;
  }
  return false;
}
