import { bareSocket } from './bareSocket';
import { globalFetch, nodeFetch, portFetch, undiciFetch } from './fetches';
import { axios, got, ws } from './libraries';
import { nodeHttp, nodeHttp2 } from './node';
import { port } from './port';
import { undiciRequest } from './undici';

/** Each loads its library only when it is created, so that start-up can be timed. */
export const CLIENTS = {
  'okhttp-ts': port,
  createFetch: portFetch,
  'undici.request': undiciRequest,
  'undici.fetch': undiciFetch,
  fetch: globalFetch,
  'node:http': nodeHttp,
  'node:http2': nodeHttp2,
  'node-fetch': nodeFetch,
  got,
  axios,
  ws,
  'bare socket': bareSocket,
};

export const JVM = 'OkHttp (JVM)';

export type ClientName = keyof typeof CLIENTS | typeof JVM;
