import type { WebSocketListener } from '../../WebSocketListener';
import { checkMethods } from '../checkMethods';

const METHODS = ['onOpen', 'onMessage', 'onClosing', 'onClosed', 'onFailure'] as const;

/** Returns `listener`, unless plain JavaScript passed something that cannot be one. */
export function checkListener(listener: WebSocketListener.Like): WebSocketListener.Like {
  return checkMethods('listener', listener, 'a WebSocketListener', METHODS);
}
