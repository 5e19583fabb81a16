// ky is an ES module only, so this runs outside Jest. It prints what each SDK saw.
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient } from '@okhttp-ts/okhttp';
import { createFetch } from '@okhttp-ts/okhttp/node';
import OpenAI, { toFile } from 'openai';

const server = new MockWebServer();
let calls = 0;
const client = new OkHttpClient.Builder().eventListener({ callStart: () => void calls++ }).build();
const fetch = createFetch(client);
const json = (value: unknown, code = 200) =>
  server.enqueue(
    new MockResponse({ code, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(value) }),
  );

async function useKy() {
  const ky = (await import('ky')).default.create({
    fetch,
    prefixUrl: String(server.url('/')),
    retry: { delay: () => 1 },
  });
  json({}, 500);
  json({ id: 7 });
  const hooked: unknown[] = [];
  const afterResponse = [async (_: unknown, __: unknown, it: Response) => void hooked.push(await it.json())];
  const retried = await ky.put('users', { json: { name: 'é' }, hooks: { afterResponse } }).json();
  await server.takeRequest();
  const put = await server.takeRequest();

  json({ error: 'gone' }, 404);
  const error = await ky.get('gone').catch(async (e) => [e.name, e.response.status, await e.response.json()]);

  json('download');
  let percent = 0;
  const downloaded = await ky.get('file', { onDownloadProgress: (it) => (percent = it.percent) }).json();

  server.enqueue(new MockResponse.Builder().headersDelay(60_000).build());
  const timeout = await ky.get('slow', { timeout: 50, retry: 0 }).catch((e) => e.name);
  return {
    retried,
    hooked,
    sent: [put.body!.utf8(), put.headers.get('Content-Length')],
    error,
    downloaded,
    percent,
    timeout,
  };
}

/** The server sends each word only once the client has seen the one before, so buffering would hang. */
function enqueueCompletion(words: string[]): () => void {
  let next = () => {};
  const events = words.map((content) => JSON.stringify({ choices: [{ index: 0, delta: { content } }] }));
  const frames = [...events, '[DONE]'].map((data) => `data: ${data}\n\n`);
  const body = new MockResponse.Builder().addHeader('Content-Type: text/event-stream').body({
    contentLength: Buffer.byteLength(frames.join('')),
    async writeTo(sink) {
      for (const frame of frames) {
        const seen = new Promise<void>((resolve) => (next = resolve));
        await sink.writeUtf8(frame).flush();
        if (frame !== frames.at(-1)) await seen;
      }
    },
  });
  server.enqueue(body.build());
  return () => next();
}

async function useOpenAi() {
  const openai = new OpenAI({ fetch, apiKey: 'test', baseURL: String(server.url('/v1')), maxRetries: 0 });
  const complete = () => openai.chat.completions.create({ model: 'm', messages: [], stream: true });

  const words: unknown[] = [];
  let advance = enqueueCompletion(['Hel', 'lo ', 'é']);
  for await (const chunk of await complete()) {
    words.push(chunk.choices[0].delta.content);
    advance();
  }
  const authorization = (await server.takeRequest()).headers.get('Authorization');

  json({ id: 'file-1' });
  const file = await openai.files.create({ file: await toFile(Buffer.from('rows'), 'a.jsonl'), purpose: 'batch' });
  const uploaded = /filename="a.jsonl".*\r\n\r\nrows\r\n/s.test((await server.takeRequest()).body!.utf8());

  json({ error: { message: 'slow down' } }, 429);
  const error = await complete().catch((e) => [e instanceof OpenAI.RateLimitError, e.message]);

  advance = enqueueCompletion(['left early']);
  for await (const _ of await complete()) break;
  advance();
  for (let i = 0; i < 2; i++) await server.takeRequest();
  return { words, authorization, file: file.id, uploaded, error };
}

async function main() {
  await server.start();
  const result = { openai: await useOpenAi(), ky: await useKy() };
  client.connectionPool.evictAll();
  await server.close();
  console.log(JSON.stringify({ ...result, calls, connections: client.connectionPool.connectionCount() }));
}

void main();
