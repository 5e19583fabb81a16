import { wrongType } from '@okhttp-ts/okio/internal';
import type { WebSocketListener } from '../../WebSocketListener';

const METHODS = ['onOpen', 'onMessage', 'onClosing', 'onClosed', 'onFailure'] as const;

/** Returns `listener`, unless plain JavaScript passed something that cannot be one. */
export function checkListener(listener: WebSocketListener.Like): WebSocketListener.Like {
  if (typeof listener !== 'object' || listener === null) throw wrongType('listener', 'a WebSocketListener', listener);
  for (const name of METHODS) {
    const method: unknown = listener[name];
    if (method !== undefined && typeof method !== 'function') throw wrongType(`listener.${name}`, 'a function', method);
  }
  return listener;
}
