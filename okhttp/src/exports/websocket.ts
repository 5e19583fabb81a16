export type { WebSocket } from '../okhttp3/WebSocket';
export { WebSocketListener } from '../okhttp3/WebSocketListener';
