import { CONST_VERSION } from './internal/InternalVersion';

/** Facts about the library. */
export const OkHttp: {
  /** The version of OkHttp that this port behaves as, and that its `User-Agent` names. */
  readonly VERSION: string;
} = Object.freeze({ VERSION: CONST_VERSION });
