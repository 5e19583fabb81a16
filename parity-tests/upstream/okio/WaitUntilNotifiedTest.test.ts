import { waitingTests } from './shared/awaitSignal';

describe('okio.WaitUntilNotifiedTest', () => {
  waitingTests('waitUntilNotified', 'notified');
});
