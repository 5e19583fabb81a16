import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cache, Headers, Request } from '@okhttp-ts/okhttp';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();
const COUNT = 40_000;

function headersWithMany(name: string): Headers {
  const headers = new Headers.Builder().add('ETag', 'v1');
  for (let i = 0; i < COUNT; i++) headers.add(name, '1');
  return headers.build();
}

test("a 304's headers are merged with the stored ones in linear time", async () => {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ headers: headersWithMany('a'), body: 'stored' }));
  server.enqueue(new MockResponse({ headers: headersWithMany('b'), code: 304 }));
  await using cache = new Cache(new FakeFileSystem(), '/cache', Infinity);
  const client = rule.newClientBuilder().cache(cache).build();
  const get = () => client.newCall(new Request({ url: server.url('/') })).execute();
  await (await get()).body.string();

  const before = process.cpuUsage();
  const response = await get();
  const { user } = process.cpuUsage(before);
  expect(await response.body.string()).toBe('stored');
  expect([response.headers.values('a').length, response.headers.values('b').length]).toEqual([COUNT, COUNT]);
  expect(user).toBeLessThan(5e6);
}, 120_000);
