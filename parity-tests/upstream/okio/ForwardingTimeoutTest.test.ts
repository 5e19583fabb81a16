import { delegateTest } from './shared/forwardingTimeout';

describe('okio.ForwardingTimeoutTest', () => {
  delegateTest((forwarding, delegate) => expect(forwarding.setDelegate(delegate)).toBe(forwarding));
});
