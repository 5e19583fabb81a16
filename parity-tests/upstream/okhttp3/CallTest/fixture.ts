import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  type Call,
  Cache,
  Headers,
  IOException,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
} from '@okhttp-ts/okhttp';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { enableTls } from '../../../support/enableTls';
import { EventRecorder } from '../../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../../support/OkHttpClientTestRule';
import { RecordedResponse } from '../../../support/RecordedResponse';
import { RecordingCallback } from '../../../support/RecordingCallback';

/** The messages that a canceled call may fail with, depending on how far it got. */
export const CANCELED = ['canceled', 'Canceled', 'Socket closed', 'Socket is closed'];

/** What the files of this suite share. Create it outside `describe`; each test gets fresh members. */
export class CallFixture {
  readonly rule = new OkHttpClientTestRule();
  server!: MockWebServer;
  client!: OkHttpClient;
  events!: EventRecorder;
  callback!: RecordingCallback;

  constructor() {
    beforeEach(async () => {
      this.server = await this.rule.newServer();
      this.events = new EventRecorder();
      this.callback = new RecordingCallback();
      this.client = this.rule.newClientBuilder().eventListener(this.events.eventListener).build();
    });
  }

  configure(change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder): void {
    this.client = change(this.client.newBuilder()).build();
  }

  enableTls(protocols?: Protocol[]): void {
    this.client = enableTls(this.client, [this.server], protocols);
  }

  /** Gives the client a cache. Disposing of the result checks that it left no file open. */
  useCache(): AsyncDisposable {
    const fileSystem = new FakeFileSystem();
    const cache = new Cache(fileSystem, '/cache', 0x7fffffff);
    this.configure((it) => it.cache(cache));
    return {
      async [Symbol.asyncDispose]() {
        await cache.close();
        fileSystem.checkNoOpenFiles();
      },
    };
  }

  /** Lines up responses. A string is the body of a 200. */
  serve(...responses: (string | MockResponse.Options | MockResponse.Builder)[]): void {
    for (const it of responses) {
      if (it instanceof MockResponse.Builder) this.server.enqueue(it.build());
      else this.server.enqueue(new MockResponse(typeof it === 'string' ? { body: it } : it));
    }
  }

  request(path = '/', options: Omit<Request.Options, 'url'> = {}): Request {
    return new Request({ url: this.server.url(path), ...options });
  }

  newCall(target: string | Request = '/'): Call {
    return this.client.newCall(typeof target === 'string' ? this.request(target) : target);
  }

  /** Executes a call and reads its body. `headers` alternate between names and values. */
  async execute(target: string | Request = '/', ...headers: string[]): Promise<RecordedResponse> {
    const request = typeof target === 'string' ? this.request(target, { headers: Headers.of(...headers) }) : target;
    try {
      const response = await this.client.newCall(request).execute();
      return new RecordedResponse(request, response, await response.body.string(), null);
    } catch (e) {
      if (!(e instanceof IOException)) throw e;
      return new RecordedResponse(request, null, null, e);
    }
  }

  /** Enqueues a call and waits for its outcome. */
  enqueue(target: string | Request = '/'): Promise<RecordedResponse> {
    const call = this.newCall(target);
    call.enqueue(this.callback);
    return this.callback.await(call.request().url);
  }

  /** Takes the next request, and checks its headers and body. A null header is absent. */
  async assertReceived(requestLine: string | RegExp, body: string | null, headers: Record<string, string | null> = {}) {
    const recorded = await this.server.takeRequest();
    if (typeof requestLine === 'string') expect(recorded.requestLine).toBe(requestLine);
    else expect(recorded.requestLine).toMatch(requestLine);
    expect(recorded.body?.utf8() ?? null).toBe(body);
    for (const [name, value] of Object.entries(headers))
      expect([name, recorded.headers.get(name)]).toEqual([name, value]);
    return recorded;
  }

  /** Takes as many requests as there are `indexes`. Zero means a new connection. */
  async assertExchangeIndexes(...indexes: number[]): Promise<void> {
    for (const index of indexes) expect((await this.server.takeRequest()).exchangeIndex).toBe(index);
  }

  /** Declares a test that negotiates HTTP/2. */
  testHttp2(name: string, body: () => Promise<void>): void {
    test(name, () => {
      this.enableTls([Protocol.HTTP_2, Protocol.HTTP_1_1]);
      return body();
    });
  }

  /** Declares a test in cleartext, and again on HTTP/2. */
  testBoth(name: string, http2Name: string, body: () => Promise<void>): void {
    test(name, body);
    this.testHttp2(http2Name, body);
  }

  /** Declares `name`, `name_HTTPS` and `name_HTTP_2`. Upstream's HTTPS negotiates HTTP/2, so HTTP/1.1 is added. */
  testEverywhere(name: string, body: () => Promise<void>, stem = name): void {
    this.testBoth(name, `${stem}_HTTP_2`, body);
    this.testHttp2(`${stem}_HTTPS`, body);
    test(`${stem}_HTTPS [http/1.1]`, () => {
      this.enableTls([Protocol.HTTP_1_1]);
      return body();
    });
  }
}

export function mock(options?: MockResponse.Options): MockResponse.Builder {
  return new MockResponse(options).newBuilder();
}

/** Reads the request, and hangs up in place of a response. */
export function hangUp(): MockResponse.Builder {
  return mock().onResponseStart(new SocketEffect.CloseSocket());
}

export function plainText(text: string): RequestBody {
  return RequestBody.create(text, 'text/plain');
}
