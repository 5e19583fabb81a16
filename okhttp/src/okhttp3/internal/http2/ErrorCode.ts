import { INSPECT } from '@okhttp-ts/okio/internal';

const all: ErrorCode[] = [];

/** Why a stream or a connection ended: RFC 9113, section 7. */
export class ErrorCode {
  static readonly NO_ERROR = new ErrorCode('NO_ERROR', 0);
  static readonly PROTOCOL_ERROR = new ErrorCode('PROTOCOL_ERROR', 1);
  static readonly INTERNAL_ERROR = new ErrorCode('INTERNAL_ERROR', 2);
  static readonly FLOW_CONTROL_ERROR = new ErrorCode('FLOW_CONTROL_ERROR', 3);
  static readonly SETTINGS_TIMEOUT = new ErrorCode('SETTINGS_TIMEOUT', 4);
  static readonly STREAM_CLOSED = new ErrorCode('STREAM_CLOSED', 5);
  static readonly FRAME_SIZE_ERROR = new ErrorCode('FRAME_SIZE_ERROR', 6);
  static readonly REFUSED_STREAM = new ErrorCode('REFUSED_STREAM', 7);
  static readonly CANCEL = new ErrorCode('CANCEL', 8);
  static readonly COMPRESSION_ERROR = new ErrorCode('COMPRESSION_ERROR', 9);
  static readonly CONNECT_ERROR = new ErrorCode('CONNECT_ERROR', 10);
  static readonly ENHANCE_YOUR_CALM = new ErrorCode('ENHANCE_YOUR_CALM', 11);
  static readonly INADEQUATE_SECURITY = new ErrorCode('INADEQUATE_SECURITY', 12);
  static readonly HTTP_1_1_REQUIRED = new ErrorCode('HTTP_1_1_REQUIRED', 13);

  private constructor(
    readonly name: string,
    readonly httpCode: number,
  ) {
    all.push(this);
  }

  static values(): readonly ErrorCode[] {
    return [...all];
  }

  static fromHttp2(code: number): ErrorCode | null {
    return all[code] ?? null;
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [INSPECT](): string {
    return this.name;
  }
}
