import type { IOException } from '@okhttp-ts/okio';
import { UnknownHostException } from '../../../java/exceptions';
import { Dns } from '../../Dns';

/** Runs `call` to its end. One address is enough for success, whatever else failed. */
export function execute(call: Dns.Call): Promise<readonly Dns.Record[]> {
  return new Promise((resolve, reject) => {
    let all: readonly Dns.Record[] = [];
    const complete = (e?: IOException): void => {
      if (all.some((it) => it instanceof Dns.Record.IpAddress)) resolve(all);
      else reject(e ?? new UnknownHostException(`DNS returned no addresses for ${call.request.hostname}`));
    };
    call.enqueue({
      onRecords(_call, last, records) {
        all = all.concat(records);
        if (last) complete();
      },
      onFailure: (_call, e) => complete(e),
    });
  });
}
