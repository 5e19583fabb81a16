import { delegateTest } from './shared/forwardingTimeout';

describe('okio.ForwardingTimeoutKotlinTest', () => {
  delegateTest((forwarding, delegate) => (forwarding.delegate = delegate));
});
