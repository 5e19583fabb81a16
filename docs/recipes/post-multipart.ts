// Uploads a file and a field as multipart/form-data. The file is streamed from disk.
import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { MultipartBody, MultipartReader, OkHttpClient, Request, RequestBody, ResponseBody } from '@okhttp-ts/okhttp';
import { Path } from '@okhttp-ts/okio';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ code: 201 }));
  const directory = await mkdtemp(join(tmpdir(), 'recipe-'));

  try {
    const file = join(directory, 'prices.csv');
    await writeFile(file, 'tea,3\ncake,4\n');

    // Path.get matters: a plain string would be sent as the content.
    const body = new MultipartBody.Builder()
      .setType(MultipartBody.FORM)
      .addFormDataPart('title', 'Prices')
      .addFormDataPart('sheet', 'prices.csv', RequestBody.create(Path.get(file), 'text/csv'))
      .build();
    await using response = await new OkHttpClient()
      .newCall(new Request({ url: server.url('/sheets'), body }))
      .execute();
    assert.equal(response.code, 201);
  } finally {
    await rm(directory, { recursive: true });
  }

  const sent = await server.takeRequest();
  const contents: string[] = [];
  for await (const part of new MultipartReader(ResponseBody.create(sent.body!, sent.headers.get('Content-Type')))) {
    console.log(part.headers.get('Content-Disposition'));
    contents.push(await part.body.readUtf8());
  }
  assert.deepEqual(contents, ['Prices', 'tea,3\ncake,4\n']);
}

void main();
