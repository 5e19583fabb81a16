import { Dns, type InetAddress } from '@okhttp-ts/okhttp';

/** Gives a host's first address twice, so that a call has a second route to fall back on. */
export class DoubleInetAddressDns {
  async lookup(hostname: string): Promise<InetAddress[]> {
    const [first] = await Dns.SYSTEM.lookup(hostname);
    return [first, first];
  }
}
