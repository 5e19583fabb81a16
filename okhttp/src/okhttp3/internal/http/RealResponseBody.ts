import type { BufferedSource } from '@okhttp-ts/okio';
import { MediaType } from '../../MediaType';
import { ResponseBody } from '../../ResponseBody';

export class RealResponseBody extends ResponseBody {
  constructor(
    private readonly contentTypeString: string | null,
    private readonly _contentLength: number,
    private readonly _source: BufferedSource,
  ) {
    super();
  }

  contentLength(): number {
    return this._contentLength;
  }

  contentType(): MediaType | null {
    return this.contentTypeString === null ? null : MediaType.parse(this.contentTypeString);
  }

  source(): BufferedSource {
    return this._source;
  }
}
