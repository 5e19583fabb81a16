import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { PassThrough } from 'node:stream';
import { type Call, IOException, type OkHttpClient, Request, RequestBody, type Response } from '@okhttp-ts/okhttp';
import { createFetch } from '@okhttp-ts/okhttp/node';
import { IllegalStateException } from '@okhttp-ts/okio';
import { contentOf, EVENTS, type Plan } from './plan';

export type Outcome = 'complete' | 'left' | 'abandoned' | 'aborted' | 'failed';

const TRACED = [...EVENTS, 'connectFailed', 'requestFailed', 'responseFailed', 'canceled', 'callEnd', 'callFailed'];

/** One call of a soak. `run` rejects if the client misbehaved, and `verify` checks what may come later. */
export class SoakCall {
  /** The call's events, each with its time in milliseconds. */
  readonly trace: string[] = [];
  private readonly controller = new AbortController();
  private readonly expected: Buffer;
  private call: Call | null = null;
  private upload: PassThrough | null = null;
  private timer: NodeJS.Timeout | undefined;
  private aborted = false;
  private callbacks = 0;
  private endings = 0;
  private received = 0;

  constructor(
    readonly plan: Plan,
    private readonly base: OkHttpClient,
    private readonly origin: string,
  ) {
    this.expected = contentOf(plan.contentId, plan.responseSize);
  }

  async run(): Promise<Outcome> {
    const { plan } = this;
    if (plan.abortAt === null) this.timer = setTimeout(() => this.abort(), plan.millis);
    try {
      return await (plan.start === 'fetch' ? this.viaFetch() : this.viaCall());
    } catch (e) {
      if (e instanceof assert.AssertionError) throw e;
      if (this.controller.signal.aborted && e === this.controller.signal.reason) return 'aborted';
      const cause = plan.start === 'fetch' && e instanceof TypeError ? e.cause : e;
      if (!(cause instanceof IOException)) throw e;
      if (this.aborted || (plan.abort === 'callTimeout' && cause.message === 'timeout')) return 'aborted';
      if (plan.calm && plan.upload !== 'failing') throw e;
      return 'failed';
    } finally {
      clearTimeout(this.timer);
      this.call = null;
    }
  }

  /** True once the call has reported its end. A response that is closed without waiting takes a moment. */
  get ended(): boolean {
    return this.endings > 0;
  }

  verify(): void {
    assert.equal(this.endings, 1, 'callEnd or callFailed must come exactly once');
    if (this.plan.start === 'enqueue') assert.equal(this.callbacks, 1, 'the callback must be called exactly once');
    assert.equal(getEventListeners(this.controller.signal, 'abort').length, 0, 'a listener was left on the signal');
    assert.notEqual(this.upload?.destroyed, false, 'the upload was not released');
  }

  private abort(): void {
    const { abort } = this.plan;
    if (abort === 'signal') this.controller.abort();
    else if (abort === 'cancel') this.call?.cancel();
    this.aborted ||= abort === 'signal' || abort === 'cancel';
  }

  private newClient(): OkHttpClient {
    const { plan } = this;
    const started = Date.now();
    const abortSoon = async () => {
      for (let i = 0; i < plan.abortAfterTurns; i++) await (i === 8 ? new Promise(setImmediate) : null);
      this.abort();
    };
    const onEvent = (name: string) => () => {
      this.trace.push(`${name}@${Date.now() - started}`);
      if (name === 'callEnd' || name === 'callFailed') this.endings++;
      if (name === plan.abortAt) void abortSoon();
    };
    return (
      this.base
        .newBuilder()
        .eventListenerFactory((call) => {
          this.call = call;
          return Object.fromEntries(TRACED.map((name) => [name, onEvent(name)]));
        })
        .callTimeout(plan.abort === 'callTimeout' ? plan.millis : 0)
        .readTimeout(plan.fault === 'stall' || plan.fault === 'stallBody' ? plan.millis : 30_000)
        // A server that has answered early may never read the rest.
        .writeTimeout(plan.fault === 'early' ? 200 : 30_000)
        .build()
    );
  }

  private newBody(): Uint8Array | PassThrough | null {
    const { id, upload, uploadSize, millis } = this.plan;
    if (upload === 'none') return null;
    const content = contentOf(id, uploadSize);
    if (upload === 'bytes' || upload === 'expectContinue') return content;

    const stream = (this.upload = new PassThrough());
    stream.write(content.subarray(0, uploadSize >> 1));
    if (upload === 'failing') setTimeout(() => stream.destroy(new Error('the source failed')), millis);
    if (upload === 'stream') setImmediate(() => stream.destroyed || stream.end(content.subarray(uploadSize >> 1)));
    return stream;
  }

  private get url(): string {
    return `${this.origin}/${this.plan.contentId}`;
  }

  private async viaFetch(): Promise<Outcome> {
    const { id, read } = this.plan;
    const body = this.newBody();
    const init = {
      method: body === null ? 'GET' : 'POST',
      body,
      headers: { 'X-Call': String(id) },
      duplex: 'half' as const,
    };
    const response = await createFetch(this.newClient())(this.url, { ...init, signal: this.controller.signal });
    this.checkHead(response.status, response.headers.get('X-Content'));
    if (read === 'abandon') return 'abandoned';
    if (read === 'bytes') return this.checkChunks([new Uint8Array(await response.arrayBuffer())]);
    if (read !== 'close') return this.checkChunks(response.body!);
    await response.body!.cancel();
    return 'left';
  }

  private async viaCall(): Promise<Outcome> {
    const { id, upload, start } = this.plan;
    const content = this.newBody();
    const body =
      content && (content instanceof PassThrough ? RequestBody.create(content) : RequestBody.create(content));
    const headers = { 'X-Call': String(id), ...(upload === 'expectContinue' && { Expect: '100-continue' }) };
    const call = this.newClient().newCall(new Request({ url: this.url, headers, body }));
    const options = this.plan.abort === 'signal' || id % 4 === 0 ? { signal: this.controller.signal } : {};
    if (start === 'execute') return this.consume(await call.execute(options));

    return new Promise((resolve, reject) => {
      const onResponse = (_: Call, response: Response) => (
        this.callbacks++,
        this.consume(response).then(resolve, reject)
      );
      call.enqueue({ onResponse, onFailure: (_, e) => (this.callbacks++, reject(e)) }, options);
    });
  }

  private async consume(response: Response): Promise<Outcome> {
    const { body } = response;
    this.checkHead(response.code, response.header('X-Content'));
    switch (this.plan.read) {
      case 'abandon':
        return 'abandoned';
      case 'close':
        void response.close();
        return 'left';
      case 'closeWhileReading':
        setImmediate(() => void response.close());
        return this.checkChunks(body).catch((e) => {
          if (e instanceof IllegalStateException || e instanceof IOException) return 'left';
          throw e;
        });
      case 'bytes':
        return this.checkChunks([await body.bytes()]);
      case 'webStream':
        return this.checkChunks(body.stream());
      case 'nodeStream':
        return this.checkChunks(body.byteStream());
      default:
        return this.checkChunks(body);
    }
  }

  private checkHead(code: number, contentId: string | null): void {
    assert.deepEqual([code, contentId], [200, String(this.plan.contentId)], 'the response belongs to another call');
  }

  private async checkChunks(chunks: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<Outcome> {
    for await (const chunk of chunks) {
      const expected = this.expected.subarray(this.received, (this.received += chunk.length));
      assert.ok(expected.equals(chunk), `the body is wrong before byte ${this.received}`);
      if (this.plan.read === 'partial') return 'left';
    }
    assert.equal(this.received, this.expected.length, 'the body ended early without an error');
    return 'complete';
  }
}
