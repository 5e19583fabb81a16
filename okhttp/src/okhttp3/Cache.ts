import type { X509Certificate } from 'node:crypto';
import {
  AutoCloseable,
  Buffer,
  type BufferedSource,
  type ByteString,
  FileSystem,
  ForwardingSink,
  IllegalArgumentException,
  IOException,
  Okio,
  Path,
  type Sink,
} from '@okhttp-ts/okio';
import { INSPECT, lazy, nodeCrypto, requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import { CipherSuite } from './CipherSuite';
import { Handshake } from './Handshake';
import { Headers } from './Headers';
import { HttpUrl } from './HttpUrl';
import type { CacheRequest } from './internal/cache/CacheRequest';
import type { CacheStrategy } from './internal/cache/CacheStrategy';
import type { DiskLruCache } from './internal/cache/DiskLruCache';
import { ENTRY_BODY, ENTRY_METADATA } from './internal/cache/entryFiles';
import { HotEntries } from './internal/cache/HotEntries';
import { MutableIterator } from './internal/cache/MutableIterator';
import { parseCertificate } from './internal/cache/parseCertificate';
import type { SharedDiskLruCache, StoredPair } from './internal/cache/SharedDiskLruCache';
import { unlessIoFails } from './internal/cache/unlessIoFails';
import { TaskRunner } from './internal/concurrent/TaskRunner';
import { HttpMethod } from './internal/http/HttpMethod';
import { StatusLine } from './internal/http/StatusLine';
import { Platform } from './internal/platform/Platform';
import { closeQuietly, toLongOrDefault } from './internal/UtilCommon';
import { MediaType } from './MediaType';
import { Request } from './Request';
import { Response } from './Response';
import { ResponseBody } from './ResponseBody';
import { TlsVersion } from './TlsVersion';

// Loaded on first use, to keep the package quick to import.
const disk = lazy(
  () => require('./internal/cache/SharedDiskLruCache') as typeof import('./internal/cache/SharedDiskLruCache'),
);

const VERSION = 201105;

/**
 * Keeps HTTP responses in a directory, in OkHttp's own format, and evicts the least recently used.
 *
 * The directory must hold nothing else, because a cache that finds it corrupt empties it. Share one
 * `Cache` among clients, and give each process a directory of its own.
 */
export class Cache extends AutoCloseable {
  /** @internal */
  readonly cache: SharedDiskLruCache;
  private readonly hot = new HotEntries<Found>();
  private readonly counts: Counts = { writeSuccess: 0, writeAbort: 0, network: 0, hit: 0, request: 0 };

  /** @param maxSize in bytes. Nothing touches the disk until the cache is first used. */
  constructor(directory: Path | string, maxSize: number);
  constructor(fileSystem: FileSystem, directory: Path | string, maxSize: number);
  /** @internal */
  constructor(directory: Path | string, maxSize: number, fileSystem: FileSystem, taskRunner: TaskRunner);
  constructor(...args: unknown[]) {
    super();
    const [directory, maxSize, fileSystem = FileSystem.SYSTEM, taskRunner = TaskRunner.INSTANCE] =
      args[0] instanceof FileSystem ? [args[1], args[2], args[0]] : args;
    if (typeof directory !== 'string' && !(directory instanceof Path)) {
      throw wrongType('directory', 'a Path or a string', directory);
    }
    // As a path this is the working directory, which an unset variable must not hand over to be emptied.
    if (directory === '') throw new IllegalArgumentException('directory is empty');
    requireNumber('maxSize', maxSize);
    if (!(fileSystem instanceof FileSystem)) throw wrongType('fileSystem', 'a FileSystem', fileSystem);
    this.cache = new (disk().SharedDiskLruCache)(
      fileSystem,
      Path.get(directory),
      VERSION,
      maxSize,
      taskRunner as TaskRunner,
    );
  }

  get isClosed(): boolean {
    return this.cache.isClosed();
  }

  /** @internal */
  async get(request: Request): Promise<Response | null> {
    const url = request.url.toString();
    let found = this.hot.isTrusted(url) ? this.hot.get(url)!.value : null;
    if (found !== null && this.cache.touch(found.stored.snapshot)) {
      const turn = this.hot.pace();
      if (turn !== null) await turn;
    } else {
      found = await unlessIoFails(() => this.consultDisk(request.url));
      if (found === null) return null;
    }

    const response = found.entry.response(found.stored);
    if (found.entry.matches(request, response)) return response;
    await closeQuietly(response.body);
    return null;
  }

  /** Confirms the copy in memory with one look at its file, or else reads the entry. */
  private async consultDisk(url: HttpUrl): Promise<Found | null> {
    const copy = this.hot.get(url.toString());
    const stamp = copy && (await this.cache.stampOf(copy.value.stored));
    if (copy !== null && stamp !== null && stamp === copy.stamp && this.cache.touch(copy.value.stored.snapshot)) {
      this.hot.offer(url.toString(), copy);
      return copy.value;
    }

    this.hot.delete(url.toString());
    const stored = await this.cache.read(Cache.key(url));
    if (stored === null) return null;
    try {
      const byteCount = stored.metadata.size + stored.bodySize;
      const found = { stored, entry: Entry.read(stored.metadata) };
      found.entry.checkBodySize(stored);
      stored.metadata.clear();
      if (stored.repeated && stored.body !== null) this.hot.offer(url.toString(), { value: found, byteCount, stamp });
      return found;
    } catch (e) {
      await stored.snapshot.close();
      // Such as a TLS version or a method that makes no sense.
      throw e instanceof IllegalArgumentException ? new IOException(e.message, e) : e;
    }
  }

  /** @internal Returns null if the response is not to be stored. */
  async put(response: Response): Promise<CacheRequest | null> {
    const request = response.request;
    if (HttpMethod.invalidatesCache(request.method)) await unlessIoFails(() => this.remove(request));
    if (request.method !== 'GET' || Cache.hasVaryAll(response)) return null;

    const entry = Entry.of(response);
    return this.withEditor(
      () => this.cache.edit(Cache.key(request.url)),
      async (editor) => {
        await entry.writeTo(editor);
        return new RealCacheRequest(editor, await editor.newSink(ENTRY_BODY), this.counts);
      },
    );
  }

  /** @internal */
  async remove(request: Request): Promise<void> {
    this.hot.delete(request.url.toString());
    await this.cache.remove(Cache.key(request.url)).catch((e: unknown) => {
      if (!this.isClosed) throw e;
    });
  }

  /** @internal Stores the metadata of `network` with the body of `cached`. */
  async update(cached: Response, network: Response): Promise<void> {
    const entry = Entry.of(network);
    await this.withEditor(
      () => this.cache.editMetadata((cached.body as CacheResponseBody).stored),
      async (editor) => {
        await entry.writeTo(editor);
        await editor.commit();
      },
    );
  }

  /** Gives null if the cache cannot be written, as when it was closed while the call was on the network. */
  private async withEditor<T>(
    edit: () => Promise<DiskLruCache.Editor | null>,
    block: (editor: DiskLruCache.Editor) => Promise<T>,
  ): Promise<T | null> {
    const editor = await edit().catch((e: unknown) => {
      if (e instanceof IOException || this.isClosed) return null;
      throw e;
    });
    if (editor === null) return null;
    const result = await unlessIoFails(() => block(editor));
    if (result === null) await abortQuietly(editor);
    return result;
  }

  /** Reads the journal now, which otherwise delays the first call. */
  initialize(): Promise<void> {
    return this.cache.initialize();
  }

  /** Closes the cache and empties its directory, of files that are not the cache's too. */
  delete(): Promise<void> {
    this.hot.clear();
    return this.cache.delete();
  }

  /** Removes every response. One that is being written is not stored. */
  evictAll(): Promise<void> {
    this.hot.clear();
    return this.cache.evictAll();
  }

  /** The URLs that are stored when iteration starts, less any that are evicted before it reaches them. */
  urls(): Cache.UrlIterator {
    let snapshots: MutableIterator<DiskLruCache.Snapshot> | null = null;
    const keys = new Map<string, string>();
    return new MutableIterator(
      async () => {
        snapshots ??= await this.cache.snapshots();
        while ((await unlessIoFails(() => snapshots!.hasNext())) !== false) {
          const url = await unlessIoFails(async () =>
            Okio.use(await snapshots!.next(), async (snapshot) => {
              const line = await Okio.buffer(snapshot.getSource(ENTRY_METADATA)).readUtf8LineStrict();
              // Only the last two can still be removed: the one given out, and the one that `hasNext` found.
              if (keys.size === 2) keys.delete(keys.keys().next().value!);
              keys.set(line, snapshot.key());
              return line;
            }),
          );
          if (url !== null) return url;
        }
        return null;
      },
      async (url) => void (await unlessIoFails(() => this.cache.remove(keys.get(url)!))),
    );
  }

  /** How many responses began to be stored, and were given up. */
  writeAbortCount(): number {
    return this.counts.writeAbort;
  }

  /** How many responses were stored. */
  writeSuccessCount(): number {
    return this.counts.writeSuccess;
  }

  /** The bytes of metadata and bodies stored. */
  size(): Promise<number> {
    return this.cache.size();
  }

  maxSize(): number {
    return this.cache.maxSize;
  }

  /** Evicts down to `maxSize`, and writes out the journal. */
  flush(): Promise<void> {
    return this.cache.flush();
  }

  /** What is stored stays on disk. A call that starts afterwards fails. */
  close(): Promise<void> {
    this.hot.clear();
    return this.cache.close();
  }

  get directory(): Path {
    return this.cache.directory;
  }

  get directoryPath(): Path {
    return this.cache.directory;
  }

  /** @internal */
  trackResponse(cacheStrategy: CacheStrategy): void {
    this.counts.request++;
    if (cacheStrategy.networkRequest !== null) this.counts.network++;
    else if (cacheStrategy.cacheResponse !== null) this.counts.hit++;
  }

  /** @internal */
  trackConditionalCacheHit(): void {
    this.counts.hit++;
  }

  /** The requests that used the network, conditional ones included. */
  networkCount(): number {
    return this.counts.network;
  }

  /** The requests that were answered with a stored body, after a 304 too. */
  hitCount(): number {
    return this.counts.hit;
  }

  /** How many requests consulted this cache. */
  requestCount(): number {
    return this.counts.request;
  }

  /** @internal */
  [INSPECT](): string {
    return `Cache { directory: ${this.directory}, maxSize: ${this.maxSize()} }`;
  }

  /** The name of a URL's files. */
  static key(url: HttpUrl): string {
    if (!(url instanceof HttpUrl)) throw wrongType('url', 'an HttpUrl', url);
    return nodeCrypto().createHash('md5').update(url.toString()).digest('hex');
  }

  /** True if `newRequest` agrees with `cachedRequest` on every header that the response varies by. */
  static varyMatches(cachedResponse: Response, cachedRequest: Headers, newRequest: Request): boolean {
    return varyFields(cachedResponse.headers).every((name) => {
      const cached = cachedRequest.values(name);
      const wanted = newRequest.headers.values(name);
      return cached.length === wanted.length && cached.every((value, i) => value === wanted[i]);
    });
  }

  /** True for `Vary: *`, which no request can match. */
  static hasVaryAll(response: Response): boolean {
    return varyFields(response.headers).includes('*');
  }

  /** The headers that `response` varies by, as they went over the network. */
  static varyHeaders(response: Response): Headers {
    const fields = varyFields(response.headers);
    if (fields.length === 0) return Headers.EMPTY;
    const result = new Headers.Builder();
    for (const [name, value] of response.networkResponse!.request.headers) {
      if (fields.includes(name.toLowerCase())) result.addLenient(name, value);
    }
    return result.build();
  }
}

export namespace Cache {
  /** Use `for await`, or `hasNext` and `next`. */
  export interface UrlIterator extends AsyncIterable<string> {
    hasNext(): Promise<boolean>;
    next(): Promise<string>;
    /** Evicts the response of the URL that was given last. */
    remove(): Promise<void>;
  }
}

interface Found {
  readonly entry: Entry;
  readonly stored: StoredPair;
}

type Counts = Record<'writeSuccess' | 'writeAbort' | 'network' | 'hit' | 'request', number>;

async function abortQuietly(editor: DiskLruCache.Editor): Promise<void> {
  await unlessIoFails(() => editor.abort());
}

class RealCacheRequest extends ForwardingSink implements CacheRequest {
  private done = false;

  constructor(
    private readonly editor: DiskLruCache.Editor,
    cacheOut: Sink,
    private readonly counts: Counts,
  ) {
    super(cacheOut);
  }

  /** Whoever reads the response has all of it by now, so a failure to store it is not theirs. */
  override async close(): Promise<void> {
    if (this.done) return;
    this.done = true;
    this.counts.writeSuccess++;
    await closeQuietly(this.delegate);
    await unlessIoFails(() => this.editor.commit());
  }

  async abort(): Promise<void> {
    if (this.done) return;
    this.done = true;
    this.counts.writeAbort++;
    await closeQuietly(this.delegate);
    await abortQuietly(this.editor);
  }

  body(): Sink {
    return this;
  }
}

/** The metadata of a response. docs/caching.md has the format. */
class Entry {
  private constructor(
    /** Has only the headers that the response varies by. */
    private readonly request: Request,
    private readonly statusLine: StatusLine,
    private readonly responseHeaders: Headers,
    private readonly handshake: Handshake | null,
    private readonly sentRequestMillis: number,
    private readonly receivedResponseMillis: number,
  ) {}

  static read(source: Buffer): Entry {
    const urlLine = source.readUtf8LineStrict();
    const url = HttpUrl.parse(urlLine);
    if (url === null) {
      const e = new IOException(`Cache corruption for ${urlLine}`);
      Platform.get().log('cache corruption', Platform.WARN, e);
      throw e;
    }
    const method = source.readUtf8LineStrict();
    const request = new Request({ url, method, headers: readHeaders(source).build() });
    const statusLine = StatusLine.parse(source.readUtf8LineStrict());
    if (statusLine.code < 0) throw new IOException(`Unexpected status line: ${statusLine}`);
    const headers = readHeaders(source);
    const sentMillis = takeMillis(headers, SENT_MILLIS);
    const receivedMillis = takeMillis(headers, RECEIVED_MILLIS);
    const handshake = url.isHttps ? Entry.readHandshake(source) : null;
    return new Entry(request, statusLine, headers.build(), handshake, sentMillis, receivedMillis);
  }

  private static readHandshake(source: Buffer): Handshake {
    const blank = source.readUtf8LineStrict();
    if (blank !== '') throw new IOException(`expected "" but was "${blank}"`);
    const cipherSuite = CipherSuite.forJavaName(source.readUtf8LineStrict());
    const peerCertificates = Entry.readCertificateList(source);
    const localCertificates = Entry.readCertificateList(source);
    // OkHttp 2 did not store the version.
    const tlsVersion = source.exhausted() ? TlsVersion.SSL_3_0 : TlsVersion.forJavaName(source.readUtf8LineStrict());
    return Handshake.get(tlsVersion, cipherSuite, peerCertificates, localCertificates);
  }

  static of(response: Response): Entry {
    const { url, method } = response.request;
    return new Entry(
      new Request({ url, method, headers: Cache.varyHeaders(response) }),
      StatusLine.get(response),
      response.headers,
      response.handshake,
      response.sentRequestAtMillis,
      response.receivedResponseAtMillis,
    );
  }

  async writeTo(editor: DiskLruCache.Editor): Promise<void> {
    const { request, handshake } = this;
    const line = ([name, value]: readonly [string, string]): string => `${name}: ${value}`;
    const lines = [
      request.url.toString(),
      request.method,
      ...counted([...request.headers].map(line)),
      this.statusLine.toString(),
      ...counted([
        ...[...this.responseHeaders].map(line),
        `${SENT_MILLIS}: ${this.sentRequestMillis}`,
        `${RECEIVED_MILLIS}: ${this.receivedResponseMillis}`,
      ]),
    ];
    if (request.isHttps && handshake !== null) {
      lines.push(
        '',
        handshake.cipherSuite.javaName,
        ...Entry.certificateLines(handshake.peerCertificates),
        ...Entry.certificateLines(handshake.localCertificates),
        handshake.tlsVersion.javaName,
      );
    }
    const bytes = new Buffer().writeUtf8(`${lines.join('\n')}\n`);
    await Okio.use(await editor.newSink(ENTRY_METADATA), (sink) => sink.write(bytes, bytes.size));
  }

  private static readCertificateList(source: Buffer): X509Certificate[] {
    const result: X509Certificate[] = [];
    for (let left = readInt(source); left > 0; left--) result.push(parseCertificate(source.readUtf8LineStrict()));
    return result;
  }

  private static certificateLines(certificates: readonly X509Certificate[]): string[] {
    return counted(certificates.map((certificate) => certificate.raw.toString('base64')));
  }

  /** The journal has the size, unless another process has replaced the entry since. */
  checkBodySize({ snapshot, bodySize }: StoredPair): void {
    const expected = snapshot.getLength(ENTRY_BODY);
    if (bodySize !== expected && bodySize !== this.contentLength()) {
      throw new IOException(`expected ${expected} bytes but got ${bodySize}`);
    }
  }

  matches(request: Request, response: Response): boolean {
    return (
      this.request.url.equals(request.url) &&
      this.request.method === request.method &&
      Cache.varyMatches(response, this.request.headers, request)
    );
  }

  response(stored: StoredPair): Response {
    return new Response.Builder()
      .request(this.request)
      .protocol(this.statusLine.protocol)
      .code(this.statusLine.code)
      .message(this.statusLine.message)
      .headers(this.responseHeaders)
      .body(new CacheResponseBody(stored, this.responseHeaders.get('Content-Type'), this.contentLength()))
      .handshake(this.handshake)
      .sentRequestAtMillis(this.sentRequestMillis)
      .receivedResponseAtMillis(this.receivedResponseMillis)
      .build();
  }

  private contentLength(): number {
    return toLongOrDefault(this.responseHeaders.get('Content-Length') ?? '', -1);
  }
}

const SENT_MILLIS = 'OkHttp-Sent-Millis';
const RECEIVED_MILLIS = 'OkHttp-Received-Millis';

class CacheResponseBody extends ResponseBody {
  private readonly bodySource: BufferedSource;

  constructor(
    readonly stored: StoredPair,
    private readonly contentTypeString: string | null,
    private readonly byteCount: number,
  ) {
    super();
    const { body, bodySize, snapshot } = stored;
    this.bodySource = Okio.buffer(
      body === null ? Okio.limit(snapshot.getSource(ENTRY_BODY), bodySize, true) : bufferOf(body),
    );
  }

  contentType(): MediaType | null {
    return this.contentTypeString === null ? null : MediaType.parse(this.contentTypeString);
  }

  contentLength(): number {
    return this.byteCount;
  }

  source(): BufferedSource {
    return this.bodySource;
  }
}

function bufferOf(bytes: ByteString): Buffer {
  const buffer = new Buffer();
  buffer.borrow(bytes.internalArray());
  return buffer;
}

function counted(lines: string[]): string[] {
  return [String(lines.length), ...lines];
}

function readHeaders(source: Buffer): Headers.Builder {
  const headers = new Headers.Builder();
  for (let left = readInt(source); left > 0; left--) headers.addLenient(source.readUtf8LineStrict());
  return headers;
}

function takeMillis(headers: Headers.Builder, name: string): number {
  const value = headers.get(name) ?? '0';
  const millis = toLongOrDefault(value, NaN);
  if (Number.isNaN(millis)) throw new IOException(`expected a time but was "${value}"`);
  headers.removeAll(name);
  return millis;
}

function readInt(source: Buffer): number {
  const line = source.readUtf8LineStrict();
  if (!/^\d+$/.test(line) || Number(line) > 0x7fffffff) throw new IOException(`expected an int but was "${line}"`);
  return Number(line);
}

/** In lower case. */
function varyFields(headers: Headers): string[] {
  return headers.values('Vary').flatMap((value) => value.split(',').map((field) => field.trim().toLowerCase()));
}
