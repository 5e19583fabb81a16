import { HELLO, LARGE, PEM_FILES, TEXT } from '../content';
import type { ServerDescription } from '../ServerDescription';

/** Serves its folder, stores PUTs under /uploads, and reports what it saw of each connection in headers. */
export const nginx: ServerDescription<'http' | 'https' | 'h2' | 'h2c' | 'tls12' | 'mutual' | 'brief'> = {
  command: 'nginx',
  debianPackage: 'nginx-light',
  portNames: ['http', 'https', 'h2', 'h2c', 'tls12', 'mutual', 'brief'],
  args: ({ directory }) => ['-c', `${directory}/nginx.conf`, '-e', 'stderr'],
  files: ({ directory, ports }) => ({
    ...PEM_FILES,
    hello: HELLO,
    text: TEXT,
    large: LARGE,
    'nginx.conf': `
      daemon off; master_process off; pid ${directory}/nginx.pid; error_log stderr;
      events {}
      http {
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((it) => `${it}_temp_path ${directory}/${it};`).join(' ')}
        access_log off; root ${directory}; default_type text/plain; charset utf-8; sendfile on;
        client_max_body_size 0; absolute_redirect off; keepalive_requests 100000;
        ssl_certificate server.pem; ssl_certificate_key server.key; ssl_protocols TLSv1.2 TLSv1.3;
        add_header X-Connection $connection always;
        add_header X-Server-Name $ssl_server_name always;
        add_header X-Session-Reused $ssl_session_reused always;
        add_header X-Client $ssl_client_s_dn always;
        server {
          listen 127.0.0.1:${ports.http};
          listen 127.0.0.1:${ports.https} ssl;
          listen 127.0.0.1:${ports.h2} ssl http2;
          listen 127.0.0.1:${ports.h2c} http2;
          location = /text { gzip on; gzip_types text/plain; }
          location = /moved { return 302 /hello; }
          location = /moved-upload { return 307 /uploads/moved; }
          location /uploads/ { dav_methods PUT; create_full_put_path on; }
        }
        server { listen 127.0.0.1:${ports.tls12} ssl http2; ssl_protocols TLSv1.2; }
        server { listen 127.0.0.1:${ports.mutual} ssl http2; ssl_client_certificate root.pem; ssl_verify_client on; }
        server { listen 127.0.0.1:${ports.brief} ssl http2; keepalive_requests 3; }
      }`,
  }),
};
