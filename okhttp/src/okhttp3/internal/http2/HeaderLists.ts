import { Headers } from '../../Headers';
import { Header } from './Header';

export function toHeaders(headerBlock: readonly Header[]): Headers {
  const builder = new Headers.Builder();
  for (const header of headerBlock) builder.addLenient(header.nameUtf8(), header.valueUtf8());
  return builder.build();
}

export function toHeaderList(headers: Headers): Header[] {
  return Array.from({ length: headers.size }, (_, i) => new Header(headers.name(i), headers.value(i)));
}
