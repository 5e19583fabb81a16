import { type Client, type ClientFactory, lengthOf } from './Client';
import { keepAliveAgent } from './node';
import { loadUndici } from './undici';

function usingFetch(fetch: typeof globalThis.fetch, init: object = {}): Partial<Client> {
  return {
    getText: async (url) => (await fetch(url, init)).text(),
    getJson: async (url) => (await fetch(url, init)).json(),
    download: async (url) => lengthOf((await fetch(url, init)).body!),

    async postJson(url, value) {
      const headers = { 'content-type': 'application/json' };
      return (await fetch(url, { ...init, method: 'POST', headers, body: JSON.stringify(value) })).json();
    },
  };
}

export const globalFetch: ClientFactory = () => usingFetch(fetch);

export const undiciFetch: ClientFactory = () => usingFetch(loadUndici().fetch as unknown as typeof fetch);

export const nodeFetch: ClientFactory = async ({ origin }) =>
  usingFetch((await import('node-fetch')).default as unknown as typeof fetch, { agent: keepAliveAgent(origin) });

export const portFetch: ClientFactory = () => {
  const { OkHttpClient } = require('@okhttp-ts/okhttp') as typeof import('@okhttp-ts/okhttp');
  const { createFetch } = require('@okhttp-ts/okhttp/node') as typeof import('@okhttp-ts/okhttp/node');
  return usingFetch(createFetch(new OkHttpClient()));
};
