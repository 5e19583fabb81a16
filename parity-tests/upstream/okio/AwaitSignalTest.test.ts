import { waitingTests } from './shared/awaitSignal';

describe('okio.AwaitSignalTest', () => {
  waitingTests('awaitSignal', 'signaled');
});
