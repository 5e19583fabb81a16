import { once } from 'node:events';
import type { Agent, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Readable } from 'node:stream';
import { type ClientFactory, lengthOf } from './Client';
import { port } from './port';

const transport = (origin: string) =>
  require(origin.startsWith('https') ? 'node:https' : 'node:http') as typeof import('node:http');

export function keepAliveAgent(origin: string): Agent {
  return new (transport(origin).Agent)({ keepAlive: true });
}

let zlib: typeof import('node:zlib') | undefined;

/** For clients that leave decoding to the caller. The synchronous call is the quickest for a small body. */
export function parseGzippedJson(bytes: Uint8Array): unknown {
  zlib ??= require('node:zlib') as typeof import('node:zlib');
  return JSON.parse(zlib.gunzipSync(bytes).toString());
}

function collect(stream: Readable): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    stream.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
  });
}

export const nodeHttp: ClientFactory = async (options) => {
  const http = transport(options.origin);
  const agent = keepAliveAgent(options.origin);
  const send = (url: string, method = 'GET', headers: OutgoingHttpHeaders = {}, body?: string | Buffer) =>
    new Promise<IncomingMessage>((resolve, reject) =>
      http.request(url, { agent, method, headers }, resolve).on('error', reject).end(body),
    );
  let caller: Awaited<ReturnType<ClientFactory>> | undefined;

  return {
    getText: async (url) => (await collect(await send(url))).toString(),
    getJson: async (url) => parseGzippedJson(await collect(await send(url, 'GET', { 'accept-encoding': 'gzip' }))),
    download: async (url) => lengthOf(await send(url)),
    upload: async (url, content) => (await send(url, 'PUT', {}, content)).resume().statusCode!,

    async postJson(url, value) {
      const response = await send(url, 'POST', { 'content-type': 'application/json' }, JSON.stringify(value));
      return JSON.parse((await collect(response)).toString());
    },

    // The server is what is measured here, so the call comes from the same client on both sides.
    async serveOnce(text) {
      caller ??= await port(options);
      const server = http.createServer((_request, response) => response.end(text)).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const result = await caller.getText!(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      await once(server.close(), 'close');
      return result;
    },
  };
};

export const nodeHttp2: ClientFactory = async ({ origin }) => {
  const { connect } = require('node:http2') as typeof import('node:http2');
  // The same windows as OkHttp's. The default of 64 KiB would throttle a download.
  const window = 16 * 1024 * 1024;
  const session = connect(origin, { settings: { initialWindowSize: window }, maxSessionMemory: 1000 });
  await once(session, 'connect');
  session.setLocalWindowSize(window);
  const send = (url: string, method = 'GET') =>
    session.request({ ':path': url.slice(origin.length), ':method': method });

  return {
    getText: async (url) => (await collect(send(url))).toString(),
    download: (url) => lengthOf(send(url)),

    async upload(url, content) {
      const [headers] = await once(send(url, 'PUT').end(content).resume(), 'response');
      return headers[':status'];
    },
  };
};
