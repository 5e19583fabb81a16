// node-fetch as a third client. It notes only what both libraries expose.
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { ByteString } from '@okhttp-ts/okio';
import * as show from '../port/show';
import { bytesOf } from '../port/values';
import type { Run } from '../Run';
import type { Call } from '../Scenario';
import type { ClientSide, Network, Transcript } from '../Side';

/** Whether `run` is plain calls over cleartext HTTP/1.1, with nothing of OkHttp's configured or simulated. */
export function canExpress(run: Run): boolean {
  const { followRedirects: _, ...settings } = run.client;
  const isPlain = ({ url, method: _method, headers: _headers, body, read, ...rest }: Call): boolean =>
    url.startsWith('http:') &&
    Object.keys(rest).length === 0 &&
    (read === undefined || read === 'string') &&
    (body === undefined || body.content !== undefined);
  return (
    run.transport === 'http' &&
    run.omit === undefined &&
    Object.keys(settings).length === 0 &&
    Object.keys(run.servers).length > 0 &&
    run.steps.every((step) => 'url' in step && isPlain(step))
  );
}

export const NODE_FETCH: ClientSide = {
  name: 'node-fetch',
  async openClient(settings, network) {
    const { default: fetch } = await import('node-fetch');
    const agent = confinedAgent(network);
    return {
      async run(step): Promise<Transcript> {
        const { url, method, headers = [], body, read } = step as Call;
        try {
          const response = await fetch(url, {
            agent,
            method,
            headers: headers.map((it) => it.split(/: (.*)/s, 2) as [string, string]),
            body: body && Buffer.from(bytesOf(body.content!).toByteArray()),
            redirect: settings.followRedirects === false ? 'manual' : 'follow',
            signal: AbortSignal.timeout(10_000),
          });
          const content =
            read === 'string'
              ? show.text(await response.text())
              : show.bytes(ByteString.of(new Uint8Array(await response.arrayBuffer())));
          return [`response http/1.1 ${response.status} `, `body ${content}`];
        } catch (e) {
          return [`failure ${e}`];
        }
      },
      close: async () => agent.destroy(),
    };
  },
};

function confinedAgent({ addresses, ports }: Network): Agent {
  const agent = new Agent({ keepAlive: true });
  agent.createConnection = ({ host, port }) => {
    const target = ports[`${addresses[host!]?.[0] ?? host}:${port}`];
    if (target === undefined) throw new Error(`No server at ${host}:${port}`);
    return connect({ host: '127.0.0.1', port: target, noDelay: true });
  };
  return agent;
}
