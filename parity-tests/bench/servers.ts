import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { findExecutable, freePorts, LocalProcess } from '../interop/LocalProcess';
import { CACHED_TEXT, GZIPPED, LARGE_SIZE, type Origins, SMALL_TEXT } from './content';

/** Starts nginx, and a WebSocket echo server. Their files stay in memory where the system has a place for that. */
export async function startServers(echoScript: string): Promise<{ origins: Origins; close(): Promise<void> }> {
  const nginx = findExecutable('nginx');
  if (nginx === null) throw new Error('The benchmark needs nginx. On Debian: apt-get install nginx-light');

  const roomy = (folder: string) => fs.existsSync(folder) && fs.statfsSync(folder).bavail * 4096 > 5 * LARGE_SIZE;
  const dir = fs.mkdtempSync(path.join(roomy('/dev/shm') ? '/dev/shm' : os.tmpdir(), 'okhttp-bench-'));
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'okhttp-bench-'));
  const held = await new HeldCertificate.Builder()
    .addSubjectAlternativeName('127.0.0.1')
    .certificateAuthority(0)
    .build();
  const [http, https, h2, ws] = await freePorts(4);
  const files = {
    'cert.pem': held.certificatePem(),
    'key.pem': held.privateKeyPkcs8Pem(),
    'items.json.gz': gzipSync(JSON.stringify(GZIPPED)),
    cached: CACHED_TEXT,
    large: Buffer.alloc(LARGE_SIZE, 'x'),
    'nginx.conf': configuration(dir, http, https, h2),
  };
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(dir, name), content);
  fs.chmodSync(dir, 0o777);

  const processes = [
    await LocalProcess.start(nginx, ['-c', path.join(dir, 'nginx.conf'), '-e', 'stderr'], http),
    await LocalProcess.start(process.execPath, [echoScript, String(ws)], ws),
  ];
  return {
    origins: {
      http: `http://127.0.0.1:${http}`,
      https: `https://127.0.0.1:${https}`,
      h2: `https://127.0.0.1:${h2}`,
      ws: `ws://127.0.0.1:${ws}`,
      certificate: path.join(dir, 'cert.pem'),
      scratch,
    },
    async close() {
      await Promise.all(processes.map((it) => it.close()));
      for (const folder of [dir, scratch]) fs.rmSync(folder, { recursive: true });
    },
  };
}

function configuration(dir: string, http: number, https: number, h2: number): string {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((it) => `${it}_temp_path ${dir}/${it};`);
  return `
    daemon off; worker_processes 1; worker_rlimit_nofile 16384; pid ${dir}/nginx.pid; error_log stderr;
    events { worker_connections 16384; }
    http {
      access_log off; sendfile on; open_file_cache max=16; keepalive_requests 1000000000;
      client_max_body_size 0; client_body_buffer_size 1m; http2_body_preread_size 1m; http2_max_concurrent_streams 10000;
      types { application/json json; } default_type text/plain; root ${dir};
      ssl_certificate ${dir}/cert.pem; ssl_certificate_key ${dir}/key.pem; ssl_protocols TLSv1.3;
      ${temporary.join(' ')}
      server {
        listen 127.0.0.1:${http} backlog=16384; listen 127.0.0.1:${https} ssl; listen 127.0.0.1:${h2} ssl http2;
        location = /small { return 200 '${SMALL_TEXT}'; }
        location = /post { default_type application/json; return 200 '{"length":$http_content_length}'; }
        location = /items.json { gzip_static always; }
        location = /cached { expires 1h; }
        location = /upload { dav_methods PUT; }
      }
    }`;
}
