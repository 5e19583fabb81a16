import { copyTest } from './shared/buffer';
import { bufferOf, SEGMENT } from './shared/fixtures';
import { expectKevinHashes } from './shared/hashes';

describe('okio.BufferCommonTest', () => {
  copyTest('copyToBuffer', 'party', '', 'party');
  copyTest('copyToBufferWithOffset', 'party', '', 'rty', 2);
  copyTest('copyToBufferWithByteCount', 'party', '', 'par', 0, 3);
  copyTest('copyToBufferWithOffsetAndByteCount', 'party', '', 'art', 1, 3);

  test.each([
    ['completeSegmentByteCountOnEmptyBuffer', 0, 0],
    ['completeSegmentByteCountOnBufferWithFullSegments', SEGMENT * 4, SEGMENT * 4],
    ['completeSegmentByteCountOnBufferWithIncompleteTailSegment', SEGMENT * 4 - 10, SEGMENT * 3],
  ])('%s', (_, size, complete) => {
    expect(bufferOf('a'.repeat(size)).completeSegmentByteCount()).toBe(complete);
  });

  test('testHash', () => expectKevinHashes(bufferOf('Kevin')));
});
