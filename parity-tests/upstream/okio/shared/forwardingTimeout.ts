import { ForwardingTimeout, Timeout, TimeUnit } from '@okhttp-ts/okio';

export function delegateTest(replaceDelegate: (forwarding: ForwardingTimeout, delegate: Timeout) => void) {
  test('getAndSetDelegate', () => {
    const delegates = [new Timeout(), new Timeout()];
    const forwarding = new ForwardingTimeout(delegates[0]);
    for (const current of delegates) {
      if (current !== delegates[0]) replaceDelegate(forwarding, current);
      forwarding.timeout(5, TimeUnit.SECONDS);
      for (const delegate of delegates) expect(delegate.timeoutNanos()).toBe(delegate === current ? 5e9 : 0);
      forwarding.clearTimeout();
      for (const delegate of delegates) expect(delegate.timeoutNanos()).toBe(0);
      expect(forwarding.delegate).toBe(current);
    }
  });
}
