import { Buffer, GzipSource, Okio, System } from '@okhttp-ts/okio';
import { exceptionToString, requireString } from '@okhttp-ts/okio/internal';
import type { Headers } from '../Headers';
import type { HttpUrl } from '../HttpUrl';
import type { Interceptor } from '../Interceptor';
import { CaseInsensitiveSet } from '../internal/caseInsensitive';
import { promisesBody } from '../internal/http/HttpHeaders';
import { charsetOrUtf8 } from '../internal/internal';
import { isProbablyUtf8 } from '../internal/IsProbablyUtf8';
import { implementing, type OrFunction } from '../internal/OneMethod';
import { Platform } from '../internal/platform/Platform';
import { checkInstance } from '../internal/settingChecks';
import { equalsIgnoreCase } from '../internal/strings';
import { UnreadableResponseBody } from '../internal/UnreadableResponseBody';
import { closeQuietly } from '../internal/UtilCommon';
import type { Request } from '../Request';
import type { Response } from '../Response';

const REDACTED = '██';
/** How much of a body decides whether it is text. */
const SNIFFED_CODE_POINTS = 16;

/**
 * Logs requests and responses, as an application or a network interceptor. It logs nothing until
 * its level is set, and hides only what it is told to redact.
 */
export class HttpLoggingInterceptor implements Interceptor {
  private readonly logger: HttpLoggingInterceptor.Logger;
  private readonly headersToRedact = new CaseInsensitiveSet();
  private readonly queryParamsNameToRedact = new CaseInsensitiveSet();
  private currentLevel = HttpLoggingInterceptor.Level.NONE;

  constructor(logger: OrFunction<HttpLoggingInterceptor.Logger, 'log'> = HttpLoggingInterceptor.Logger.DEFAULT) {
    this.logger = implementing<HttpLoggingInterceptor.Logger, 'log'>('logger', 'log', logger);
  }

  /** A change applies to the calls that start after it. */
  get level(): HttpLoggingInterceptor.Level {
    return this.currentLevel;
  }

  set level(level: HttpLoggingInterceptor.Level) {
    this.currentLevel = checkInstance('level', level, HttpLoggingInterceptor.Level, 'HttpLoggingInterceptor.Level');
  }

  /** Hides the values of the header called `name`, in any letter case. */
  redactHeader(name: string): void {
    requireString('name', name);
    this.headersToRedact.add(name);
  }

  /** Hides the values of these query parameters, in any letter case. */
  redactQueryParams(...names: string[]): void {
    for (const name of names) {
      requireString('name', name);
      this.queryParamsNameToRedact.add(name);
    }
  }

  setLevel(level: HttpLoggingInterceptor.Level): this {
    this.level = level;
    return this;
  }

  async intercept(chain: Interceptor.Chain): Promise<Response> {
    const { level, logger } = this;
    const request = chain.request();
    if (level === HttpLoggingInterceptor.Level.NONE) return chain.proceed(request);

    const logBody = level === HttpLoggingInterceptor.Level.BODY;
    const logHeaders = logBody || level === HttpLoggingInterceptor.Level.HEADERS;

    const connection = chain.connection();
    let start = `--> ${request.method} ${this.redactUrl(request.url)}`;
    if (connection !== null) start += ` ${connection.protocol()}`;
    if (!logHeaders && request.body !== null) start += ` (${await request.body.contentLength()}-byte body)`;
    logger.log(start);

    if (logHeaders) {
      await this.logRequestHeaders(request);
      const note = logBody ? await this.logRequestBody(request) : null;
      logger.log(`--> END ${request.method}${note === null ? '' : ` (${note})`}`);
    }

    const startNs = System.nanoTime();
    let response: Response;
    try {
      response = await chain.proceed(request);
    } catch (e) {
      logger.log(
        `<-- HTTP FAILED: ${exceptionToString(e)}. ${this.redactUrl(request.url)} (${millisSince(startNs)}ms)`,
      );
      throw e;
    }

    try {
      const status = response.message === '' ? response.code : `${response.code} ${response.message}`;
      const length = response.body.contentLength();
      const size = logHeaders ? '' : `, ${length === -1 ? 'unknown-length' : `${length}-byte`} body`;
      logger.log(`<-- ${status} ${this.redactUrl(response.request.url)} (${millisSince(startNs)}ms${size})`);

      if (logHeaders) {
        for (const [name, value] of response.headers) this.logHeader(name, value);
        const note = logBody ? await this.logResponseBody(response, startNs) : null;
        logger.log(`<-- END HTTP${note === null ? '' : ` (${note})`}`);
      }
      return response;
    } catch (e) {
      await closeQuietly(response); // The caller will never see it.
      throw e;
    }
  }

  private async logRequestHeaders({ headers, body }: Request): Promise<void> {
    // An application interceptor runs before the body's own headers are added.
    if (body !== null) {
      const type = body.contentType();
      if (type !== null && headers.get('Content-Type') === null) this.logger.log(`Content-Type: ${type}`);
      const length = await body.contentLength();
      if (length !== -1 && headers.get('Content-Length') === null) this.logger.log(`Content-Length: ${length}`);
    }
    for (const [name, value] of headers) this.logHeader(name, value);
  }

  /** Returns what the closing line says about the body. */
  private async logRequestBody({ headers, body }: Request): Promise<string | null> {
    if (body === null) return null;
    if (bodyHasUnknownEncoding(headers)) return 'encoded body omitted';
    if (body.isDuplex()) return 'duplex request body omitted';
    if (body.isOneShot()) return 'one-shot body omitted';

    const written = new Buffer();
    await body.writeTo(written);
    const content = await decodedCopy(written, headers);

    this.logger.log('');
    if (!(await isProbablyUtf8(content, SNIFFED_CODE_POINTS))) {
      return `binary ${await body.contentLength()}-byte body omitted`;
    }
    if (isGzip(headers)) return `${content.size}-byte, ${written.size}-gzipped-byte body`;
    this.logger.log(content.readString(charsetOrUtf8(body.contentType())));
    return `${await body.contentLength()}-byte body`;
  }

  /** Returns what the closing line says about the body, which stays buffered for the caller. */
  private async logResponseBody(response: Response, startNs: number): Promise<string | null> {
    const { headers, body } = response;
    if (!promisesBody(response)) return null;
    if (bodyHasUnknownEncoding(headers)) return 'encoded body omitted';
    if (bodyIsStreaming(response)) return 'streaming';
    if (body instanceof UnreadableResponseBody) return 'unreadable body';

    const source = body.source();
    await source.request(Infinity);
    const totalMs = millisSince(startNs);
    const content = await decodedCopy(source.buffer, headers);
    const { size } = content;

    if (!(await isProbablyUtf8(content, SNIFFED_CODE_POINTS))) {
      this.logger.log('');
      return `${totalMs}ms, binary ${size}-byte body omitted`;
    }
    if (body.contentLength() !== 0) {
      this.logger.log('');
      this.logger.log(content.readString(charsetOrUtf8(body.contentType())));
    }
    return `${totalMs}ms, ${size}-byte${isGzip(headers) ? `, ${source.buffer.size}-gzipped-byte` : ''} body`;
  }

  /** @internal */
  redactUrl(url: HttpUrl): string {
    if (this.queryParamsNameToRedact.size === 0 || url.querySize === 0) return url.toString();
    const result = url.newBuilder().query(null);
    for (let i = 0; i < url.querySize; i++) {
      const name = url.queryParameterName(i);
      const value = this.queryParamsNameToRedact.has(name) ? REDACTED : url.queryParameterValue(i);
      result.addEncodedQueryParameter(name, value);
    }
    return result.toString();
  }

  private logHeader(name: string, value: string): void {
    this.logger.log(`${name}: ${this.headersToRedact.has(name) ? REDACTED : value}`);
  }
}

export namespace HttpLoggingInterceptor {
  export class Level {
    static readonly NONE: Level = new Level('NONE');
    /** A line for the request, and one for the response. */
    static readonly BASIC: Level = new Level('BASIC');
    /** Those lines and the headers. */
    static readonly HEADERS: Level = new Level('HEADERS');
    /** The bodies too, which are held in memory whole. */
    static readonly BODY: Level = new Level('BODY');

    private constructor(readonly name: string) {}

    static values(): readonly Level[] {
      return [Level.NONE, Level.BASIC, Level.HEADERS, Level.BODY];
    }

    toString(): string {
      return this.name;
    }
  }

  export interface Logger {
    log(message: string): void;
  }

  export const Logger: { readonly DEFAULT: Logger } = {
    /** Writes to the log named `okhttp3.OkHttpClient`, and so to standard error unless that has a handler. */
    DEFAULT: { log: (message) => Platform.get().log(message) },
  };
}

function bodyHasUnknownEncoding(headers: Headers): boolean {
  const encoding = headers.get('Content-Encoding');
  return encoding !== null && !equalsIgnoreCase('identity', encoding) && !isGzip(headers);
}

function bodyIsStreaming(response: Response): boolean {
  const contentType = response.body.contentType();
  return contentType?.type === 'text' && contentType.subtype === 'event-stream';
}

function isGzip(headers: Headers): boolean {
  return equalsIgnoreCase('gzip', headers.get('Content-Encoding'));
}

/** An empty body stays empty whatever its label, as it does for the caller. */
async function decodedCopy(body: Buffer, headers: Headers): Promise<Buffer> {
  if (body.size === 0 || !isGzip(headers)) return body.clone();
  const result = new Buffer();
  await Okio.use(new GzipSource(body.clone()), (source) => result.writeAll(source));
  return result;
}

/** @internal */
export function millisSince(startNs: number): number {
  return Math.floor((System.nanoTime() - startNs) / 1e6);
}
