import type { Headers, HttpUrl, IOException, Request, Response } from '@okhttp-ts/okhttp';

/** The outcome of a call, with assertions that chain. */
export class RecordedResponse {
  constructor(
    readonly request: Request,
    readonly response: Response | null,
    readonly body: string | null,
    readonly failure: IOException | null,
  ) {}

  private get received(): Response {
    if (this.response === null) throw new Error('The call failed', { cause: this.failure });
    return this.response;
  }

  assertRequestUrl(url: HttpUrl): this {
    expect(this.request.url).toEqual(url);
    return this;
  }

  assertRequestMethod(method: string): this {
    expect(this.request.method).toBe(method);
    return this;
  }

  assertRequestHeader(name: string, ...values: string[]): this {
    expect(this.request.headers.values(name)).toEqual(values);
    return this;
  }

  assertCode(code: number): this {
    expect(this.received.code).toBe(code);
    return this;
  }

  assertSuccessful(): this {
    expect(this.received.isSuccessful).toBe(true);
    return this;
  }

  assertNotSuccessful(): this {
    expect(this.received.isSuccessful).toBe(false);
    return this;
  }

  assertHeader(name: string, ...values: string[]): this {
    expect(this.received.headers.values(name)).toEqual(values);
    return this;
  }

  assertHeaders(headers: Headers): this {
    expect([...this.received.headers]).toEqual([...headers]);
    return this;
  }

  assertBody(body: string): this {
    expect(this.failure ?? this.body).toBe(body);
    return this;
  }

  /** One server certificate, and none from the client. */
  assertHandshake(): this {
    const handshake = this.received.handshake!;
    expect([handshake.tlsVersion, handshake.cipherSuite, handshake.peerPrincipal].map(Boolean)).toEqual([
      true,
      true,
      true,
    ]);
    expect(handshake.peerCertificates).toHaveLength(1);
    expect(handshake.localPrincipal).toBeNull();
    expect(handshake.localCertificates).toHaveLength(0);
    return this;
  }

  priorResponse(): RecordedResponse {
    return withoutBody(this.received.priorResponse!);
  }

  networkResponse(): RecordedResponse {
    return withoutBody(this.received.networkResponse!);
  }

  cacheResponse(): RecordedResponse {
    return withoutBody(this.received.cacheResponse!);
  }

  assertNoNetworkResponse(): this {
    expect(this.received.networkResponse).toBeNull();
    return this;
  }

  assertNoCacheResponse(): this {
    expect(this.received.cacheResponse).toBeNull();
    return this;
  }

  /** The failure must have one of these classes or messages. */
  assertFailure(...allowed: (string | RegExp | (abstract new (...args: never[]) => Error))[]): this {
    const { failure } = this;
    const matches = allowed.some((it) => {
      if (typeof it === 'function') return failure instanceof it;
      return failure !== null && (typeof it === 'string' ? failure.message === it : it.test(failure.message));
    });
    expect(matches ? allowed : failure).toBe(allowed);
    return this;
  }

  assertSentRequestAtMillis(minimum: number, maximum: number): this {
    expect(this.received.sentRequestAtMillis).toBeGreaterThanOrEqual(minimum);
    expect(this.received.sentRequestAtMillis).toBeLessThanOrEqual(maximum);
    return this;
  }

  assertReceivedResponseAtMillis(minimum: number, maximum: number): this {
    expect(this.received.receivedResponseAtMillis).toBeGreaterThanOrEqual(minimum);
    expect(this.received.receivedResponseAtMillis).toBeLessThanOrEqual(maximum);
    return this;
  }
}

function withoutBody(response: Response): RecordedResponse {
  return new RecordedResponse(response.request, response, null, null);
}
