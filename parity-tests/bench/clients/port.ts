import { type ClientFactory, lengthOf } from './Client';

let mockwebserver: typeof import('@okhttp-ts/mockwebserver') | undefined;

export const port: ClientFactory = ({ cacheDirectory }) => {
  const { Cache, OkHttpClient, Request, RequestBody } =
    require('@okhttp-ts/okhttp') as typeof import('@okhttp-ts/okhttp');
  const client = new OkHttpClient.Builder()
    .cache(cacheDirectory === null ? null : new Cache(cacheDirectory, 1e8))
    .build();
  const get = (url: string) => client.newCall(new Request({ url })).execute();

  return {
    getText: async (url) => (await get(url)).body.string(),
    getJson: async (url) => (await get(url)).body.json(),
    download: async (url) => lengthOf((await get(url)).body),

    async postJson(url, value) {
      const body = RequestBody.create(JSON.stringify(value), 'application/json');
      return (await client.newCall(new Request({ url, body })).execute()).body.json();
    },

    async upload(url, content) {
      const response = await client
        .newCall(new Request({ url, method: 'PUT', body: RequestBody.create(content) }))
        .execute();
      await response.close();
      return response.code;
    },

    openEcho(url, message) {
      const { ByteString } = require('@okhttp-ts/okio') as typeof import('@okhttp-ts/okio');
      const bytes = ByteString.of(message);
      const waiting: ((length: number) => void)[] = [];
      return new Promise((resolve, reject) => {
        client.newWebSocket(new Request({ url }), {
          onOpen: (socket) => resolve(() => new Promise((echoed) => void (waiting.push(echoed), socket.send(bytes)))),
          onMessage: (_socket, echo) => waiting.shift()!(typeof echo === 'string' ? -1 : echo.size),
          onFailure: (_socket, error) => reject(error),
        });
      });
    },

    async serveOnce(text) {
      const { MockResponse, MockWebServer } = (mockwebserver ??=
        require('@okhttp-ts/mockwebserver') as typeof import('@okhttp-ts/mockwebserver'));
      const server = new MockWebServer();
      await server.start();
      server.enqueue(new MockResponse({ body: text }));
      const result = await (await get(`http://127.0.0.1:${server.port}/`)).body.string();
      await server.close();
      return result;
    },
  };
};
