import type { Bytes, Reply, Scenario } from '../Scenario';
import { BOTH, EVERY, GET, get, POST, redirect, table } from './common';
import { GZIPPED_EVENTS } from './payloads';

const TYPE = 'Content-Type: text/event-stream';
const stream = (body: Bytes): Reply => ({ headers: [TYPE], body });
const TWO = stream('data: one\n\ndata: two\n\n');

const STREAMS: Record<string, string> = {
  nothing: '',
  'ids and types': 'id: 1\nevent: add\ndata: a\n\ndata: b\n\nid\nevent\ndata: c\n\n',
  'several lines of data': 'data: a\ndata\ndata:  b\ndata:c\n\n',
  'empty data': 'data\n\ndata:\ndata:\n\n',
  'each line ending': 'data: a\r\n\r\ndata: b\r\rdata: c\n\n',
  comments: ': ping\n\n:\ndata: a\n: more\n\n',
  'unknown fields': 'Data: a\ndatum: b\ndata : c\ndata: d\n\n',
  'a type without data': 'event: a\nid: 1\n\ndata: b\n\n',
  'retry fields': 'retry: 10\n\nretry: soon\ndata: a\n\n',
  'a null in an id': 'id: a\u0000b\ndata: c\n\n',
  'non-ASCII text': 'event: é\ndata: €😀\n\n',
  'an unfinished event': 'data: a\n\ndata: b\n',
  'an unfinished line': 'data: a\n\ndata: b',
};

const scenarios: Scenario[] = [
  { name: 'two events', over: EVERY, replies: [TWO] },
  ...table(STREAMS, (name, body) => ({ name: `a stream of ${name}`, replies: [stream(body)] })),
  { name: 'a byte at a time', replies: [{ ...stream('data: é\r\n\r\ndata: b\r\n\r\n'), chunkSize: 1 }] },
  { name: 'a large event', replies: [stream(`data: ${'x'.repeat(20_000)}\n\n`)] },
  { name: 'a gzipped stream', replies: [{ headers: [TYPE, 'Content-Encoding: gzip'], body: GZIPPED_EVENTS }] },
  {
    name: 'a byte-order mark',
    replies: [stream('\ufeffdata: a\n\n')],
    differs: { topic: 'Event streams', edits: [['onClosed', 'onEvent id null type null "a"\nonClosed']] },
  },
  { name: 'a charset', replies: [{ ...TWO, headers: [`${TYPE}; charset=utf-16`] }] },
  { name: 'the wrong type', replies: [{ ...TWO, headers: ['Content-Type: text/plain'] }] },
  { name: 'no type', replies: [{ ...TWO, headers: [] }] },
  { name: 'an error status', replies: [{ ...TWO, code: 500 }] },
  { name: 'a 204', replies: [{ code: 204 }] },
  { name: 'an unknown host' },
  { name: 'a stream that is cut off', replies: [{ ...TWO, onResponseBody: 'shutdownOutput' }] },
  { name: 'after a redirect', replies: [redirect('/b'), TWO] },
  { name: 'a POST', replies: [TWO], steps: [{ eventSource: POST }] },
  { name: 'its own Accept', replies: [TWO], steps: [{ eventSource: get('/', 'Accept: */*') }] },
  ...[0, 1].map((cancelAfter) => ({
    name: `cancelled after ${cancelAfter} events`,
    over: BOTH,
    replies: [TWO],
    steps: [{ eventSource: GET, cancelAfter }],
  })),
];

export const eventSources = scenarios.map((it): Scenario => ({ steps: [{ eventSource: GET }], ...it }));
