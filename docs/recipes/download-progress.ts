// Downloads to a file, with progress, and without holding the body in memory.
import assert from 'node:assert/strict';
import { createWriteStream } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { type Progress, withDownloadProgress } from '@okhttp-ts/okhttp/node';

async function main(): Promise<void> {
  const content = new Uint8Array(256 * 1024).fill(42);
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ body: content }));

  let last: Progress | undefined;
  const call = new OkHttpClient().newCall(new Request({ url: server.url('/archive.bin') }));
  await using response = withDownloadProgress(await call.execute(), (progress) => {
    // The total is -1 if the server gave no length, or compressed the body.
    console.log(`${progress.transferred} of ${progress.total} bytes`);
    last = progress;
  });

  const directory = await mkdtemp(join(tmpdir(), 'recipe-'));
  try {
    const file = join(directory, 'archive.bin');
    await pipeline(response.body, createWriteStream(file));

    assert.ok((await readFile(file)).equals(content));
    assert.deepEqual(last, { transferred: content.length, total: content.length, done: true });
  } finally {
    await rm(directory, { recursive: true });
  }
}

void main();
