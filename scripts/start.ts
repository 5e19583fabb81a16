// `npm start` makes a few calls to an embedded server. `npm start -- <url>` fetches that URL.
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { EventListener, type HttpUrl, OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { Buffer, GzipSink, Okio, type Sink } from '@okhttp-ts/okio';

const events: string[] = [];
const eventNames = Object.getOwnPropertyNames(EventListener.prototype).filter((it) => it !== 'constructor');
const client = new OkHttpClient.Builder()
  .eventListener(Object.fromEntries(eventNames.map((name) => [name, () => events.push(name)])))
  .build();

async function show(url: HttpUrl | string): Promise<void> {
  await using response = await client.newCall(new Request({ url })).execute();
  const body = await response.body.string();
  console.log(`${String(response.protocol)} ${response.code} ${response.message} from ${String(response.request.url)}`);
  console.log(`${String(response.networkResponse?.headers)}\n${body}\n`);
  console.log(`events: ${events.splice(0).join(' ')}\n`);
}

async function gzip(text: string): Promise<Buffer> {
  const result = new Buffer();
  const sink: Sink = new GzipSink(result);
  await Okio.buffer(sink).writeUtf8(text).close();
  return result;
}

async function tour(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();

  console.log('== A redirect, followed ==');
  server.enqueue(new MockResponse({ code: 302, headers: { Location: '/new' } }));
  server.enqueue(new MockResponse({ body: 'This is the new place.' }));
  await show(server.url('/old'));

  console.log('== A gzipped body, on the same connection ==');
  const compressed = await gzip('This travelled compressed.');
  server.enqueue(new MockResponse.Builder().addHeader('Content-Encoding', 'gzip').body(compressed).build());
  await show(server.url('/gzip'));

  console.log('== What the server saw ==');
  for (let i = 0; i < server.requestCount; i++) {
    const { requestLine, connectionIndex, exchangeIndex } = await server.takeRequest();
    console.log(`${requestLine} (connection ${connectionIndex}, exchange ${exchangeIndex})`);
  }
}

const [url] = process.argv.slice(2);
(url === undefined ? tour() : show(url)).catch((e: unknown) => {
  console.error(String(e));
  process.exitCode = 1;
});
