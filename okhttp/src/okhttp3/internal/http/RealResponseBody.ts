import type { BufferedSource } from '@okhttp-ts/okio';
import { MediaType } from '../../MediaType';
import { ResponseBody } from '../../ResponseBody';

export class RealResponseBody extends ResponseBody {
  constructor(
    private readonly contentTypeString: string | null,
    private readonly length: number,
    private readonly content: BufferedSource,
  ) {
    super();
  }

  contentLength(): number {
    return this.length;
  }

  contentType(): MediaType | null {
    return this.contentTypeString === null ? null : MediaType.parse(this.contentTypeString);
  }

  source(): BufferedSource {
    return this.content;
  }
}
