import dns from 'node:dns';
import net from 'node:net';

// Node's modules outlive a test file's sandbox, so the guard's state lives on one of them.
const STATE = Symbol.for('okhttp-ts.loopbackGuard');
const holder = net as unknown as { [STATE]?: string[] };

export function isLoopback(host: string): boolean {
  if (net.isIPv4(host)) return host.startsWith('127.');
  return host === 'localhost' || (net.isIPv6(host) && /^([0:]+:0*1|::ffff:127\..*)$/i.test(host));
}

/** Returns what was refused since the last call. */
export function takeGuardViolations(): string[] {
  return holder[STATE]?.splice(0) ?? [];
}

/** Refuses, before any packet is sent, connections that would leave this machine and real name look-ups. */
export function installLoopbackGuard(): void {
  if (holder[STATE]) return;
  const violations: string[] = (holder[STATE] = []);
  const refuse = (attempt: string, code: string): Error => {
    violations.push(attempt);
    return Object.assign(new Error(`Refused by the loopback guard: ${attempt}`), { code });
  };

  const connect = net.Socket.prototype.connect as (...args: unknown[]) => net.Socket;
  net.Socket.prototype.connect = function (this: net.Socket, ...args: unknown[]) {
    const [first, second] = Array.isArray(args[0]) ? args[0] : args;
    const host: unknown = typeof first === 'object' ? (first.path ? undefined : first.host) : second;
    if (typeof host !== 'string' || isLoopback(host)) return connect.apply(this, args);
    return this.destroy(refuse(`connect to ${host}`, 'ENETUNREACH'));
  };

  const mayLookUp = (host: string): boolean => host === 'localhost' || net.isIP(host) !== 0;
  const lookup = dns.lookup as (...args: unknown[]) => void;
  dns.lookup = Object.assign((host: string, ...rest: unknown[]) => {
    if (mayLookUp(host)) return lookup(host, ...rest);
    process.nextTick(rest.at(-1) as () => void, refuse(`look up ${host}`, 'ENOTFOUND'));
  }, dns.lookup);
  const lookupAsync = dns.promises.lookup as (...args: unknown[]) => Promise<never>;
  dns.promises.lookup = (host: string, ...rest: unknown[]): Promise<never> =>
    mayLookUp(host) ? lookupAsync(host, ...rest) : Promise.reject(refuse(`look up ${host}`, 'ENOTFOUND'));
}
