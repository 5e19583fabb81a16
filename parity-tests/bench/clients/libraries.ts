import { once } from 'node:events';
import type { ClientFactory } from './Client';
import { keepAliveAgent } from './node';

export const got: ClientFactory = async ({ origin }) => {
  const agent = keepAliveAgent(origin);
  const client = (await import('got')).got.extend({ agent: { [origin.split(':')[0]]: agent } });
  return {
    getText: (url) => client(url).text(),
    getJson: (url) => client(url).json(),
    postJson: (url, json) => client.post(url, { json }).json(),
  };
};

export const axios: ClientFactory = async ({ origin }) => {
  const agent = keepAliveAgent(origin);
  const client = (await import('axios')).default.create({
    httpAgent: agent,
    httpsAgent: agent,
    proxy: false,
    maxRedirects: 0,
  });
  return {
    getText: async (url) => (await client.get<string>(url, { responseType: 'text' })).data,
    getJson: async (url) => (await client.get<unknown>(url)).data,
    postJson: async (url, value) => (await client.post<unknown>(url, value)).data,
  };
};

export const ws: ClientFactory = () => ({
  async openEcho(url, message) {
    const { WebSocket } = require('ws') as typeof import('ws');
    const waiting: ((length: number) => void)[] = [];
    const socket = new WebSocket(url).on('message', (echo: Buffer) => waiting.shift()!(echo.length));
    await once(socket, 'open');
    return () => new Promise((echoed) => void (waiting.push(echoed), socket.send(message)));
  },
});
