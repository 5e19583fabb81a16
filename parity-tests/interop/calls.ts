import { type HttpUrl, type OkHttpClient, Request, type Response } from '@okhttp-ts/okhttp';

export function send(client: OkHttpClient, request: Request | HttpUrl | string): Promise<Response> {
  return client.newCall(request instanceof Request ? request : new Request({ url: request })).execute();
}

/** The status code and the body, as one string. */
export async function outcome(client: OkHttpClient, request: Request | HttpUrl | string): Promise<string> {
  await using response = await send(client, request);
  return `${response.code} ${await response.body.string()}`;
}
