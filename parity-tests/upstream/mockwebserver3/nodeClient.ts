// Upstream tests the server with the JDK's HTTP client. This is Node's.
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import type { HttpUrl } from '@okhttp-ts/okhttp';

/** Starts a request on a connection of its own. The caller ends it. */
export function open(url: HttpUrl, options: https.RequestOptions = {}) {
  const request = (url.isHttps ? https : http).request(String(url), { agent: false, family: 4, ...options });
  const response = new Promise<http.IncomingMessage>((resolve, reject) => {
    request.on('response', resolve).on('error', reject);
  });
  return { request, response };
}

/** Resolves once the response's head has arrived. With a body, the request is a POST. */
export function send(url: HttpUrl, { body, ...options }: https.RequestOptions & { body?: string } = {}) {
  const { request, response } = open(url, { method: body === undefined ? 'GET' : 'POST', ...options });
  request.end(body);
  return response;
}

export async function call(...args: Parameters<typeof send>) {
  const response = await send(...args);
  return { code: response.statusCode, body: await text(response) };
}
