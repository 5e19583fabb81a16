import { Dispatcher, MockResponse, MockWebServer, type RecordedRequest } from '@okhttp-ts/mockwebserver';
import { CountDownLatch } from '../../../okhttp/src/java/CountDownLatch';
import { call } from './nodeClient';

describe('mockwebserver3.CustomDispatcherTest', () => {
  test('simpleDispatch', async () => {
    await using server = new MockWebServer();
    await server.start();
    const seen: RecordedRequest[] = [];
    server.dispatcher = new (class extends Dispatcher {
      dispatch(request: RecordedRequest) {
        seen.push(request);
        return new MockResponse();
      }
    })();
    expect(seen).toHaveLength(0);

    await call(server.url('/'));
    expect(seen).toHaveLength(1);
  });

  test('outOfOrderResponses', async () => {
    await using server = new MockWebServer();
    await server.start();
    const release = new CountDownLatch(1);
    server.dispatcher = async (request) => {
      if (request.url.encodedPath === '/foo') await release.await();
      return new MockResponse();
    };
    const codes: Record<string, number | undefined> = {};
    const get = async (path: string) => (codes[path] = (await call(server.url(path))).code);

    const first = get('/foo');
    expect((await server.takeRequest()).target).toBe('/foo');
    await get('/bar');
    expect(codes).toEqual({ '/bar': 200 });

    release.countDown();
    await first;
    expect(codes).toEqual({ '/bar': 200, '/foo': 200 });
  });
});
