import type { Reply, Scenario } from '../Scenario';
import { table } from './common';

/** Sends `head`, a blank line and `body` exactly, and then ends the connection. */
export function raw(head: string, body = ''): Reply {
  return { status: head, body, unframed: true, onResponseEnd: 'close' };
}

const STATUS_LINES = [
  'HTTP/1.0 200 OK',
  'HTTP/1.1 200',
  'HTTP/1.1 200 ',
  'HTTP/1.1 200  two  spaces ',
  'HTTP/1.1 200 é',
  'ICY 200 OK',
  'SOURCETABLE 200 OK',
  'HTTP/1.2 200 OK',
  'HTTP/2 200 OK',
  'http/1.1 200 OK',
  'HTTP/1.1  200 OK',
  'HTTP/1.1 20 OK',
  'HTTP/1.1 2000 OK',
  'HTTP/1.1 -20 OK',
  'HTTP/1.1 +20 OK',
  'HTTP/1.1 abc OK',
  'HTTP/1.1 000 OK',
  '\r\nHTTP/1.1 200 OK',
];

const HEADERS: Record<string, string> = {
  'no colon': 'Header',
  'no name': ': value',
  'a leading colon': ':name: value',
  'space before the colon': 'Name : value',
  'a folded line': 'Name: a\r\n b',
  'bare line feeds': 'A: 1\nB: 2',
  'a bare carriage return': 'A: 1\rB: 2',
  'control characters': 'A:\t\u0000b\u007f\u00a0',
  'two lengths': 'Content-Length: 1\r\nContent-Length: 2',
  'a list of lengths': 'Content-Length: 2, 2',
  'a signed length': 'Content-Length: +2',
  'a hexadecimal length': 'Content-Length: 0x2',
  'an overflowing length': 'Content-Length: 99999999999999999999',
  'too great a length': 'Content-Length: 9',
  'an unknown transfer coding': 'Transfer-Encoding: gzip, chunked',
};

const CHUNKS: Record<string, string> = {
  extensions: '3;a=b\r\nabc\r\n0;c\r\n\r\n',
  'upper case and zeros': '00A\r\n0123456789\r\n000\r\n\r\n',
  'a space after the size': '3 \r\nabc\r\n0\r\n\r\n',
  'a space before the size': ' 3\r\nabc\r\n0\r\n\r\n',
  'junk after the size': '3x\r\nabc\r\n0\r\n\r\n',
  'bare line feeds': '3\nabc\n0\n\n',
  'a negative size': '-3\r\nabc\r\n0\r\n\r\n',
  'an overflowing size': 'fffffffffffffffff\r\nabc',
  'a size with the sign bit': 'ffffffffffffffff\r\nabc',
  'too much data': '3\r\nabcde\r\n0\r\n\r\n',
  'too little data': '9\r\nabc',
  'no last chunk': '3\r\nabc\r\n',
  'no end to the trailers': '3\r\nabc\r\n0\r\nA: 1\r\n',
  'odd trailers': '3\r\nabc\r\n0\r\nno colon\r\n: x\r\n\r\n',
};

export const malformed: Scenario[] = [
  ...STATUS_LINES.map((line) => ({ name: `status line ${JSON.stringify(line)}`, replies: [raw(line, 'abc')] })),
  ...table(HEADERS, (name, lines) => ({
    name: `a header with ${name}`,
    replies: [raw(`HTTP/1.1 200 OK\r\n${lines}`, 'abc')],
  })),
  ...table(CHUNKS, (name, body) => ({
    name: `chunks with ${name}`,
    replies: [raw('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked', body)],
  })),
  {
    name: 'a header with a negative length',
    replies: [raw('HTTP/1.1 200 OK\r\nContent-Length: -2', 'abc')],
    differs: {
      topic: 'Negative `Content-Length`',
      instead: 'failure java.net.ProtocolException: unexpected Content-Length: -2',
    },
  },
  { name: 'a head that is cut off', replies: [raw('HTTP/1.1 102 Processing', 'HTTP/1.1 200 OK\r\nName: va')] },
  { name: 'a status line that is cut off', replies: [raw('HTTP/1.1 102 Processing', 'HTTP/1.1 2')] },
  {
    name: 'a head over the limit',
    replies: [
      { status: 'HTTP/1.1 102 Processing', unframed: true, body: { repeat: 'HTTP/1.1 200 OK', times: 20_000 } },
    ],
  },
];
