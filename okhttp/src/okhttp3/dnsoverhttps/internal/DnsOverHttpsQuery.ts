import { Buffer, type ByteString, IOException, ProtocolException } from '@okhttp-ts/okio';
import { exceptionToString } from '@okhttp-ts/okio/internal';
import { UnknownHostException } from '../../../java/exceptions';
import type { Call } from '../../Call';
import type { TaskRunner } from '../../internal/concurrent/TaskRunner';
import { DnsMessage, type Question } from '../../internal/dns/DnsMessage';
import { DnsMessageReader } from '../../internal/dns/DnsMessageReader';
import { DnsMessageWriter } from '../../internal/dns/DnsMessageWriter';
import type { DnsQuery } from '../../internal/dns/DnsQuery';
import { Platform } from '../../internal/platform/Platform';
import { Protocol } from '../../Protocol';
import { Request } from '../../Request';
import { RequestBody } from '../../RequestBody';
import type { Response } from '../../Response';
import { DnsOverHttps } from '../DnsOverHttps';

/** One DNS question as one HTTP call. */
export class DnsOverHttpsQuery implements DnsQuery {
  constructor(private readonly call: Call) {}

  enqueue(callback: DnsQuery.Callback): void {
    this.call.enqueue({
      onFailure: (_call, e) => callback.onFailure(e),
      onResponse: (_call, response) =>
        decodeResponse(response).then(
          (message) => callback.onResponse(message),
          // Everyone who asks this question waits for an outcome, so no failure may go unreported.
          (e: unknown) => callback.onFailure(e instanceof IOException ? e : new IOException(exceptionToString(e), e)),
        ),
    });
  }

  cancel(): void {
    this.call.cancel();
  }
}

export namespace DnsOverHttpsQuery {
  export class Factory implements DnsQuery.Factory {
    constructor(
      private readonly taskRunner: TaskRunner,
      private readonly dns: DnsOverHttps,
    ) {}

    newQuery(question: Question): DnsQuery {
      const refusal = this.overrideQuery(question);
      if (refusal !== null) return refusal;

      const { client, url, post } = this.dns;
      const message = DnsMessage.query(question);
      const request = new Request.Builder().header('Accept', DnsOverHttps.DNS_MESSAGE.toString());
      if (post) {
        // An HTTP cache does not look at the body, so give it a URL that tells the questions apart.
        const key = url.newBuilder().addQueryParameter('hostname', question.name);
        key.addQueryParameter('type', String(question.type));
        request.url(url).cacheUrlOverride(key.build()).post(toRequestBody(message));
      } else {
        request.url(url.newBuilder().addQueryParameter('dns', asQueryParameter(message)).build());
      }
      return new DnsOverHttpsQuery(client.newCall(request.build()));
    }

    /** A query that fails without asking, if the name is of a kind that must not be sent. */
    private overrideQuery({ name }: Question): DnsQuery | null {
      const { resolvePrivateAddresses, resolvePublicAddresses } = this.dns;
      // This spares loading the list of public suffixes.
      if (resolvePrivateAddresses && resolvePublicAddresses) return null;

      const isPrivate = DnsOverHttps.isPrivateHost(name);
      if (isPrivate ? resolvePrivateAddresses : resolvePublicAddresses) return null;
      const failure = new UnknownHostException(`${isPrivate ? 'private' : 'public'} hosts not resolved`);
      return {
        enqueue: (callback) => this.taskRunner.newQueue().execute(`${name} dns`, () => callback.onFailure(failure)),
        cancel: () => {},
      };
    }
  }
}

export function asQueryParameter(message: DnsMessage): string {
  return encode(message).base64Url().replace(/=+$/, '');
}

/** The body has a length, because some servers refuse a chunked one. */
export function toRequestBody(message: DnsMessage): RequestBody {
  return RequestBody.create(encode(message), DnsOverHttps.DNS_MESSAGE);
}

function encode(message: DnsMessage): ByteString {
  const buffer = new Buffer();
  new DnsMessageWriter(buffer).write(message);
  return buffer.readByteString();
}

export async function decodeResponse(response: Response): Promise<DnsMessage> {
  const { protocol, body } = response;
  try {
    if (response.cacheResponse === null && protocol !== Protocol.HTTP_2 && protocol !== Protocol.QUIC) {
      Platform.get().log(`Unexpected protocol: ${protocol.toString()}`, Platform.WARN);
    }
    if (!response.isSuccessful) throw new IOException(`response: ${response.code} ${response.message}`);

    const limit = DnsOverHttps.MAX_RESPONSE_SIZE;
    const tooLarge = `response size exceeds limit (${limit} bytes)`;
    if (body.contentLength() > limit) throw new ProtocolException(`${tooLarge}: ${body.contentLength()} bytes`);
    const source = body.source();
    if (await source.request(limit + 1)) throw new ProtocolException(tooLarge);
    return new DnsMessageReader(source.buffer).read();
  } finally {
    await response.close();
  }
}
