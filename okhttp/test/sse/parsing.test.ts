import { EOFException, IllegalArgumentException, ProtocolException } from '@okhttp-ts/okhttp';
import { Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../parity-tests/support/assertions';
import { ServerSentEventReader } from '../../src/okhttp3/sse/internal/ServerSentEventReader';
import { PieceSource } from '../compression/fixture';

async function parse(stream: string | PieceSource, pieceSize?: number, maxEventSize?: number) {
  const reported: unknown[] = [];
  const source = typeof stream === 'string' ? new PieceSource(Buffer.from(stream), pieceSize) : stream;
  const callback = {
    onEvent: (...event: unknown[]) => reported.push(event),
    onRetryChange: (ms: number) => void reported.push(ms),
  };
  const reader = new ServerSentEventReader(Okio.buffer(source), callback, maxEventSize);
  while (await reader.processNextEvent());
  return reported;
}

const LINES = [
  'id: 7',
  'event: é',
  'retry: 5',
  ': hi',
  'data: €😀',
  'data',
  'data:b',
  '',
  '',
  'id',
  'data: \ufeffc',
  '',
  '',
];
const EVENTS = [5, ['7', 'é', '€😀\n\nb'], [null, null, '\ufeffc']];

describe.each([
  ['LF', '\n'],
  ['CR', '\r'],
  ['CRLF', '\r\n'],
])('with %s', (_name, end) => {
  test.each([
    ['no', ''],
    ['a', '\ufeff'],
  ])('and %s byte-order mark, the events are the same however the bytes arrive', async (_mark, start) => {
    for (const pieceSize of [1, 2, 3, 5, 8192]) expect(await parse(start + LINES.join(end), pieceSize)).toEqual(EVENTS);
  });
});

test('only the first byte-order mark is skipped', async () => {
  expect(await parse('\ufeff\n\ufeffdata: a\n\ndata: b\n\n')).toEqual([[null, null, 'b']]);
});

test('a stream that stops within a value fails as upstream does, and elsewhere it just ends', async () => {
  await assertFails(IllegalArgumentException, () => parse('data: a'), 'byteCount < 0: -1');
  await assertFails(EOFException, () => parse('id: a'), '\\n not found: limit=1 content=61…');
  for (const stream of ['data: a\n', 'data:', 'data', ': hi', '\ufeff']) expect(await parse(stream)).toEqual([]);
});

describe.each([1, 8192])('the size limit, with pieces of %d bytes', (pieceSize) => {
  test('admits events of exactly that size, any number of times', async () => {
    const event = 'event: 0123456789\ndata: 01234\ndata: 5678\n\n';
    expect(await parse(`\ufeff${event.repeat(3)}`, pieceSize, 10)).toEqual(
      Array(3).fill([null, '0123456789', '01234\n5678']),
    );
  });

  test.each(['data: 01234\ndata: 56789', 'data\n'.repeat(12), 'id: 0123456789a', 'event:0123456789a', ':0123456789'])(
    'refuses %j',
    async (lines) => {
      const parsing = () => parse(`${lines}\n\n`, pieceSize, 10);
      await assertFails(ProtocolException, parsing, 'event exceeds the maxEventSize of 10 bytes');
    },
  );
});

test('a line without end fails as soon as it passes the limit', async () => {
  const source = new PieceSource(Buffer.from(`data: ${'x'.repeat(100_000)}`), 100);
  await assertFails(ProtocolException, () => parse(source, undefined, 1_000));
  expect(source.position).toBe(1_100);
});
