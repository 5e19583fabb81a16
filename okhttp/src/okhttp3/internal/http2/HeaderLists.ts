import { Headers } from '../../Headers';
import { trim } from '../strings';
import { Header } from './Header';

export function toHeaders(headerBlock: readonly Header[]): Headers {
  const namesAndValues = new Array<string>(headerBlock.length * 2);
  for (let i = 0; i < headerBlock.length; i++) {
    namesAndValues[2 * i] = headerBlock[i].nameUtf8();
    namesAndValues[2 * i + 1] = trim(headerBlock[i].valueUtf8());
  }
  return new Headers(namesAndValues);
}

export function toHeaderList(headers: Headers): Header[] {
  return Array.from({ length: headers.size }, (_, i) => new Header(headers.name(i), headers.value(i)));
}
