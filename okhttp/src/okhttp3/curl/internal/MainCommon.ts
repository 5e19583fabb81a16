import { ignore } from '@okhttp-ts/okio/internal';
import { HttpMethod } from '../../internal/http/HttpMethod';
import { StatusLine } from '../../internal/http/StatusLine';
import { equalsIgnoreCase } from '../../internal/strings';
import { closeQuietly } from '../../internal/UtilCommon';
import { MediaType } from '../../MediaType';
import { Request } from '../../Request';
import { RequestBody } from '../../RequestBody';
import type { Response } from '../../Response';
import type { Main } from '../Main';
import { misuse } from './CommandLine';
import { attempt, ExitCode, Failure } from './failures';
import { readBody } from './inputFiles';
import { Output } from './Output';
import { ProgressBar } from './ProgressBar';

export async function commonCreateRequest(main: Main): Promise<Request> {
  const { url, data } = main;
  if (url === null) throw misuse('No url provided');
  const request = await attempt(ExitCode.BAD_URL, 'invalid URL', () => new Request.Builder().url(url));

  const method = main.method ?? (data === null ? 'GET' : 'POST');
  const headers = main.headers.map(splitHeader);
  let body = HttpMethod.requiresRequestBody(method) ? RequestBody.EMPTY : null;
  if (data !== null) {
    const type = mediaType(headers);
    body = data.startsWith('@') ? await readBody(data.slice(1), type) : RequestBody.create(data, type);
  }

  return attempt(ExitCode.USAGE, 'invalid request', () => {
    request.method(method, body);
    for (const [name, value] of headers) {
      if (!isSpecialHeader(name) || !body?.contentType()) request.header(name, value);
    }
    if (main.referer !== null) request.header('Referer', main.referer);
    if (main.userAgent !== null || !headers.some(([name]) => equalsIgnoreCase(name, 'User-Agent'))) {
      request.header('User-Agent', main.userAgent ?? main.defaultUserAgent);
    }
    return request.build();
  });
}

function splitHeader(header: string): [name: string, value: string] {
  const colon = header.indexOf(':');
  if (colon === -1) throw misuse("a header must be written 'Name: value'");
  return [header.slice(0, colon), header.slice(colon + 1)];
}

function mediaType(headers: readonly [string, string][]): MediaType | null {
  const given = headers.find(([name]) => isSpecialHeader(name));
  return MediaType.parse(given?.[1].trim() ?? 'application/x-www-form-urlencoded');
}

/** True for the header that a body supplies. */
function isSpecialHeader(name: string): boolean {
  return equalsIgnoreCase(name, 'Content-Type');
}

export async function commonRun(main: Main): Promise<void> {
  main.client = await main.createClient();
  const call = main.client.newCall(await main.createRequest());
  let response: Response | null = null;
  try {
    response = await call.execute();
    if (main.failOnHttpError && response.code >= 400) {
      throw new Failure(ExitCode.HTTP_ERROR, `the server answered ${response.code} ${response.message}`);
    }
    await writeResponse(main, response);
  } catch (e) {
    if (response !== null) call.cancel(); // Closing would first try to drain the body.
    throw e;
  } finally {
    if (response !== null) await closeQuietly(response);
    main.close();
  }
}

/** The file is opened only now, so that a call that fails leaves it as it was. */
async function writeResponse(main: Main, response: Response): Promise<void> {
  const out = await Output.open(main.output);
  const showProgress = out.isFile && process.stderr.isTTY && !main.verbose && !main.showHttp2Frames;
  const progress = showProgress ? new ProgressBar(process.stderr, response.body.contentLength()) : null;
  try {
    if (main.showHeaders) {
      const headers = [...response.headers].map(([name, value]) => `${name}: ${value}\n`);
      await out.write(`${StatusLine.get(response)}\n${headers.join('')}\n`);
    }
    for await (const chunk of response.body.source()) {
      await out.write(chunk);
      progress?.advance(chunk.length);
    }
  } catch (e) {
    await out.close().catch(ignore);
    throw e;
  } finally {
    progress?.finish();
  }
  await out.close();
}
