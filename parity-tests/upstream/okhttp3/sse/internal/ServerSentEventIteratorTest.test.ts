import { Buffer } from '@okhttp-ts/okio';
import { ServerSentEventReader } from '../../../../../okhttp/src/okhttp3/sse/internal/ServerSentEventReader';

const event = (id: string | null, type: string | null, data: string) => ({ id, type, data });

/** Parses all of `stream`, and checks that it reports exactly `expected`: events, and retry times. */
async function check(stream: string, ...expected: unknown[]) {
  const reported: unknown[] = [];
  const buffer = new Buffer().writeUtf8(stream);
  const reader = new ServerSentEventReader(buffer, {
    onEvent: (id, type, data) => reported.push(event(id, type, data)),
    onRetryChange: (timeMs) => reported.push(timeMs),
  });
  while (await reader.processNextEvent());
  expect(buffer.readUtf8()).toBe('');
  expect(reported).toEqual(expected);
}

describe('okhttp3.sse.internal.ServerSentEventIteratorTest', () => {
  const quote = (end: string) => ['data: YHOO', 'data: +2', 'data: 10', '', ''].join(end);

  test('multiline', () => check(quote('\n'), event(null, null, 'YHOO\n+2\n10')));

  test('multilineCr', () => check(quote('\r'), event(null, null, 'YHOO\n+2\n10')));

  test('multilineCrLf', () => check(quote('\r\n'), event(null, null, 'YHOO\n+2\n10')));

  test('eventType', () =>
    check(
      'event: add\ndata: 73857293\n\nevent: remove\ndata: 2153\n\nevent: add\ndata: 113411\n\n',
      event(null, 'add', '73857293'),
      event(null, 'remove', '2153'),
      event(null, 'add', '113411'),
    ));

  test('commentsIgnored', () =>
    check(': test stream\n\ndata: first event\nid: 1\n\n', event('1', null, 'first event')));

  test('idCleared', () =>
    check(
      'data: first event\nid: 1\n\ndata: second event\nid\n\ndata: third event\n\n',
      event('1', null, 'first event'),
      event(null, null, 'second event'),
      event(null, null, 'third event'),
    ));

  test('nakedFieldNames', () => check('data\n\ndata\ndata\n\ndata:\n', event(null, null, ''), event(null, null, '\n')));

  test('colonSpaceOptional', () =>
    check('data:test\n\ndata: test\n\n', event(null, null, 'test'), event(null, null, 'test')));

  test('leadingWhitespace', () => check('data:  test\n\n', event(null, null, ' test')));

  test('idReusedAcrossEvents', () =>
    check(
      'data: first event\nid: 1\n\ndata: second event\n\nid: 2\ndata: third event\n\n',
      event('1', null, 'first event'),
      event('1', null, 'second event'),
      event('2', null, 'third event'),
    ));

  test('idIgnoredFromEmptyEvent', () =>
    check(
      'data: first event\nid: 1\n\nid: 2\n\ndata: second event\n\n',
      event('1', null, 'first event'),
      event('1', null, 'second event'),
    ));

  test('retry', () => check('retry: 22\n\ndata: first event\nid: 1\n\n', 22, event('1', null, 'first event')));

  test('retryInvalidFormatIgnored', () => check('retry: 22\n\nretry: hey\n', 22));

  test('namePrefixIgnored', () =>
    check('data: a\neventually\ndatabase\nidentity\nretrying\n\n', event(null, null, 'a')));

  test('nakedNameClearsIdAndTypeAppendsData', () =>
    check('id: a\nevent: b\ndata: c\nid\nevent\ndata\n\n', event(null, null, 'c\n')));

  test('nakedRetryIgnored', () => check('retry\n'));
});
