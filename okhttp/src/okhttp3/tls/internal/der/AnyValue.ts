import type { ByteString } from '@okhttp-ts/okio';

/** A value whose type is not known, kept as its tag and its bytes. */
export class AnyValue {
  constructor(
    readonly tagClass: number,
    readonly tag: number,
    readonly constructed: boolean,
    readonly length: number,
    readonly bytes: ByteString,
  ) {}
}
