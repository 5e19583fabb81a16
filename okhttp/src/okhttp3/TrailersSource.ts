import type { Awaitable } from '@okhttp-ts/okio';
import { Headers } from './Headers';

/** Supplies the headers that follow a response's body. */
export interface TrailersSource {
  /** The trailers if they have arrived, and otherwise null. */
  peek?(): Headers | null;
  get(): Awaitable<Headers>;
}

export const TrailersSource: { readonly EMPTY: TrailersSource } = {
  EMPTY: { peek: () => Headers.EMPTY, get: () => Headers.EMPTY },
};
