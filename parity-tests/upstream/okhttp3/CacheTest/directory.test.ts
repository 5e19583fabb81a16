import { Cache } from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { ForwardingFileSystem, IllegalStateException, NoSuchElementException, Path } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import {
  cache,
  enqueue,
  enqueueCode,
  expectBody,
  fileSystem,
  maxAge,
  mock,
  newCache,
  server,
  useFixture,
} from './fixture';

describe('okhttp3.CacheTest', () => {
  useFixture();

  const times = () => [`OkHttp-Received-Millis: ${Date.now()}`, `OkHttp-Sent-Millis: ${Date.now()}`];
  const FRESH = ['Content-Length: 3', maxAge(60)];
  const certificate = new HeldCertificate.Builder().build().certificate.raw.toString('base64');
  const TLS = ['', 'TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256', '1', certificate];

  /** Lays out a directory as an older OkHttp wrote it, and expects its body. */
  async function expectServed(headers: string[], tlsLines: string[], dirtyLine = true) {
    await cache.close();
    enqueueCode(420);
    const key = Cache.key(server.url('/'));
    const metadata = [server.url('/'), 'GET', 0, 'HTTP/1.1 200 OK', headers.length, ...headers, ...tlsLines, ''].join(
      '\n',
    );
    const lines = [...(dirtyLine ? [`DIRTY ${key}`] : []), `CLEAN ${key} ${metadata.length} 3`];
    const files = {
      [`${key}.0`]: metadata,
      [`${key}.1`]: 'abc',
      journal: ['libcore.io.DiskLruCache', 1, 201105, 2, '', ...lines, ''].join('\n'),
    };
    await fileSystem.createDirectory(cache.directoryPath);
    for (const [name, content] of Object.entries(files)) {
      await fileSystem.write(cache.directoryPath.resolve(name), (sink) => sink.writeUtf8(content));
    }

    newCache();
    const response = await expectBody('abc');
    expect(response.header('Content-Length')).toBe('3');
    return response;
  }

  test('testGoldenCacheResponse', async () => {
    server.enqueue(mock().clearHeaders().code(304).build());
    const headers = [
      ':status: 200 OK',
      ':version: HTTP/1.1',
      'etag: foo',
      'content-length: 3',
      'X-Android-Response-Source: NETWORK 200',
    ];
    expect((await expectServed([...headers, ...times()], [...TLS, '-1'], false)).header('etag')).toBe('foo');
  });

  test('testGoldenCacheHttpsResponseOkHttp27', () => expectServed([...FRESH, ...times()], [...TLS, '0']));
  test('testGoldenCacheHttpsResponseOkHttp30', () =>
    expectServed([...FRESH, ...times()], [...TLS, '0', 'TLSv1.2', '']));
  test('testGoldenCacheHttpResponseOkHttp30', () => expectServed([...FRESH, ...times()], []));

  /** Stores `/a` with the body `a`, and so on. */
  async function store(names: string) {
    for (const name of names) {
      enqueue(name, maxAge(60));
      await expectBody(name, `/${name}`);
    }
    return cache.urls();
  }

  async function expectRefetched() {
    enqueue('b');
    await expectBody('b', '/a');
  }

  async function expectNext(urls: Cache.UrlIterator, name: string) {
    expect(await urls.next()).toBe(`${server.url(`/${name}`)}`);
  }

  async function expectEnd(urls: Cache.UrlIterator) {
    expect(await urls.hasNext()).toBe(false);
    await assertFails(NoSuchElementException, () => urls.next());
  }

  test('evictAll', async () => {
    await store('a');
    await cache.evictAll();
    expect(await cache.size()).toBe(0);
    await expectRefetched();
  });

  test('iterateCache', async () => {
    const urls = await store('abc');
    for (const name of 'abc') {
      expect(await urls.hasNext()).toBe(true);
      await expectNext(urls, name);
    }
    await expectEnd(urls);
  });

  test('iteratorRemoveFromCache', async () => {
    const urls = await store('a');
    await expectNext(urls, 'a');
    await urls.remove();
    await expectRefetched();
  });

  test('iteratorRemoveWithoutNextThrows', async () => {
    const urls = await store('a');
    expect(await urls.hasNext()).toBe(true);
    await assertFails(IllegalStateException, () => urls.remove(), 'remove() before next()');
  });

  test('iteratorRemoveOncePerCallToNext', async () => {
    const urls = await store('a');
    await expectNext(urls, 'a');
    await urls.remove();
    await assertFails(IllegalStateException, () => urls.remove());
  });

  test('elementEvictedBetweenHasNextAndNext', async () => {
    const urls = await store('a');
    expect(await urls.hasNext()).toBe(true);
    await cache.evictAll();
    await expectNext(urls, 'a');
    await urls.remove();
  });

  test('elementEvictedBeforeHasNextIsOmitted', async () => {
    const urls = await store('a');
    await cache.evictAll();
    await expectEnd(urls);
  });

  test('testPublicPathConstructor', async () => {
    const events: string[] = [];
    class Logging extends ForwardingFileSystem {
      override onPathParameter(path: Path, functionName: string) {
        return this.onPathResult(path, functionName);
      }

      override onPathResult(path: Path, functionName: string) {
        events.push(`${functionName}:${path}`);
        return path;
      }
    }
    await fileSystem.createDirectories('/cache');
    await using logged = new Cache(new Logging(fileSystem), Path.get('/cache'), 100_000);
    expect(logged.directoryPath).toEqual(Path.get('/cache'));

    await logged.size();
    expect(events.splice(0)).toEqual([
      'metadataOrNull:/cache/journal.bkp',
      'metadataOrNull:/cache',
      'sink:/cache/journal.bkp',
      'delete:/cache/journal.bkp',
      'metadataOrNull:/cache/journal',
      'metadataOrNull:/cache',
      'sink:/cache/journal.tmp',
      'metadataOrNull:/cache/journal',
      'atomicMove:/cache/journal.tmp',
      'atomicMove:/cache/journal',
      'appendingSink:/cache/journal',
    ]);
    await logged.size();
    expect(events).toEqual([]);
  });
});
