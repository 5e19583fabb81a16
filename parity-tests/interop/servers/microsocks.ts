import type { ServerDescription } from '../ServerDescription';

/** A SOCKS5 proxy. Its outgoing sockets are bound to loopback too. */
export function microsocks(...options: string[]): ServerDescription<'socks'> {
  return {
    command: 'microsocks',
    debianPackage: 'microsocks',
    portNames: ['socks'],
    args: ({ ports }) => ['-i', '127.0.0.1', '-b', '127.0.0.1', '-p', String(ports.socks), ...options],
  };
}
