import path from 'node:path';
import { type ClientFactory, lengthOf } from './Client';
import { parseGzippedJson } from './node';

/** undici 8 needs a newer Node than the oldest that the port supports. */
export function loadUndici(): typeof import('undici') {
  return parseInt(process.versions.node) >= 24 ? require('undici8') : require('undici');
}

export const undiciRequest: ClientFactory = ({ http2, cacheDirectory, connections }) => {
  const { Agent, cacheStores, interceptors, request } = loadUndici();
  // With these, undici multiplexes on one connection rather than opening one for each call.
  const agent = new Agent(http2 ? { allowH2: true, connections: 1, pipelining: 100 } : { allowH2: false, connections });
  const store = cacheDirectory && new cacheStores.SqliteCacheStore({ location: path.join(cacheDirectory, 'cache.db') });
  const dispatcher = store ? agent.compose(interceptors.cache({ store })) : agent;

  return {
    getText: async (url) => (await request(url, { dispatcher })).body.text(),
    download: async (url) => lengthOf((await request(url, { dispatcher })).body),

    async postJson(url, value) {
      const headers = { 'content-type': 'application/json' };
      return (await request(url, { dispatcher, method: 'POST', headers, body: JSON.stringify(value) })).body.json();
    },

    async getJson(url) {
      const { body } = await request(url, { dispatcher, headers: { 'accept-encoding': 'gzip' } });
      return parseGzippedJson(await body.bytes());
    },

    async upload(url, content) {
      const { statusCode, body } = await request(url, { dispatcher, method: 'PUT', body: content });
      await body.dump();
      return statusCode;
    },
  };
};
