import { Buffer, IllegalStateException } from '@okhttp-ts/okio';
import { finished } from 'node:stream/promises';
import { assertThrows } from '../../support/assertions';
import { bufferedSinkOf } from './shared/fixtures';
import { realBufferedSinkTests } from './shared/realBufferedSink';

describe('okio.BufferedSinkJavaTest', () => {
  test('inputStreamCloses', async () => {
    const sink = bufferedSinkOf(new Buffer());
    await finished(sink.outputStream().end());
    assertThrows(IllegalStateException, () => sink.writeUtf8('Hi!'), 'closed');
  });

  realBufferedSinkTests();
});
