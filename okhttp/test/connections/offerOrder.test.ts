import { HttpUrl } from '@okhttp-ts/okhttp';
import { ConnectionOffers } from '../../src/okhttp3/internal/connection/ConnectionOffers';
import type { RealConnection } from '../../src/okhttp3/internal/connection/RealConnection';

const url = HttpUrl.get('http://a.test/');

/** Returns connections of the given ages to a pool, and gives the order in which calls would take them. */
function takenAfterReturning(poolOrders: number[]): number[] {
  const offers = new ConnectionOffers();
  for (const poolOrder of poolOrders) {
    const connection = {
      poolOrder,
      hasRoom: true,
      onOffer: false,
      route: () => ({ address: { url } }),
    } as RealConnection;
    offers.added(connection);
    offers.update(connection);
  }
  return offers
    .candidates(url, null, false)
    .map((it) => it.poolOrder)
    .reverse();
}

const range = (count: number) => Array.from({ length: count }, (_, i) => i);

test('up to 65 idle connections to a server are taken oldest first', () => {
  expect(takenAfterReturning(range(65))).toEqual(range(65));
  expect(takenAfterReturning(range(65).map((i) => (i * 27) % 65))).toEqual(range(65));
});

test('beyond that, a returning connection waits behind at most 64 others', () => {
  const taken = takenAfterReturning(range(1000));
  expect(taken.indexOf(999)).toBe(64);
  expect(taken.toSorted((a, b) => a - b)).toEqual(range(1000));
});
