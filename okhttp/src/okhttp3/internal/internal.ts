import { Charset, UnsupportedOperationException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { Headers } from '../Headers';
import { MediaType } from '../MediaType';
import type { Response } from '../Response';
import type { RealConnection } from './connection/RealConnection';

export function addHeaderLenient(builder: Headers.Builder, lineOrName: string, value?: string): Headers.Builder {
  return builder.addLenient(lineOrName, value);
}

/** Parses a media type that was given as a string. */
export function toMediaTypeOrNull(contentType: MediaType | string | null | undefined): MediaType | null {
  if (typeof contentType === 'string') return MediaType.get(contentType);
  if (contentType === undefined || contentType === null || contentType instanceof MediaType) return contentType ?? null;
  throw wrongType('contentType', 'a MediaType or a string', contentType);
}

const withUtf8 = new WeakMap<MediaType, MediaType | null>();

/** The charset to encode text with, and a media type that names it. */
export function chooseCharset(contentType: MediaType | null): [Charset, MediaType | null] {
  if (contentType === null) return [Charset.UTF_8, null];
  const charset = contentType.charset();
  if (charset !== null) return [charset, contentType];
  // A name that means nothing gets UTF-8, as upstream. A real charset must not get another's bytes.
  const name = contentType.parameter('charset');
  if (name !== null && Charset.isJvmOnly(name))
    throw new UnsupportedOperationException(`Cannot encode text as ${name}`);
  if (!withUtf8.has(contentType)) withUtf8.set(contentType, MediaType.parse(`${contentType}; charset=utf-8`));
  return [Charset.UTF_8, withUtf8.get(contentType)!];
}

export function charsetOrUtf8(contentType: MediaType | null): Charset {
  return contentType?.charset() ?? Charset.UTF_8;
}

export function connection(response: Response): RealConnection {
  return response.exchange!.connection;
}
