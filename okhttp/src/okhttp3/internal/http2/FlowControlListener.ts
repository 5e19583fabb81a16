import { ignore } from '@okhttp-ts/okio/internal';
import type { WindowCounter } from './flowcontrol/WindowCounter';

/** Observes the receiving side of flow control. */
export interface FlowControlListener {
  /** @param bufferSize the bytes that have arrived and that the application has yet to read. */
  receivingStreamWindowChanged(streamId: number, windowCounter: WindowCounter, bufferSize: number): void;

  receivingConnectionWindowChanged(windowCounter: WindowCounter): void;
}

export const FlowControlListener: { readonly None: FlowControlListener } = {
  None: { receivingStreamWindowChanged: ignore, receivingConnectionWindowChanged: ignore },
};
