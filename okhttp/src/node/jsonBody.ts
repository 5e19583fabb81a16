import { NodeBuffer, wrongType } from '@okhttp-ts/okio/internal';
import type { MediaType } from '../okhttp3/MediaType';
import { RequestBody } from '../okhttp3/RequestBody';

/** A request body that holds `value` as JSON, in UTF-8. */
export function jsonBody(value: unknown, contentType: MediaType | string = 'application/json'): RequestBody {
  const json = JSON.stringify(value) as string | undefined;
  if (json === undefined) throw wrongType('value', 'something that JSON can hold', value);
  return RequestBody.create(NodeBuffer.from(json), contentType);
}
