import { HELLO, LARGE, PEM_FILES } from '../content';
import type { ServerDescription } from '../ServerDescription';

/** Serves its folder over HTTP/2, and echoes uploads. It has one port, so each set of options is a server. */
export function nghttpd(...options: string[]): ServerDescription<'h2'> {
  return {
    command: 'nghttpd',
    debianPackage: 'nghttp2-server',
    portNames: ['h2'],
    files: () => ({ ...PEM_FILES, hello: HELLO, large: LARGE }),
    args: ({ directory, ports }) => [
      '--address=127.0.0.1',
      `--htdocs=${directory}`,
      '--echo-upload',
      ...options,
      String(ports.h2),
      ...(options.includes('--no-tls') ? [] : [`${directory}/server.key`, `${directory}/server.pem`]),
    ],
  };
}
