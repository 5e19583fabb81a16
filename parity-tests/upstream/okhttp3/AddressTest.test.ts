import { Proxy } from '@okhttp-ts/okhttp';
import { RecordingProxySelector } from '../../support/RecordingProxySelector';
import { TestValueFactory } from '../../support/TestValueFactory';

describe('okhttp3.AddressTest', () => {
  const factory = Object.assign(new TestValueFactory(), { uriHost: 'example.com', uriPort: 80 });

  test('equalsAndHashcode', () => {
    expect(factory.newAddress().equals(factory.newAddress())).toBe(true);
  });

  test('differentProxySelectorsAreDifferent', () => {
    const [a, b] = [0, 1].map(() => factory.newAddress({ proxySelector: new RecordingProxySelector() }));
    expect(b.equals(a)).toBe(false);
  });

  test('addressToString', () => {
    expect(String(factory.newAddress())).toBe('Address{example.com:80, proxySelector=RecordingProxySelector}');
  });

  test('addressWithProxyToString', () => {
    expect(String(factory.newAddress({ proxy: Proxy.NO_PROXY }))).toBe('Address{example.com:80, proxy=DIRECT}');
  });
});
