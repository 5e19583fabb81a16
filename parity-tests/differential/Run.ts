import { createHash } from 'node:crypto';
import type { Call, Scenario, Server, Settings, Step, Transport } from './Scenario';
import type { Network } from './Side';

/** A scenario over one transport, with every default filled in. */
export interface Run extends Pick<Scenario, 'omit' | 'differs'> {
  area: string;
  name: string;
  transport: Transport;
  client: Settings;
  servers: Record<string, Server>;
  dns: Record<string, string[]>;
  steps: Step[];
}

const SERVER_PROTOCOLS = { http: undefined, https: ['http/1.1'], h2: undefined, h2c: ['h2_prior_knowledge'] };

export function runsOf(area: string, scenario: Scenario): Run[] {
  return (scenario.over ?? ['http']).map((transport) => expand(area, scenario, transport));
}

function expand(area: string, scenario: Scenario, transport: Transport): Run {
  const scheme = transport === 'https' || transport === 'h2' ? 'https:' : 'http:';
  const absolute = (url: string): string => url.replace(/^\/(?!\/)/, '//a.test/').replace(/^\/\//, `${scheme}//`);
  const call = (it: Call): Call => ({ ...it, url: absolute(it.url), method: it.method ?? (it.body ? 'POST' : 'GET') });
  const step = (it: Step): Step => {
    if ('webSocket' in it) return { ...it, webSocket: call(it.webSocket) };
    if ('eventSource' in it) return { ...it, eventSource: call(it.eventSource) };
    return 'url' in it ? call(it) : it;
  };

  const declared = { ...(scenario.replies && { '//a.test': { replies: scenario.replies } }), ...scenario.servers };
  const servers: Record<string, Server> = {};
  for (const [name, server] of Object.entries(declared)) {
    const origin = absolute(name);
    const certificate = origin.startsWith('https:') ? 'server' : undefined;
    servers[origin] = { certificate, protocols: SERVER_PROTOCOLS[transport], ...server };
  }

  const client = { ...scenario.client };
  if (transport === 'h2c') client.protocols ??= ['h2_prior_knowledge'];
  if (Object.values(servers).some((it) => it.certificate)) client.tls ??= {};

  const steps = (scenario.steps ?? [{ url: '/' }]).map(step);
  if (client.cache !== undefined) steps.push({ show: 'cache' });
  const name = transport === 'http' ? scenario.name : `${scenario.name} [${transport}]`;
  const { dns = {}, omit, differs } = scenario;
  return { area, name, transport, client, servers, dns, steps, omit, differs };
}

export function title(run: Run): string {
  return `${run.area}: ${run.name}`;
}

/** Changes whenever anything that the JVM is given does. It ties a recording to its input. */
export function fingerprint(input: unknown): string {
  const json = JSON.stringify(input, (key, value) => (key === 'differs' ? undefined : value));
  return createHash('sha256').update(json).digest('hex').slice(0, 8);
}

/** Gives each host an address of its own, counting up from 127.0.0.1, and leads each origin to its server. */
export function networkOf(run: Run, serverPorts: number[]): Network {
  const origins = Object.keys(run.servers).map((origin) => new URL(origin));
  const hosts = [...new Set([...origins.map((it) => it.hostname), ...Object.values(run.dns).flat()])];
  const address = (host: string): string => `127.0.0.${hosts.indexOf(host) + 1}`;
  const names = { ...Object.fromEntries(hosts.map((host) => [host, [host]])), ...run.dns };
  const endpoint = (url: URL): string =>
    `${address(url.hostname)}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
  return {
    addresses: Object.fromEntries(Object.entries(names).map(([name, targets]) => [name, targets.map(address)])),
    ports: Object.fromEntries(origins.map((origin, i) => [endpoint(origin), serverPorts[i]])),
  };
}
