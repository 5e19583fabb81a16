import { InetSocketAddress } from '@okhttp-ts/okhttp';
import { reorderForHappyEyeballs } from '../../../../../okhttp/src/okhttp3/internal/connection/InetAddressOrder';
import { TestValueFactory } from '../../../../support/TestValueFactory';

describe('okhttp3.internal.connection.InetAddressOrderTest', () => {
  const factory = new TestValueFactory();
  const routes = (list: string) =>
    list.split(' ').map((it) => factory.newRoute(factory.newAddress(), new InetSocketAddress(it, 443)));

  test.each([
    ['prioritiseIpv6Example', '10.0.0.6 10.0.0.1 10.0.0.4 ::ac ::fc', '::ac 10.0.0.6 ::fc 10.0.0.1 10.0.0.4'],
    ['ipv6Only', '::ac ::fc', '::ac ::fc'],
    ['ipv4Only', '10.0.0.6 10.0.0.1 10.0.0.4', '10.0.0.6 10.0.0.1 10.0.0.4'],
    ['singleIpv6', '::ac', '::ac'],
    ['singleIpv4', '10.0.0.6', '10.0.0.6'],
    ['prioritiseIpv6', '10.0.0.6 ::ac', '::ac 10.0.0.6'],
  ])('%s', (_name, given, expected) => {
    expect(reorderForHappyEyeballs(routes(given))).toEqual(routes(expected));
  });
});
