import type { ByteString } from '@okhttp-ts/okio';
import { canParseAsIpAddress, toCanonicalHost } from '../HostnamesCommon';

/** What a server that refused an Encrypted Client Hello asks for instead. Node's own TLS never reports one. */
export class EchRetryPlan {
  private constructor(
    /** The name that the refusing server's certificate must cover. */
    readonly publicName: string,
    /** Null to retry without encryption of the hello. */
    readonly configList: ByteString | null,
  ) {}

  /** Null if `publicName` is no proper domain name. */
  static getOrNull(publicName: string, configList: ByteString | null): EchRetryPlan | null {
    const host = toCanonicalHost(publicName);
    if (host === null || canParseAsIpAddress(host)) return null;
    const lastLabel = host.slice(host.lastIndexOf('.') + 1);
    return /^(\d*|0x[\da-f]*)$/.test(lastLabel) ? null : new EchRetryPlan(publicName, configList);
  }
}
