import { FormBody, HttpUrl, MediaType, MultipartBody, Request, RequestBody } from '@okhttp-ts/okhttp';
import { type BufferedSink, IOException } from '@okhttp-ts/okio';
import type { Body, Call } from '../Scenario';
import { bytesOf, headersOf } from './values';

export function buildRequest(call: Call): Request {
  const builder = new Request.Builder().url(call.url);
  for (const [name, value] of headersOf(call.headers)) builder.addHeader(name, value);
  builder.method(call.method!, call.body ? buildBody(call.body) : null);
  if (call.gzip) builder.gzip();
  if (call.cacheUrlOverride) builder.cacheUrlOverride(HttpUrl.get(call.cacheUrlOverride));
  return builder.build();
}

function buildBody(body: Body): RequestBody {
  const type = body.type === undefined ? null : MediaType.get(body.type);
  if (body.form) {
    const form = new FormBody.Builder();
    for (const [name, value] of body.form) form.add(name, value);
    return form.build();
  }
  if (body.parts) {
    const multipart = new MultipartBody.Builder(body.boundary);
    if (type) multipart.setType(type);
    for (const part of body.parts) multipart.addFormDataPart(part.name, part.filename ?? null, buildBody(part.body));
    return multipart.build();
  }
  if (body.writes) return new StreamedBody(body, type);
  return RequestBody.create(typeof body.content === 'string' ? body.content : bytesOf(body.content!), type);
}

class StreamedBody extends RequestBody {
  constructor(
    private readonly spec: Body,
    private readonly type: MediaType | null,
  ) {
    super();
  }

  override contentType(): MediaType | null {
    return this.type;
  }

  override contentLength(): number {
    return this.spec.length ?? -1;
  }

  override isOneShot(): boolean {
    return this.spec.oneShot ?? false;
  }

  override async writeTo(sink: BufferedSink): Promise<void> {
    for (const bytes of this.spec.writes!) {
      await sink.write(bytesOf(bytes));
      await sink.flush();
    }
    if (this.spec.fails) throw new IOException('the body failed');
  }
}
