import type { InetSocketAddress, IOException, Proxy } from '@okhttp-ts/okhttp';
import { FakeProxySelector } from './FakeProxySelector';

export class RecordingProxySelector extends FakeProxySelector {
  readonly requestedUris: URL[] = [];
  readonly failures: string[] = [];

  override select(url: URL): readonly Proxy[] {
    this.requestedUris.push(url);
    return this.proxies;
  }

  /** Checks the URLs asked about since the last check. */
  assertRequests(...expectedUris: (URL | string)[]): void {
    expect(this.requestedUris.splice(0).map(String)).toEqual(expectedUris.map(String));
  }

  connectFailed(url: URL, address: InetSocketAddress, error: IOException): void {
    this.failures.push(`${url} ${address}:${address.port} ${error.message}`);
  }

  override toString(): string {
    return 'RecordingProxySelector';
  }
}
