import { PASSWORD, USER } from '../content';
import type { ServerDescription } from '../ServerDescription';

/** Only Squid knows this name, from a hosts file of its own. */
export const SQUID_ONLY_HOST = 'origin.interop.test';

/**
 * A proxy with one open port and one that wants Basic authentication. It refuses every target but two
 * spellings of loopback, by name and before any look-up, and all that would send DNS, ICMP or ICP is off.
 */
export const squid: ServerDescription<'open' | 'guarded'> = {
  command: 'squid',
  debianPackage: 'squid',
  portNames: ['guarded', 'open'],
  // The service name keeps its shared memory apart from any other Squid's.
  args: ({ directory, ports }) => ['-N', '-d1', '-n', `interop${ports.open}`, '-f', `${directory}/squid.conf`],
  files: ({ directory, ports }) => ({
    hosts: `127.0.0.1 ${SQUID_ONLY_HOST}\n`,
    // Squid writes a user and a password on each line, percent-encoded.
    'authenticate.sh': `while read -r line; do
      if [ "$line" = '${USER} ${PASSWORD.replace(' ', '%20')}' ]; then echo OK; else echo ERR; fi
    done`,
    'squid.conf': `
      visible_hostname squid.interop.test
      http_port 127.0.0.1:${ports.open}
      http_port 127.0.0.1:${ports.guarded}

      hosts_file ${directory}/hosts
      dns_nameservers 127.0.0.1
      udp_incoming_address 127.0.0.1
      tcp_outgoing_address 127.0.0.1
      pinger_enable off
      icp_port 0
      htcp_port 0
      snmp_port 0
      eui_lookup off

      auth_param basic program /bin/sh ${directory}/authenticate.sh
      auth_param basic children 1
      auth_param basic realm interop
      acl loopback dstdomain -n 127.0.0.1 ${SQUID_ONLY_HOST}
      acl guarded localport ${ports.guarded}
      acl authenticated proxy_auth REQUIRED
      http_access deny !loopback
      http_access deny guarded !authenticated
      http_access allow all

      cache deny all
      access_log none
      cache_log /dev/null
      netdb_filename none
      pid_filename none
      max_filedescriptors 1024
      shutdown_lifetime 0 seconds
    `,
  }),
};
