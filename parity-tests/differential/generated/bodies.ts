import fc from 'fast-check';
import { each, type Program, result } from './Program';
import { character, concat, damaged, invocation, invocations, mostly, optional, repeated, word } from './text';

const field = repeated(mostly(word('a + % %20 %zz & = ~ * é €', ' '), character), 4);

export const forms = fc
  .tuple(word('UTF-8 UTF-8 ISO-8859-1 UTF-16BE'), invocations(3, invocation('add addEncoded', field, field)))
  .map(([charset, changes]): Program => [
    { on: 'okhttp3.FormBody$Builder', call: 'new', args: [{ charset }] },
    ...each(result(0), changes),
    { on: result(0), call: 'build', read: ['size', 'contentLength'] },
    ...each(result(changes.length + 1), [
      ['encodedName', 0],
      ['encodedValue', 0],
      ['name', 0],
      ['value', 0],
    ]),
  ]);

const content = repeated(word('a -- --B --Bx \r\n \r\n-- \n'), 3);
const part = concat(
  '--B',
  word('', ' ', '\t'),
  '\r\n',
  repeated(word('A:1\r\n b:\r\n Content-Length:1\r\n c\r\n'), 2),
  '\r\n',
  content,
  '\r\n',
);

export const multiparts = damaged(concat(optional(content, '\r\n'), repeated(part, 3), '--B--', optional(content))).map(
  (body): Program => [{ on: 'Probes', call: 'multipart', args: ['B', body] }],
);
